using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>Trades at the state of one thread's last solve, and prepares what trades on the tick path need from that solve.</summary>
internal sealed class Trader
{
    private readonly Arena arena = new();
    private readonly PolicySolver solver;
    private readonly Row exposures;
    private readonly PullNoise? pullNoise;
    private readonly HoldingsOptimiser? projector;
    private HoldingsOptimiser? optimiser;

    public Trader(PolicySolver solver)
    {
        this.solver = solver;
        int n = Policy.Value.Frame.Count;
        exposures = arena.Row(n);
        Noise = arena.Row(n);
        pullNoise = Policy.Costs.ChargesTrades ? new(arena, n) : null;
        projector = Policy.Costs.ChargesTrades && Policy.Allowed.IsLimited ? HoldingsOptimiser.For(Policy) : null;
    }

    public PolicySolver Solver => solver;

    /// <summary>s at the last solve, which sets the widths of the no-trade region.</summary>
    public Row Noise { get; }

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
        if (summary.Status == SolveStatus.Converged && pullNoise is not null)
        {
            WriteTarget();
            projector?.Project(solver.State, exposures);
            pullNoise.Write(solver.Expander, Policy.HedgeShare, exposures, Noise);
        }

        return summary;
    }

    /// <summary>Trades at the state of the last solve, which must have converged.</summary>
    public TradeSummary Trade(ReadOnlySpan<double> held, Span<double> holdings, double riskScale = 1)
    {
        optimiser ??= HoldingsOptimiser.For(Policy);
        WriteTarget();
        return optimiser.Trade(solver.State, exposures, Noise, held, riskScale, holdings);
    }

    /// <summary>Solves from cold and trades from the state's holdings.</summary>
    public TradeResult Trade(MarketState state, CancellationToken cancellation)
    {
        double[] holdings = new double[exposures.Length];
        double[] held = state.Holdings.IsEmpty ? new double[holdings.Length] : state.Holdings.ToArray();
        Reset();
        SolveSummary solve = Solve(state.Time, state.Prices, state.Wealth, holdings, cancellation);
        if (solve.Status != SolveStatus.Converged)
        {
            return new(solve);
        }

        TradeSummary trade = Trade(held, holdings);
        return trade.Status == TickStatus.Accepted
            ? new(solve, trade, state, held, holdings, [.. optimiser!.BindingNames()])
            : new(new SolveSummary(trade.Failure, Policy.Value));
    }

    public void Reset()
    {
        solver.Reset();
        projector?.Reset();
        optimiser?.Reset();
    }

    private void WriteTarget() => solver.WriteExposures(Policy.HedgeShare, exposures);
}
