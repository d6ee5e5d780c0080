using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <inheritdoc/>
internal sealed class HoldingsOptimiser<V> : HoldingsOptimiser
    where V : unmanaged, ILanes<V>
{
    /// <summary>A trade with less than this share of the largest position's risk is rounding, and is not made.</summary>
    private const double SmallestTrade = 1e-10;

    private readonly Arena arena = new();
    private readonly Policy policy;
    private readonly TradingProgram<V> trading;
    private readonly QuadraticProgram program;
    private readonly ActiveSetSolver solver;
    private readonly LotRounding? lots;
    private readonly Row held;

    // Whether the last call needed the solver, or found its target allowed as it stood.
    private bool constrained;

    public HoldingsOptimiser(Policy policy)
    {
        this.policy = policy;
        trading = new(arena, policy.Allowed, policy.Costs);
        program = trading.Program;
        solver = ActiveSetSolver.For(arena, program);
        lots = policy.Costs.HasLots ? new(arena, program) : null;
        held = arena.Row(program.Count);
    }

    public override void Reset() => solver.Reset();

    public override ProgramStatus Project(in Valuation state, Row exposures)
    {
        trading.WriteLimits(state, riskScale: 1);
        return Optimise(exposures, hasCosts: false);
    }

    public override ProgramStatus Rebalance(in Valuation state, Row exposures, Row noise, ReadOnlySpan<double> held, double riskScale)
    {
        held.CopyTo(this.held);
        trading.WriteLimits(state, riskScale);
        trading.WriteCosts(state, noise, this.held);
        return Optimise(exposures, policy.Costs.ChargesAnything);
    }

    [MethodImpl(AggressiveOptimization)]
    public override TradeSummary Trade(
        in Valuation state, Row exposures, Row noise, ReadOnlySpan<double> held, double riskScale, Span<double> holdings)
    {
        if (riskScale is not (> 0 and < double.PositiveInfinity))
        {
            return new(TickStatus.InvalidInput, Outcome.Invalid("riskScale must be a positive, finite number"), policy);
        }

        if (MarketState.HoldingsFault(held, policy.Investment.Model) is { } fault)
        {
            return new(TickStatus.InvalidInput, fault, policy);
        }

        ProgramStatus status = Rebalance(state, exposures, noise, held, riskScale);
        if (status != ProgramStatus.Solved)
        {
            return new(status == ProgramStatus.Failed ? TickStatus.TooFar : TickStatus.LimitsNotMet, policy.Explain(status), policy);
        }

        DropRounding(exposures);
        Row risk = constrained ? solver.Risk : trading.TargetRisk;
        if (lots is not null && !lots.Round(exposures, risk, policy.Costs.Lot, state))
        {
            return new(TickStatus.LimitsNotMet, policy.Explain(ProgramStatus.NoWholeLots), policy);
        }

        double variance = riskScale * Rows<V>.Dot(exposures, lots?.Risk ?? risk);
        double volatility = state.Wealth > 0 ? state.Units * Math.Sqrt(Math.Max(variance, 0)) / state.Wealth : double.NaN;
        double cost = ToUnits(state, exposures);
        if (!double.IsFinite(cost + variance))
        {
            return new(TickStatus.InvalidInput, Outcome.Invalid("the trade overflows"), policy);
        }

        exposures.CopyTo(holdings);
        return new(cost, volatility, Binding(), policy);
    }

    public override IEnumerable<string> BindingNames()
    {
        if (!constrained)
        {
            yield break;
        }

        if (solver.Share < program.Share)
        {
            yield return "volatility";
        }

        foreach ((int index, LimitRow row) in policy.Allowed.Rows.Index().Where(row => solver.Multipliers[row.Index] != 0))
        {
            yield return row.Name(solver.Multipliers[index]);
        }

        for (int i = 0; i < program.Count; i++)
        {
            if (trading.BoundReached(i, solver.X[i]) is not 0 and var side)
            {
                yield return policy.Allowed.BoundName(i, side);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private ProgramStatus Optimise(Row exposures, bool hasCosts)
    {
        constrained = trading.WriteTarget(exposures, hasCosts);
        if (!constrained)
        {
            return ProgramStatus.Solved;
        }

        ProgramStatus status = solver.Solve();
        solver.X.CopyTo(exposures);
        return status;
    }

    [MethodImpl(AggressiveInlining)]
    private void DropRounding(Row exposures)
    {
        V largest = V.Zero;
        for (int i = 0; i < exposures.Length; i += V.Count)
        {
            largest = V.Max(largest, V.Abs(exposures.Load<V>(i)) * program.Roots.Load<V>(i));
        }

        V smallest = V.All(SmallestTrade * LaneMath.Largest(largest));
        for (int i = 0; i < exposures.Length; i += V.Count)
        {
            V exposure = exposures.Load<V>(i);
            V anchor = program.Anchor.Load<V>(i);
            exposures.Store(i, V.Select(V.Greater(smallest, V.Abs(exposure - anchor) * program.Roots.Load<V>(i)), anchor, exposure));
        }
    }

    // Turns exposures into units in place, and returns what the trades cost. An asset that does not trade keeps its holding exactly.
    [MethodImpl(AggressiveOptimization)]
    private double ToUnits(in Valuation state, Row exposures)
    {
        CostSchedule costs = policy.Costs;
        V total = V.Zero;
        for (int i = 0; i < exposures.Length; i += V.Count)
        {
            V exposure = exposures.Load<V>(i);
            V before = held.Load<V>(i);
            V after = V.All(state.Units) * exposure * state.Point.InverseScale.Load<V>(i);
            after = V.Select(V.Equal(exposure, program.Anchor.Load<V>(i)), before, after);
            exposures.Store(i, after);
        }

        for (int i = 0; i < exposures.Length && lots is not null; i++)
        {
            double lot = costs.Lot[i];
            exposures[i] = lot > 0 && exposures[i] != 0 ? held[i] + (lot * Math.Round((exposures[i] - held[i]) / lot)) : exposures[i];
        }

        for (int i = 0; i < exposures.Length; i += V.Count)
        {
            V ofOneUnit = V.MultiplyAdd(costs.Proportional.Load<V>(i), V.Abs(state.Point.Prices.Load<V>(i)), costs.PerUnit.Load<V>(i));
            total += V.Greater(policy.Allowed.Traded.Load<V>(i), V.Zero) & (ofOneUnit * V.Abs(exposures.Load<V>(i) - held.Load<V>(i)));
        }

        return total.Sum();
    }

    [MethodImpl(AggressiveInlining)]
    private BindingLimits Binding()
    {
        if (!constrained)
        {
            return BindingLimits.None;
        }

        BindingLimits binding = solver.Share < program.Share ? BindingLimits.Volatility : BindingLimits.None;
        for (int row = 0; row < program.RowCount; row++)
        {
            binding |= solver.Multipliers[row] != 0 ? policy.Allowed.Rows[row].Kind : BindingLimits.None;
        }

        return trading.AnyBoundReached(solver.X) ? binding | BindingLimits.Weight : binding;
    }
}
