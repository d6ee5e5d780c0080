using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <inheritdoc/>
internal sealed class TradeOptimiser<V> : TradeOptimiser
    where V : unmanaged, ILanes<V>
{
    private const int MostRetrades = 8;

    private readonly Arena arena = new();
    private readonly Policy policy;
    private readonly ConvexProgram program;
    private readonly HessianInverse inverse;
    private readonly Lattice? lattice;

    // The exposures held, and those chosen with their risk.
    private readonly Row held;
    private readonly Row chosen;
    private readonly Row chosenRisk;

    public TradeOptimiser(Policy policy)
    {
        this.policy = policy;
        Weights = new(arena, policy);
        program = Weights.Program;
        bool hasPrecision = program.Factors is null && policy.Locators is null;
        inverse = new(arena, program, hasPrecision ? policy.Value.Frame.Precision : null);
        lattice = policy.Costs.RoundsOrders ? new(arena, program) : null;
        Inputs = new(arena, policy);
        Costs = new(arena, policy, program);
        Caps = new(arena, policy);
        Limits = new(arena, policy, Weights, Caps, lattice);
        Rule = new(arena, policy, program, Costs, inverse);
        Solver = new(arena, program, inverse);
        Search = new(arena, Weights, Limits, Costs, Solver, lattice is null ? null : new(arena, program, lattice, Solver));
        held = arena.Row(program.Count);
        chosen = arena.Row(program.Count);
        chosenRisk = arena.Row(program.Count);
    }

    public override ConvexProgram Program => program;

    public override Row Solution => chosen;

    public CheckedInputs Inputs { get; }

    public WeightLimits<V> Weights { get; }

    public TradeCaps<V> Caps { get; }

    public TradeLimits<V> Limits { get; }

    public TradeCosts<V> Costs { get; }

    public TradingRule<V> Rule { get; }

    public SolverPair<V> Solver { get; }

    public TradeSearch<V> Search { get; }

    public override void Reset() => Solver.Reset();

    [MethodImpl(AggressiveOptimization)]
    public override TradeSummary Trade(
        in Valuation state, Row target, in PullMotion motion, ReadOnlySpan<double> held, in TradeInputs inputs, Span<double> holdings)
    {
        if (Inputs.Take(held, inputs) is { } fault)
        {
            return new(TickStatus.InvalidInput, fault, policy);
        }

        target.ClearPadding();
        State(state, target, motion);
        ProgramStatus status = Choose(state, target, out TradeFlags flags);
        if (status != ProgramStatus.Solved)
        {
            return Refuse(status == ProgramStatus.Failed ? TickStatus.TooFar : TickStatus.LimitsNotMet, policy.Explain(status));
        }

        double variance = Inputs.RiskScale * program.Variance<V>(chosen, chosenRisk);
        double volatility = state.Wealth > 0 ? state.Units * Math.Sqrt(Math.Max(variance, 0)) / state.Wealth : double.NaN;
        (double spread, double impact) = Costs.Of(chosen);
        if (!double.IsFinite(spread + impact + variance + ToUnits(state, target)))
        {
            return Refuse(TickStatus.InvalidInput, Outcome.Invalid("the trade overflows"));
        }

        target.CopyTo(holdings);
        return new(spread + impact, impact, volatility, flags, policy);
    }

    public override TradeReasons Explain(in Valuation state, Row excessDrift) =>
        new TradeExplainer<V>(policy, this, state).Explain(excessDrift);

    public override void PrepareToBuild(in Valuation state, Row noise)
    {
        Weights.Write(state, riskScale: 1);
        Rule.WriteBenchmark(state);
        Costs.Write(state);
        Rule.WriteOwnWidths(state, noise);
    }

    public override bool Build(Row pull, Row exposures)
    {
        Rows<V>.Multiply(pull, policy.Allowed.Traded, program.Pull);
        bool isSolved = Solver.Solve() == ProgramStatus.Solved;
        Solver.Last.X.CopyTo(exposures);
        return isSolved;
    }

    public override void BuildFreely(Row pull, Row exposures)
    {
        Rows<V>.Multiply(pull, policy.Allowed.Traded, chosen);
        inverse.Solve(chosen, exposures);
    }

    /// <summary>The wealth as <see cref="TradeSearch{V}.Solve"/> takes it.</summary>
    public double LimitedWealth(in Valuation state) => policy.Allowed.IsLimited ? state.Wealth : double.PositiveInfinity;

    // A trade that overflowed must leave nothing behind for the next.
    private TradeSummary Refuse(TickStatus status, Outcome reason)
    {
        arena.ClearNaNs();
        Solver.Reset();
        return new(status, reason, policy);
    }

    // Writes the program, but for the bounds that depend on the trade itself.
    [MethodImpl(AggressiveOptimization)]
    private void State(in Valuation state, Row target, in PullMotion motion)
    {
        Weights.Write(state, Inputs.RiskScale);
        for (int i = 0; i < held.Length; i += V.Count)
        {
            V traded = V.Greater(policy.Allowed.Traded.Load<V>(i), V.Zero);
            V exposure = traded & (Inputs.Held.Load<V>(i) / (V.All(state.Units) * state.Point.InverseScale.Load<V>(i)));
            held.Store(i, exposure);
            program.Anchor.Store(i, exposure);
        }

        Costs.Write(state);
        if (Inputs.HasVolumes)
        {
            Costs.WriteImpact(state, Inputs.Volumes);
        }

        Rule.WriteBenchmark(state);
        Rule.Write(state, target, motion, Inputs.Returns);
        Caps.Write(state, Inputs);
        Limits.Take(scratch: chosenRisk);
        if (lattice is not null)
        {
            WriteLattice(state, lattice);
        }
    }

    private void WriteLattice(in Valuation state, Lattice lots)
    {
        // An order must not fall short of the least by rounding.
        const double JustOver = 1 + 1e-12;
        for (int i = 0; i < program.Count; i++)
        {
            double price = Math.Abs(state.Point.Prices[i]);
            double leastUnits = price > 0 ? policy.Costs.MinTrade[i] / price : 0;
            lots.Steps[i] = policy.Costs.Lot[i] / state.Holding(i, 1);
            lots.LeastMoves[i] = (lots.Steps[i] > 0 ? 1 : JustOver) * leastUnits / state.Holding(i, 1);
        }

        lots.Complete();
    }

    [MethodImpl(AggressiveOptimization)]
    private ProgramStatus Choose(in Valuation state, Row target, out TradeFlags flags)
    {
        flags = default;
        if (!policy.Allowed.IsLimited && IsFree())
        {
            Rows<V>.Scale(target, program.Share);
            target.CopyTo(chosen);
            program.WriteRisk(chosen, chosenRisk);
            return ProgramStatus.Solved;
        }

        ProgramStatus status = Search.Solve(LimitedWealth(state));
        BindingLimits binding = status == ProgramStatus.Solved ? Binding() : BindingLimits.None;
        status = status == ProgramStatus.Solved && lattice is not null ? Search.Round() : status;
        if (status != ProgramStatus.Solved)
        {
            return status;
        }

        Search.Exposures.CopyTo(chosen);
        Search.Risk.CopyTo(chosenRisk);
        bool isStuck = Search.IsStuck;
        if (lattice is not null && !Search.Collided && !program.HasPower && !policy.Allowed.CapsTrades)
        {
            Retrade(state);
        }

        BindingLimits broken = Limits.IsCapped
            ? Limits.Broken(chosen, chosenRisk, Search.WealthLeft(chosen), TradeLimits<V>.Rounding, excusesCaps: false)
            : BindingLimits.None;
        flags = new(binding, broken, isStuck);
        return status;
    }

    private bool IsFree() => !policy.Costs.ChargesAnything && !Rule.UsesTimes && !program.HasCentre && !Caps.Any && lattice is null;

    // A search that starts from a rounded trade can find a better rounding. Taking that now leaves nothing to order after the fill.
    private void Retrade(in Valuation state)
    {
        for (int round = 0; round < MostRetrades && !chosen.Span.SequenceEqual(held); round++)
        {
            chosen.CopyTo(program.Anchor);
            bool isFound = Search.Solve(LimitedWealth(state)) == ProgramStatus.Solved && Search.Round() == ProgramStatus.Solved;
            held.CopyTo(program.Anchor);
            if (!isFound || Search.Exposures.Span.SequenceEqual(chosen) || !IsAllowed(Search.Exposures, Search.Risk))
            {
                return;
            }

            Search.Exposures.CopyTo(chosen);
            Search.Risk.CopyTo(chosenRisk);
        }
    }

    private bool IsAllowed(Row exposures, Row risk) => lattice!.Snap(exposures) && Search.Holds(exposures, risk, Search.WealthLeft(exposures));

    // Returns 0, or NaN if a holding overflows. An asset that does not trade keeps its holding exactly.
    [MethodImpl(AggressiveOptimization)]
    private double ToUnits(in Valuation state, Row holdings)
    {
        V overflow = V.Zero;
        for (int i = 0; i < holdings.Length; i += V.Count)
        {
            V exposure = chosen.Load<V>(i);
            V after = V.All(state.Units) * exposure * state.Point.InverseScale.Load<V>(i);
            after = V.Select(V.Equal(exposure, held.Load<V>(i)), Inputs.Held.Load<V>(i), after);
            holdings.Store(i, after);
            overflow |= after - after;
        }

        for (int i = 0; i < holdings.Length && lattice is not null; i++)
        {
            double lot = policy.Costs.Lot[i];
            double before = Inputs.Held[i];
            holdings[i] = lot > 0 && holdings[i] != 0 ? before + (lot * Math.Round((holdings[i] - before) / lot)) : holdings[i];
        }

        return overflow.Sum();
    }

    [MethodImpl(AggressiveOptimization)]
    private BindingLimits Binding()
    {
        ProgramSolver solved = Solver.Last;
        BindingLimits binding = solved.Share < program.Share ? BindingLimits.Volatility : BindingLimits.None;
        binding |= solved.DistanceMultiplier > 0 || Limits.SharedOutTurnover ? BindingLimits.Turnover : BindingLimits.None;
        for (int row = 0; row < program.RowCount; row++)
        {
            binding |= solved.Multipliers[row] != 0 ? policy.Allowed.Rows[row].Kind : BindingLimits.None;
        }

        V atBound = V.Zero;
        V atCap = V.Zero;
        for (int i = 0; i < program.Count; i += V.Count)
        {
            V exposure = solved.X.Load<V>(i);
            V traded = V.Greater(policy.Allowed.Traded.Load<V>(i), V.Zero);
            atBound |= traded & (V.Equal(exposure, Limits.InnerLower.Load<V>(i)) | V.Equal(exposure, Limits.InnerUpper.Load<V>(i)));
            atCap |= Caps.IsReached(i, exposure, held.Load<V>(i));
        }

        binding |= atBound.SignBits() != 0 ? BindingLimits.Weight : BindingLimits.None;
        return atCap.SignBits() != 0 ? binding | BindingLimits.Participation : binding;
    }
}
