using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>Trades at the state of one thread's last solve, and prepares what trades on the tick path need from that solve.</summary>
internal sealed class Trader
{
    private readonly Arena arena = new();
    private readonly PolicySolver solver;
    private readonly Row exposures;
    private readonly PullGauge? gauge;
    private readonly Projector? projector;
    private TradeOptimiser? optimiser;
    private LocalDrift? drift;

    public Trader(PolicySolver solver)
    {
        this.solver = solver;
        int n = Policy.Value.Frame.Count;
        exposures = arena.Row(n);
        Motion = new(arena.Matrix(PullMotion.Vectors, n));

        // With an interval, any trade may bring volumes, and so impact.
        gauge = Policy.Costs.ChargesSpread || Policy.Costs.Interval > 0 ? PullGauge.For(arena, Policy) : null;
        projector = gauge is not null && Policy.Allowed.IsLimited ? Projector.For(Policy) : null;
    }

    public PolicySolver Solver => solver;

    /// <summary>How the model's pull moves at the last solve. It sets the no-trade band and the holding times.</summary>
    public PullMotion Motion { get; }

    private Policy Policy => solver.Policy;

    /// <summary>Solves as <see cref="PolicySolver.Solve"/> does, and gets ready to trade from the result.</summary>
    public SolveSummary Solve(
        double time, ReadOnlySpan<double> prices, double wealth, Span<double> holdings, CancellationToken cancellation = default)
    {
        if (double.IsNaN(Policy.HedgeShare) && Policy.Fault(time, prices, wealth, holdings.Length) is null)
        {
            HedgeShareRule.Fix(Policy, solver.Expander, time, prices, wealth);
        }

        SolveSummary summary = solver.Solve(time, prices, wealth, holdings, cancellation);
        if (summary.Status == SolveStatus.Converged && gauge is not null)
        {
            WriteTarget();
            projector?.Project(solver.State, exposures);
            gauge.Measure(solver.Expander, Policy.HedgeShare, exposures, Motion);
        }

        return summary;
    }

    /// <summary>Trades at the state of the last solve, which must have converged.</summary>
    public TradeSummary Trade(ReadOnlySpan<double> held, Span<double> holdings, in TradeInputs inputs = default)
    {
        optimiser ??= TradeOptimiser.For(Policy);
        WriteTarget();
        return optimiser.Trade(solver.State, exposures, Motion, held, inputs, holdings);
    }

    /// <summary>Solves from cold, and trades from the state's holdings.</summary>
    /// <exception cref="InvalidProblemException">The state freezes an asset that the model does not have.</exception>
    public TradeResult Trade(MarketState state, in TradeInputs inputs, CancellationToken cancellation)
    {
        double[] holdings = new double[exposures.Length];
        double[] held = state.Holdings.IsEmpty ? new double[holdings.Length] : state.Holdings.ToArray();
        bool[] frozen = state.FrozenIn(Policy.Investment.Model);
        Reset();
        SolveSummary solve = Solve(state.Time, state.Prices, state.Wealth, holdings, cancellation);
        if (solve.Status != SolveStatus.Converged)
        {
            return new(solve);
        }

        TradeSummary trade = Trade(held, holdings, inputs.Frozen.IsEmpty ? inputs with { Frozen = frozen } : inputs);
        if (trade.Status != TickStatus.Accepted)
        {
            return new(new SolveSummary(trade.Failure, Policy.Value), trade);
        }

        drift ??= new(Policy.Value);
        drift.Write(solver.Expander.Point, exposures);
        return new(solve, trade, state, held, holdings, optimiser!.Explain(solver.State, exposures));
    }

    public void Reset()
    {
        solver.Reset();
        projector?.Reset();
        optimiser?.Reset();
    }

    private void WriteTarget() => solver.WriteExposures(Policy.HedgeShare, exposures);
}
