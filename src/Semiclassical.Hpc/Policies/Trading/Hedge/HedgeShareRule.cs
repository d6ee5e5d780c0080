using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Chooses α, the share of the hedge that trades keep. The hedge protects future profits, and limits and costs remove some of those.
/// So a short seeded simulation draws future excess drifts, and measures how much of its free response to them the book can still make.
/// That is the share. The benchmarks' `trading` command checks it.
/// </summary>
internal sealed class HedgeShareRule
{
    private const int Steps = 8;

    /// <summary>The paths times the assets. A large book averages over its own assets, and needs few.</summary>
    private const int AssetPaths = 256;
    private const int LeastPaths = 2;

    private readonly Arena arena = new();
    private readonly Policy policy;
    private readonly Expander expander;
    private readonly Valuation state;
    private readonly DriftSteps steps;
    private readonly Row pull;
    private readonly Row exposures;
    private readonly int n;

    private HedgeShareRule(Policy policy, Expander expander, in Valuation state)
    {
        this.policy = policy;
        this.expander = expander;
        this.state = state;
        n = policy.Value.Frame.Count;
        steps = new(arena, expander, state.TimeLeft / Steps);
        pull = arena.Row(n);
        exposures = arena.Row(n);
    }

    /// <summary>
    /// Fixes a policy's share if that is still open, from its reference state or else from this usable one. It moves the expander's point.
    /// </summary>
    public static void Fix(Policy policy, Expander expander, double time, ReadOnlySpan<double> prices, double wealth)
    {
        if (!double.IsNaN(policy.HedgeShare))
        {
            return;
        }

        MarketState from = policy.Reference ?? new(time, prices, wealth);
        bool located = expander.Locate(from.Prices).Status == SolveStatus.Converged;
        if (located || policy.Reference is not null)
        {
            policy.FixHedgeShare(located ? new HedgeShareRule(policy, expander, Valuation.At(expander, from.Time, from.Wealth)).Response() : 1);
        }
    }

    // The regression of the book's exposures on the free ones, over opposite pairs of draws: from 0 where it cannot move, to 1.
    private double Response()
    {
        if (steps.AreStill)
        {
            return 1;
        }

        Row start = arena.Row(n);
        var motion = new PullMotion(arena.Matrix(PullMotion.Vectors, n));
        new LocalDrift(policy.Value).Write(state.Point, start);
        PullGauge.For(arena, policy).Measure(expander, hedgeShare: 0, exposures, motion);
        int[] order = new AssetOrder(arena, policy, state, steps).Find(start, motion.Noise);
        var shocks = new OrderedShocks(arena, policy.Value.Frame, state.Covariance, order);
        TradeOptimiser optimiser = TradeOptimiser.For(policy);
        optimiser.PrepareToBuild(state, motion.Noise);

        Row mean = arena.Row(n);
        Row deviation = arena.Row(n);
        Row shock = arena.Row(n);
        double made = 0;
        double possible = 0;
        for (int path = 0; path < Math.Max(AssetPaths / n, LeastPaths); path++)
        {
            start.CopyTo(mean);
            deviation.Clear();
            for (int j = 0; j < Steps; j++)
            {
                shocks.Next(shock);
                steps.Advance(deviation, shock, Math.Sqrt(state.TimeLeft / Steps));
                steps.Advance(mean, shock, shockSize: 0);
                made += (Gain(optimiser, mean, 1, deviation) - Gain(optimiser, mean, -1, deviation)) / 2;
                optimiser.BuildFreely(deviation, exposures);
                possible += TensorPrimitives.Dot<double>(exposures, deviation);
            }
        }

        GC.KeepAlive(this);
        return made / possible is >= 0 and <= 1 and var response ? response : made < 0 ? 0 : 1;
    }

    // What the book that is built from cash for mean ± deviation earns on the deviation.
    private double Gain(TradeOptimiser optimiser, Row mean, int sign, Row deviation)
    {
        TensorPrimitives.MultiplyAdd<double>(deviation, sign, mean, pull);
        return optimiser.Build(pull, exposures) ? TensorPrimitives.Dot<double>(exposures, deviation) : 0;
    }
}
