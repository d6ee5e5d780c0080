using System.Diagnostics.CodeAnalysis;
using Semiclassical.Hpc.Facade;
using Semiclassical.Hpc.Policies;

namespace Semiclassical.Hpc;

/// <summary>
/// Holdings at the speed of a price feed. One thread at a time refreshes the solution or swaps the solver, while any number
/// of threads call <see cref="Tick"/> or <c>Trade</c>, with no lock and no torn read. A failed refresh leaves the last good solution in use.
/// A refresh, swap or read made during another changes nothing, and reports <see cref="SolveStatus.Busy"/>.
/// </summary>
public sealed class LivePolicy
{
    private readonly WriterGuard guard = new();
    private Trader refresher;

    /// <summary>Creates a policy with no solution yet.</summary>
    public LivePolicy(Solver solver)
    {
        ArgumentNullException.ThrowIfNull(solver);
        Solver = solver;
        refresher = new(new PolicySolver(solver.Policy));
        Publication = new(solver.Policy);
    }

    /// <summary>The solver that refreshes use.</summary>
    public Solver Solver { get; private set; }

    /// <summary>How the last refresh went.</summary>
    public SolveSummary Summary => guard.Read(this, policy => policy.refresher.Solver.Summary, SolveSummary.Busy);

    internal Publication Publication { get; }

    /// <summary><see cref="Solution.LostToLimits"/>, with no allocation. The caller must keep refreshes and swaps out meanwhile.</summary>
    internal double? LostToLimits =>
        refresher.Solver.Summary.Status == SolveStatus.Converged ? new SolutionReader(refresher.Solver).LostToLimits() : null;

    /// <summary>Solves to the tolerance, starting from the last solution, and gives the result to later ticks.</summary>
    public SolveSummary Refresh(
        double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings, CancellationToken cancellation = default)
    {
        if (!guard.TryEnter())
        {
            return SolveSummary.Busy;
        }

        try
        {
            SolveSummary summary = refresher.Solve(time, prices, wealth, holdings, cancellation);
            if (summary.Status == SolveStatus.Converged)
            {
                Publication.Publish(refresher);
            }

            return summary;
        }
        finally
        {
            guard.Leave();
        }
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

        if (!guard.TryEnter())
        {
            return SolveSummary.Busy;
        }

        try
        {
            var next = new Trader(new PolicySolver(refitted.Policy));
            SolveSummary summary = next.Solve(time, prices, wealth, holdings, cancellation);
            if (summary.Status == SolveStatus.Converged)
            {
                Solver = refitted;
                refresher = next;
                Publication.Publish(refresher);
            }

            return summary;
        }
        finally
        {
            guard.Leave();
        }
    }

    /// <summary>
    /// Updates the last solution's holdings to a nearby state in O(n²), allocating nothing. They are written only if it is accepted.
    /// </summary>
    public TickStatus Tick(double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings)
    {
        var request = new TickRequest(time, wealth, holdings);
        return Publication.Answer(ref request, prices);
    }

    /// <summary>
    /// Decides what to hold, given what is held, under the solver's costs and limits. It works from the last solution as
    /// <see cref="Tick"/> does, on any thread, with no lock and no allocation. The holdings are written only if it is accepted.
    /// </summary>
    /// <param name="time">The time, on the clock that the horizon is given on.</param>
    /// <param name="prices">One price for each asset.</param>
    /// <param name="wealth">The value of cash and holdings together.</param>
    /// <param name="held">The units held now. It may be the same span as the holdings.</param>
    /// <param name="holdings">The units to move to. An asset inside its no-trade band gets exactly what is held.</param>
    /// <param name="riskScale">A factor on the model's covariance, such as the recent ratio of realised to predicted variance.</param>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The optional parameter is released.")]
    public TradeSummary Trade(
        double time, ReadOnlySpan<double> prices, double wealth, ReadOnlySpan<double> held, Span<double> holdings, double riskScale = 1) =>
        Trade(time, prices, wealth, held, holdings, new TradeInputs { RiskScale = riskScale });

    /// <summary>Trades likewise, with today's forecasts, volumes and frozen assets. They need no refresh.</summary>
    public TradeSummary Trade(double time, ReadOnlySpan<double> prices, double wealth, ReadOnlySpan<double> held, Span<double> holdings, TradeInputs inputs)
    {
        var request = new TickRequest(time, wealth, holdings, held, inputs);
        TickStatus status = Publication.Answer(ref request, prices);
        return request.Summary(status);
    }

    /// <summary>Creates a feed, through which one thread ticks and trades one price at a time. Any thread may call this.</summary>
    public PriceFeed CreateFeed() => new(this);

    /// <summary>Forgets all that came from earlier prices and times.</summary>
    /// <exception cref="InvalidOperationException">Another thread is refreshing, swapping or reading.</exception>
    public void Reset()
    {
        guard.Enter();
        Publication.Withdraw();
        refresher.Reset();
        guard.Leave();
    }

    /// <summary>A copy of the full result of the last refresh.</summary>
    public Solution GetSolution() => guard.Read(this, policy => new Solution(policy.refresher.Solver), Solution.Busy);

    /// <inheritdoc cref="Workspace.Read"/>
    public SolveStatus Read(SolutionPart part, Span<double> values)
    {
        if (!guard.TryEnter())
        {
            return SolveStatus.Busy;
        }

        try
        {
            return new SolutionReader(refresher.Solver).Read(part, values);
        }
        finally
        {
            guard.Leave();
        }
    }
}
