using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// States the trading rule as a program in the exposures z, with z₀ those held and b the benchmark: within the limits, maximise
/// <code>
///   z·pull − ½ (z − b)ᵀρ (z − b) − Σ width |z − z₀| − Σ power |z − z₀|^1.5 − Σ fee max(−z, 0)
/// </code>
/// The width and the power are the spread and the impact over the asset's holding time. The pull is the model's own, θ + α κ ρ∇S, and
/// the forecasts', each counted for the share of it that lasts that long. An asset is left alone while its net pull is within its width.
/// </summary>
/// <remarks>The benchmarks' `trading` and `forecasts` commands hold it against the true optimum and tuned rivals.</remarks>
internal sealed class TradingRule<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The factor in the cube-root law of small costs.</summary>
    private const double SmallCostFactor = 1.5;

    /// <summary>−ζ(½)/√(2π): a barrier watched at intervals acts as one this many standard deviations of an interval further out.</summary>
    private const double Overshoot = 0.5826;

    /// <summary>The share of the width that stays, however long the interval.</summary>
    private const double LeastShareKept = 1.0 / 3;

    /// <summary>The factor in the time that it takes to close a wide gap against impact.</summary>
    private const double GapFactor = 1.5;

    private readonly Policy policy;
    private readonly ConvexProgram program;
    private readonly TradeCosts<V> costs;
    private readonly HessianInverse inverse;
    private readonly Aim<V> aim;
    private readonly Row noise;
    private readonly Row stiffness;

    public TradingRule(Arena arena, Policy policy, ConvexProgram program, TradeCosts<V> costs, HessianInverse inverse)
    {
        this.policy = policy;
        this.program = program;
        this.costs = costs;
        this.inverse = inverse;
        Forecasts = new(arena, policy, inverse);
        Times = new(arena, program.Count, policy.Costs.Interval, costs, Forecasts);
        aim = new(arena, program, inverse);
        noise = arena.Row(program.Count);
        stiffness = arena.Row(program.Count);
        OwnPull = arena.Row(program.Count);
    }

    public ForecastPulls<V> Forecasts { get; }

    public HoldingTimes<V> Times { get; }

    /// <summary>The model's own pull, in full.</summary>
    public Row OwnPull { get; }

    /// <summary>Whether the last pull had forecasts or impact to allow for, so that <see cref="Times"/> belong to it.</summary>
    public bool UsesTimes { get; private set; }

    private double MostGross => policy.Allowed.Rows[ConvexProgram.AbsoluteRow].Upper;

    /// <summary>Writes the program's centre. At a price of zero an asset can have no weight in the benchmark.</summary>
    public void WriteBenchmark(in Valuation state)
    {
        program.HasCentre = policy.Outlook.HasBenchmark;
        for (int i = 0; i < program.Count && program.HasCentre; i += V.Count)
        {
            V moneyPerExposure = V.All(state.Units) * state.Point.InverseScale.Load<V>(i) * state.Point.Prices.Load<V>(i);
            V weight = policy.Outlook.Benchmark.Load<V>(i);
            program.Centre.Store(i, V.Greater(V.Abs(weight * moneyPerExposure), V.Zero) & (V.All(state.Wealth) * weight / moneyPerExposure));
        }
    }

    /// <summary>Writes the program's pull, widths and powers, after its limits, its anchors and the costs.</summary>
    /// <param name="state">The prices and wealth.</param>
    /// <param name="target">The model's own exposures, with its share of the hedge, if there were no limits or costs.</param>
    /// <param name="motion">How its pull moves.</param>
    /// <param name="returns">A row for each forecast.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Write(in Valuation state, Row target, in PullMotion motion, Matrix returns)
    {
        UsesTimes = Forecasts.Count > 0 || costs.HasImpact;
        program.Multiply(target, OwnPull);
        Forecasts.Write(state, returns);
        WriteOwnWidths(state, policy.Outlook.HasLastingPart ? AddDrift(state, motion.Noise) : motion.Noise);
        if (!UsesTimes)
        {
            OwnPull.CopyTo(program.Pull);
            return;
        }

        Row ownNoise = policy.Outlook.HasLastingPart ? noise : motion.Noise;
        WriteStiffness();
        Times.Find(stiffness, ownNoise, motion.Decay, state.TimeLeft);
        WritePull(motion);

        // The spread's holding time does not depend on the stiffness, and so not on the limits.
        if (costs.HasImpact && policy.Allowed.IsLimited)
        {
            StiffenByLimits(ownNoise, motion.Decay);
            Times.Find(stiffness, ownNoise, motion.Decay, state.TimeLeft);
            WritePull(motion);
        }

        WriteWidths(state.TimeLeft);
        if (costs.HasImpact)
        {
            WritePowers(state.TimeLeft);
        }
    }

    /// <summary>
    /// Writes the widths for the model's own pull and a spread alone, and no powers.
    /// width³ = (3/2) ε s² + (ε s/σ)³ + (ε/τ)³: the law of small costs, and the trades that reversion, or the time left, cannot repay.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteOwnWidths(in Valuation state, Row ownNoise)
    {
        if (program.HasPower)
        {
            program.AnchorPower.Clear();
            program.HasPower = false;
        }

        V inverseTimeLeft = V.All(1 / Math.Max(state.TimeLeft, HoldingTimes<V>.Shortest));
        V overshoot = V.All(Overshoot * Math.Sqrt(policy.Costs.Interval));
        for (int i = 0; i < program.Count && policy.Costs.ChargesSpread; i += V.Count)
        {
            V cost = costs.Spread.Load<V>(i);
            V pullNoise = ownNoise.Load<V>(i);
            V byReversion = cost * pullNoise * program.InverseRoots.Load<V>(i);
            V byTimeLeft = cost * inverseTimeLeft;
            V bySmallCost = V.All(SmallCostFactor) * cost * pullNoise * pullNoise;
            V width = CubeRoot(bySmallCost + (byReversion * byReversion * byReversion) + (byTimeLeft * byTimeLeft * byTimeLeft));
            program.AnchorSlope.Store(i, V.Max(width - (overshoot * pullNoise), V.All(LeastShareKept) * width));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V CubeRoot(V cube) =>
        V.Greater(cube, V.All(1e-290)) & LaneMath.Exp(LaneMath.Log(V.Min(cube, V.All(1e290))) * V.All(1.0 / 3));

    // What is held for the benchmark, and for forecasts that never fade, drifts with its price. That moves the net pull too.
    private Row AddDrift(in Valuation state, Row ownNoise)
    {
        program.Pull.Clear();
        for (int forecast = 0; forecast < Forecasts.Count; forecast++)
        {
            Rows<V>.AddScaled(program.Pull, Forecasts.Decays[forecast] == 0 ? 1 : 0, Forecasts.Pulls[forecast], program.Pull);
        }

        aim.Follow(program.Pull, MostGross);
        V weightPerMoney = V.All(state.Wealth > 0 ? state.Units / state.Wealth : 0);
        for (int i = 0; i < program.Count; i += V.Count)
        {
            V pricePerExposure = state.Point.InverseScale.Load<V>(i) * state.Point.Prices.Load<V>(i);
            V exposure = aim.Exposures.Load<V>(i);
            V variance = program.Roots.Load<V>(i) * program.Roots.Load<V>(i);
            V restOfWealth = V.All(1) - (weightPerMoney * pricePerExposure * exposure);
            V drift = V.Greater(V.Abs(exposure * pricePerExposure), V.Zero) & (exposure * restOfWealth * variance / pricePerExposure);
            noise.Store(i, V.Sqrt(V.MultiplyAdd(drift * drift, inverse.Stiffness.Load<V>(i), ownNoise.Load<V>(i) * ownNoise.Load<V>(i))));
        }

        return noise;
    }

    private void WriteStiffness()
    {
        Row ofModel = inverse.Stiffness;
        for (int i = 0; i < program.Count; i += V.Count)
        {
            stiffness.Store(i, ofModel.Load<V>(i) * V.All(1 / program.Share));
        }
    }

    // A position that is often at its bound, or is shrunk by the volatility limit, answers its pull less.
    // A gross limit closes some positions, but leaves the rest to answer in full.
    [MethodImpl(AggressiveOptimization)]
    private void StiffenByLimits(Row ownNoise, Row ownDecay)
    {
        aim.Follow(program.Pull, MostGross);
        for (int i = 0; i < program.Count; i += V.Count)
        {
            V decay = ownDecay.Load<V>(i);
            V own = Times.Credit(i, decay) * ownNoise.Load<V>(i);
            V variance = V.Greater(decay, V.Zero) & (own * own / (decay + decay));
            for (int forecast = 0; forecast < Forecasts.Count; forecast++)
            {
                V credit = Times.Credit(i, V.All(Forecasts.Decays[forecast]));
                variance = V.MultiplyAdd(credit * credit, Forecasts.Variances[forecast].Load<V>(i), variance);
            }

            V free = stiffness.Load<V>(i);
            stiffness.Store(i, free * V.All(aim.Tightness) / aim.Freedom(i, variance / (free * free)));
        }
    }

    // With the model's own pull and a spread alone, the width already allows for the fading, so the pull counts in full.
    [MethodImpl(AggressiveOptimization)]
    private void WritePull(in PullMotion motion)
    {
        for (int i = 0; i < program.Count; i += V.Count)
        {
            V own = OwnPull.Load<V>(i);
            V faded = (V.All(1) - Times.OwnShares.Load<V>(i)) * (V.All(1) - Times.Credit(i, motion.Decay.Load<V>(i)));
            V pull = V.MultiplyAdd(faded, motion.Lasting.Load<V>(i) - own, own);
            for (int forecast = 0; forecast < Forecasts.Count; forecast++)
            {
                pull = V.MultiplyAdd(Times.Credit(i, V.All(Forecasts.Decays[forecast])), Forecasts.Pulls[forecast].Load<V>(i), pull);
            }

            program.Pull.Store(i, V.Greater(policy.Allowed.Traded.Load<V>(i), V.Zero) & pull);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteWidths(double timeLeft)
    {
        V longest = V.All(Math.Max(timeLeft, HoldingTimes<V>.Shortest));
        for (int i = 0; i < program.Count; i += V.Count)
        {
            V width = costs.Spread.Load<V>(i) / V.Min(Times.Times.Load<V>(i), longest);
            program.AnchorSlope.Store(i, V.MultiplyAdd(Times.OwnShares.Load<V>(i), program.AnchorSlope.Load<V>(i) - width, width));
        }
    }

    // A position far from its aim is built at the pace that suits the gap, and not the usual trade.
    [MethodImpl(AggressiveOptimization)]
    private void WritePowers(double timeLeft)
    {
        aim.Follow(program.Pull, MostGross);
        Row ofModel = inverse.Stiffness;
        V dt = V.All(Times.Interval);
        V longest = V.All(Math.Max(timeLeft, HoldingTimes<V>.Shortest));
        for (int i = 0; i < program.Count; i += V.Count)
        {
            V impact = costs.Impact.Load<V>(i);
            V curvature = ofModel.Load<V>(i) * V.All(aim.Tightness / program.Share);
            V gap = V.Abs(aim.Exposures.Load<V>(i) - program.Anchor.Load<V>(i));
            V force = V.Max((curvature * gap) - program.AnchorSlope.Load<V>(i), V.All(1e-100));
            V ofGap = V.MultiplyAdd(V.All(GapFactor), CubeRoot(impact * impact * dt / (curvature * force)), dt);
            program.AnchorPower.Store(i, impact / V.Min(V.Min(ofGap, Times.Times.Load<V>(i)), longest));
        }

        program.HasPower = true;
    }
}
