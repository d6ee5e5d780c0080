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
    private const int Paths = 4;
    private const int Steps = 8;
    private const int Seed = 1;

    private readonly Arena arena = new();
    private readonly Expander expander;
    private readonly Valuation state;
    private readonly HoldingsOptimiser optimiser;
    private readonly LinearAlgebra algebra;
    private readonly Matrix root;
    private readonly Matrix tradedRoot;
    private readonly Matrix slope;
    private readonly Row traded;
    private readonly Row noise;
    private readonly Row nothingHeld;
    private readonly Row exposures;
    private readonly double step;
    private readonly int n;

    private HedgeShareRule(Policy policy, Expander expander, in Valuation state)
    {
        this.expander = expander;
        this.state = state;
        optimiser = HoldingsOptimiser.For(policy);
        algebra = policy.Value.Frame.Algebra;
        n = policy.Value.Frame.Count;
        step = state.TimeLeft / Steps;
        root = arena.Matrix(n, n);
        tradedRoot = arena.Matrix(n, n);
        slope = arena.Matrix(n, n);
        traded = policy.Allowed.Traded;
        noise = arena.Row(n);
        nothingHeld = arena.Row(n);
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
        Prepare();
        var normals = new NormalStream(Seed, stream: 0);
        Row mean = arena.Row(n);
        Row deviation = arena.Row(n);
        Row draws = arena.Row(Simd.Pad(n));
        Row shock = arena.Row(Simd.Pad(n));
        double made = 0;
        double possible = 0;
        for (int path = 0; path < Paths; path++)
        {
            Kernels.RowTimes(state.Point.Myopic, state.Covariance, mean);
            deviation.Clear();
            for (int j = 0; j < Steps; j++)
            {
                normals.Fill(draws, shock);
                Kernels.RowTimes(draws, root, shock);
                Advance(deviation, shock.Slice(0, n), Math.Sqrt(step));
                Advance(mean, nothingHeld, 0);
                made += (Gain(mean, 1, deviation) - Gain(mean, -1, deviation)) / 2;
                possible += FreeGain(deviation);
            }
        }

        GC.KeepAlive(this);
        return made / possible is >= 0 and <= 1 and var response ? response : made < 0 ? 0 : 1;
    }

    // Near the state dθ = θ′ (θ dt + dM). The midpoint rule gives that its stationary spread at any step.
    private void Prepare()
    {
        Frame frame = expander.Value.Frame;
        state.Covariance.CopyTo(root);
        frame.Factorise(root, state.Covariance);
        root.ClearBelowDiagonal();
        state.Covariance.CopyTo(tradedRoot);
        new SignalHedge(arena, n, frame.Signals).MaskSignals(tradedRoot);
        algebra.Cholesky(tradedRoot);
        new PullNoise(arena, n).Write(expander, hedgeShare: 0, nothingHeld, noise);

        Matrix implicitHalf = arena.Matrix(n, n);
        int[] pivots = new int[n];
        expander.Evaluator.WriteDriftSlopes(frame, state.Point, slope, arena.Matrix(n, n));
        implicitHalf.SetIdentity();
        implicitHalf.Set(implicitHalf, -step / 2, slope);
        algebra.Lu(implicitHalf, pivots);
        algebra.SolveLu(implicitHalf, pivots, slope);
    }

    private void Advance(Row sharpe, Row shock, double shockSize)
    {
        TensorPrimitives.Multiply<double>(sharpe, step, exposures);
        TensorPrimitives.MultiplyAdd<double>(shock, shockSize, exposures, exposures);
        for (int i = 0; i < n; i++)
        {
            sharpe[i] += TensorPrimitives.Dot<double>(slope[i], exposures);
        }
    }

    // What the book that is built from cash for mean ± deviation earns on the deviation.
    private double Gain(Row mean, int sign, Row deviation)
    {
        TensorPrimitives.MultiplyAdd<double>(deviation, sign, mean, exposures);
        ToFreeExposures();
        bool solved = optimiser.Rebalance(state, exposures, noise, nothingHeld, riskScale: 1) == ProgramStatus.Solved;
        return solved ? TensorPrimitives.Dot<double>(exposures, deviation) : 0;
    }

    private double FreeGain(Row deviation)
    {
        deviation.CopyTo(exposures);
        ToFreeExposures();
        return TensorPrimitives.Dot<double>(exposures, deviation);
    }

    // From excess drifts to the myopic exposures, which are zero at signals.
    private void ToFreeExposures()
    {
        Kernels.SolveFactored(tradedRoot, exposures);
        TensorPrimitives.Multiply<double>(exposures, traded, exposures);
    }
}
