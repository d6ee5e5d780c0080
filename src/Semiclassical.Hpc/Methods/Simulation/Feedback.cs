using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A quadratic model of the value, by its gradient u = offset + P ξ: the order-1 gradient, linearised about the mean steered path
/// at evenly spaced knots in time. Steering by any model leaves the estimate unbiased, and a good one makes its variance small.
/// </summary>
internal sealed class Feedback
{
    private const int StepsPerKnot = 4;
    private const int FewestKnots = 16;
    private const int MostKnots = 256;

    /// <summary>A solve costs n³, and this many such units keep the solves cheaper than the paths.</summary>
    private const double SolveBudget = 4e7;

    private readonly Arena arena = new();
    private readonly Frame frame;
    private readonly Matrix offsets;
    private readonly Matrix gains;
    private readonly Row control;
    private readonly Row pull;
    private readonly Row drift;
    private readonly int n;
    private readonly int knots;

    /// <param name="guide">An expander of the options <see cref="GuideOptions"/>, which this moves along the path.</param>
    /// <param name="timeLeft">The time left at the start.</param>
    /// <param name="start">The prices at the start.</param>
    /// <param name="steps">The simulation's steps.</param>
    /// <param name="cancellation">Once cancelled, the knots left are filled at once, and mean nothing.</param>
    public Feedback(Expander guide, double timeLeft, ReadOnlySpan<double> start, int steps, CancellationToken cancellation)
    {
        frame = guide.Value.Frame;
        n = frame.Count;
        int affordable = (int)Math.Clamp(SolveBudget / Math.Pow(n, 3), FewestKnots, MostKnots);
        knots = Math.Clamp(steps / StepsPerKnot, FewestKnots, affordable);

        // One more knot stands at the horizon, where the gradient is zero.
        offsets = arena.Matrix(knots + 1, n);
        gains = arena.Matrix((knots + 1) * n, n);
        control = arena.Row(n);
        pull = arena.Row(n);
        drift = arena.Row(n);

        double interval = timeLeft / knots;
        int substeps = (steps + knots - 1) / knots;
        double[] prices = start.ToArray();
        guide.Reset();
        for (int knot = 0; knot < knots && !cancellation.IsCancellationRequested; knot++)
        {
            Linearise(guide, knot, timeLeft - (knot * interval), prices, cancellation);
            for (int substep = 0; substep < substeps; substep++)
            {
                FollowMeanPath(guide, knot, interval / substeps, prices);
            }
        }

        GC.KeepAlive(guide);
    }

    /// <summary>Steering needs no more than a rough gradient.</summary>
    public static SolverOptions GuideOptions { get; } = new() { Tolerance = 1e-3 };

    /// <summary>Writes the model at a share of the way to the horizon, below 1.</summary>
    public void Interpolate(double progress, Row offset, Matrix gain)
    {
        int knot = (int)(progress * knots);
        double share = (progress * knots) - knot;
        Blend(offsets.Slice(knot, 1), offsets.Slice(knot + 1, 1), share, offset.AsMatrix);
        Blend(Gain(knot), Gain(knot + 1), share, gain);
        GC.KeepAlive(arena);
    }

    private static void Blend(Matrix before, Matrix after, double share, Matrix result)
    {
        result.Set(after, -1, before);
        result.Set(before, share, result);
    }

    private Matrix Gain(int knot) => gains.Slice(knot * n, n);

    // Where the solve fails, the last control goes on.
    private void Linearise(Expander guide, int knot, double timeLeft, double[] prices, CancellationToken cancellation)
    {
        if (guide.ExpandOver(timeLeft, prices, cancellation).Status != SolveStatus.Converged)
        {
            int last = Math.Max(knot - 1, 0);
            offsets[last].CopyTo(offsets[knot]);
            Gain(last).CopyTo(Gain(knot));
            return;
        }

        Expansion terms = guide.Expansion;
        terms.Hessian.CopyTo(Gain(knot));
        Kernels.RowTimes(guide.Point.Position, terms.Hessian, control);
        for (int i = 0; i < n; i++)
        {
            offsets[knot, i] = terms.Gradient(i) - control[i];
        }
    }

    // An Euler step of dξ = (kθ + financing + m C u) ds. A price that would leave its domain stays where it is.
    private void FollowMeanPath(Expander guide, int knot, double step, double[] prices)
    {
        Point point = guide.Point;
        frame.Locate(prices, point);
        Kernels.RowTimes(point.Position, Gain(knot), control);
        for (int i = 0; i < n; i++)
        {
            pull[i] = (frame.Investor.K * point.Myopic[i]) + (frame.Investor.Coupling * (offsets[knot, i] + control[i]));
        }

        Kernels.RowTimes(pull, frame.Covariance, drift);
        for (int i = 0; i < n; i++)
        {
            double next = frame.Price(i, point.Position[i] + (step * (drift[i] + frame.Financing(point, i))));
            if (guide.Value.Investment.Admits(i, next))
            {
                prices[i] = next;
            }
        }
    }
}
