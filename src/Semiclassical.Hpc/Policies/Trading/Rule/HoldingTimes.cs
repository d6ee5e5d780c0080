using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Each asset's holding time T: the years over which its trade must pay. For a quadratic cost ½Λx² it is Gârleanu and Pedersen's,
/// T (T − dt) = Λ dt / K, with K the stiffness. Here Λ is the quadratic cost that acts as the spread and the impact do on a trade of
/// the usual size. That size depends on T, so T is a fixed point.
/// </summary>
internal sealed class HoldingTimes<V>(Arena arena, int count, double interval, TradeCosts<V> costs, ForecastPulls<V> forecasts)
    where V : unmanaged, ILanes<V>
{
    /// <summary>At the horizon no trade can repay its cost. This floor under every time keeps the costs finite.</summary>
    public const double Shortest = 1e-7;

    /// <summary>A pull that never fades would otherwise be traded on at any cost.</summary>
    private const double Longest = 2;

    /// <summary>With a spread alone, this gives the cube-root law.</summary>
    private const double SpreadWeight = 0.577;

    /// <summary>1.5 E|z|^1.5, for a normal z.</summary>
    private const double ImpactWeight = 1.29;

    /// <summary>
    /// The same where the model's own pull drives the trades. A price that reverts is safer to hold than its volatility says,
    /// and is best traded faster. It is fitted, and the benchmarks' `forecasts reverting` checks it.
    /// </summary>
    private const double OwnImpactWeight = 0.97;

    private const double FirstGuess = 0.05;
    private const int NewtonSteps = 4;

    /// <summary>Where a pull fades too fast to repay the spread, the map's slope nears 1 and there may be no fixed point.</summary>
    private const double SteepestSlope = 0.9;

    private const double Tiny = 1e-100;

    /// <summary>dt.</summary>
    public double Interval { get; } = Math.Max(interval, Shortest);

    /// <summary>T.</summary>
    public Row Times { get; } = arena.Row(count);

    /// <summary>From 0 to 1: how much of T is due to the model's own pull and the spread, and not to forecasts or impact.</summary>
    public Row OwnShares { get; } = arena.Row(count);

    /// <summary>The rate λ̃ for which a pull that decays at λ loses λ̃ dt of itself in one interval.</summary>
    public static double OverInterval(double decay, double interval) => decay * Compounding.Grow(-decay * interval, 1);

    /// <summary>The share of a pull that lasts while the position is held.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Credit(int i, V decay) => V.All(1) / V.MultiplyAdd(decay, Times.Load<V>(i) - V.All(Interval), V.All(1));

    /// <summary>Writes the times, which are at least one interval.</summary>
    public void Find(Row stiffness, Row ownNoise, Row ownDecay, double timeLeft)
    {
        double longest = Math.Max(Math.Min(Longest, timeLeft), Interval);
        Times.Slice(0, Simd.Pad(count)).Fill(Math.Clamp(FirstGuess, Interval, longest));
        for (int step = 0; step < NewtonSteps; step++)
        {
            Improve(stiffness, ownNoise, ownDecay, longest);
        }
    }

    // One step of Newton's method on log T, in which the map is nearly a straight line.
    [MethodImpl(AggressiveOptimization)]
    private void Improve(Row stiffness, Row ownNoise, Row ownDecay, double longest)
    {
        V dt = V.All(Interval);
        V half = V.All(0.5);
        for (int i = 0; i < count; i += V.Count)
        {
            // Each pull moves the aim by its noise times its credit, and the position follows with a lag.
            V time = Times.Load<V>(i);
            V noise = ownNoise.Load<V>(i);
            V credit = Credit(i, ownDecay.Load<V>(i));
            V own = V.MultiplyAdd(noise * noise, credit * credit * credit, V.All(Tiny));
            V all = own;
            V fading = own * credit * ownDecay.Load<V>(i);
            for (int forecast = 0; forecast < forecasts.Count; forecast++)
            {
                V decay = V.All(forecasts.Decays[forecast]);
                credit = Credit(i, decay);
                V term = (decay + decay) * forecasts.Variances[forecast].Load<V>(i) * credit * credit * credit;
                all += term;
                fading = V.MultiplyAdd(term * credit, decay, fading);
            }

            // The usual trade is this pace times dt.
            V lag = time + time - dt;
            V inversePace = stiffness.Load<V>(i) * V.Sqrt(lag / all);
            V bySpread = V.All(SpreadWeight) * costs.Spread.Load<V>(i) * inversePace;
            V ofOwnPull = own / all;
            V impactWeight = V.MultiplyAdd(ofOwnPull, V.All(OwnImpactWeight - ImpactWeight), V.All(ImpactWeight));
            V byImpact = costs.HasImpact ? impactWeight * costs.Impact.Load<V>(i) * V.Sqrt(dt * inversePace) : V.Zero;
            V curvature = bySpread + byImpact + V.All(Tiny);
            V root = V.Sqrt(V.MultiplyAdd(half * dt, half * dt, curvature / stiffness.Load<V>(i)));
            V next = V.MultiplyAdd(half, dt, root);

            V paceSlope = time * V.MultiplyAdd(V.All(1.5) * fading, lag, all) / (all * lag);
            V slope = paceSlope * V.MultiplyAdd(half, byImpact, bySpread) / (stiffness.Load<V>(i) * (root + root) * next);
            V step = LaneMath.Log(next / time) / (V.All(1) - V.Min(slope, V.All(SteepestSlope)));
            Times.Store(i, V.Min(V.Max(time * LaneMath.Exp(step), dt), V.All(longest)));
            OwnShares.Store(i, ofOwnPull * (curvature - byImpact) / curvature);
        }
    }
}
