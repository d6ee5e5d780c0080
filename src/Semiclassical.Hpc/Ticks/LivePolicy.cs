namespace Semiclassical.Hpc;

/// <summary>
/// Holdings at the speed of a price feed. One thread at a time refreshes the solution or swaps the solver, while any number
/// of threads call <see cref="Tick"/>, with no lock and no torn read. A failed refresh leaves the last good solution in use.
/// </summary>
public sealed class LivePolicy
{
    private const int MostRetries = 100;

    private Workspace workspace;
    private Linearisation front, back;
    private volatile Linearisation? published;

    /// <summary>Creates a policy with no solution yet.</summary>
    public LivePolicy(Solver solver)
    {
        ArgumentNullException.ThrowIfNull(solver);
        (workspace, front, back) = (solver.CreateWorkspace(), new(solver), new(solver));
    }

    /// <summary>The solver that refreshes use.</summary>
    public Solver Solver => workspace.Solver;

    /// <summary>How the last refresh went.</summary>
    public SolveSummary Summary => workspace.Summary;

    /// <summary>Solves to the tolerance, starting from the last solution, and gives the result to later ticks.</summary>
    public SolveSummary Refresh(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings, CancellationToken cancellation = default)
    {
        SolveSummary summary = workspace.Solve(time, prices, wealth, holdings, cancellation);
        if (summary.Status == SolveStatus.Converged)
        {
            Publish();
        }

        return summary;
    }

    /// <summary>Solves with refitted parameters and, if that converges, switches to them. Ticks go on meanwhile.</summary>
    /// <exception cref="InvalidProblemException">The new solver's assets differ in name or order.</exception>
    public SolveSummary Swap(Solver refitted, double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(refitted);
        if (!refitted.Model.AssetNames.SequenceEqual(Solver.Model.AssetNames))
        {
            throw new InvalidProblemException("model.assets of the refitted model must have the same names in the same order");
        }

        Workspace next = refitted.CreateWorkspace();
        SolveSummary summary = next.Solve(time, prices, wealth, holdings, cancellation);
        if (summary.Status == SolveStatus.Converged)
        {
            (workspace, front, back) = (next, new(refitted), new(refitted));
            Publish();
        }

        return summary;
    }

    /// <summary>Updates the last solution's holdings to a nearby state in O(n²), allocating nothing. They are written only if it is accepted.</summary>
    public TickStatus Tick(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings)
    {
        // A retry needs two refreshes to overtake one tick.
        for (int attempt = 0; attempt < MostRetries; attempt++)
        {
            if (published is not { } current)
            {
                return TickStatus.NoSolution;
            }

            TickStatus? status = current.Tick(time, prices, wealth, holdings);
            GC.KeepAlive(current);
            if (status is not null)
            {
                return status.Value;
            }
        }

        return TickStatus.TooFar;
    }

    /// <summary>Forgets all that came from earlier prices and times.</summary>
    public void Reset()
    {
        published = null;
        workspace.Reset();
    }

    /// <summary>A copy of the full result of the last refresh.</summary>
    public Solution GetSolution() => workspace.GetSolution();

    private void Publish()
    {
        back.Capture(workspace);
        (front, back) = (back, front);
        published = front;
    }
}
