namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Makes the objects that ticks and trades will borrow, on the refreshing thread, so that they neither allocate nor start cold.
/// </summary>
internal static class TickScratch
{
    /// <param name="solved">A solve that is about to be published.</param>
    /// <param name="before">At a swap, the policy until now. Its pools show how many threads tick and trade at once.</param>
    public static void Prepare(PolicySolver solved, Policy? before)
    {
        Policy policy = solved.Policy;
        policy.Locators?.Reserve(Math.Max(before?.Locators?.Count ?? 0, 1));

        bool meantForTrading = policy.Allowed.IsLimited || policy.Costs.IsGiven || policy.Outlook.HasForecasts || policy.Outlook.HasBenchmark;
        policy.Traders.Reserve(Math.Max(before?.Traders.Count ?? 0, meantForTrading ? 1 : 0));
        if (policy.Allowed.IsLimited)
        {
            // One is out while it is warmed here, so a lone ticking thread needs a second.
            policy.Projectors.Reserve(Math.Max(before?.Projectors.Count ?? 0, 2));
            policy.Projectors.ForEachFree(solved, static (projector, solver) => solver.Warm(projector));
        }
    }
}
