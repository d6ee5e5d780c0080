namespace Semiclassical.Hpc.Policies;

/// <summary>
/// The linearisation that ticks read. One writer fills a spare and then exchanges the two, so a reader has to start again
/// only if two refreshes overtake it.
/// </summary>
internal sealed class Publication(Policy policy)
{
    public const int MostAttempts = 100;

    private Linearisation front = Linearisation.For(policy);
    private Linearisation spare = Linearisation.For(policy);
    private volatile Linearisation? current;

    /// <summary>Null until a solve is published.</summary>
    public Linearisation? Current => current;

    /// <summary>Gives a converged solve to later ticks. It may be of another policy, with the same assets.</summary>
    public void Publish(Trader solved)
    {
        Policy next = solved.Solver.Policy;
        Policy? before = next == front.Policy ? null : front.Policy;
        int threads = Math.Max(front.Threads, spare.Threads);
        if (before is not null)
        {
            front = Linearisation.For(next);
            spare = Linearisation.For(next);
        }

        spare.Reserve(threads);
        spare.Capture(solved);
        TickScratch.Prepare(solved.Solver, before);
        (front, spare) = (spare, front);
        current = front;
    }

    public void Withdraw() => current = null;

    /// <summary>Ticks or trades from the current solve.</summary>
    [MethodImpl(AggressiveInlining)]
    public TickStatus Answer(ref TickRequest request, ReadOnlySpan<double> prices)
    {
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            if (current is not { } solution)
            {
                return TickStatus.NoSolution;
            }

            TickStatus? status = solution.Answer(ref request, prices);
            GC.KeepAlive(solution);
            if (status is not null)
            {
                return status.Value;
            }
        }

        return TickStatus.TooFar;
    }
}
