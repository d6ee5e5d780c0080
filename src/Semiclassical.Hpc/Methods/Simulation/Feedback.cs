using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The control u = offset + P ξ that steers the simulation: the order-1 gradient, linearised about the mean steered path.
/// Any control leaves the estimate unbiased, and a good one makes its variance small. Immutable once built.
/// </summary>
internal sealed class Feedback
{
    private readonly Arena arena = new();
    private readonly Matrix offsets, gains;
    private readonly int n, stride;

    public Feedback(ValueFunction value, MarketState state, int steps, CancellationToken cancellation)
    {
        Frame frame = value.Frame;
        n = frame.Count;

        // A solve at every step would cost more than the simulation for many assets.
        stride = (int)Math.Ceiling(steps / Math.Clamp(4e7 / Math.Pow(n, 3), 32, 1024));
        int knots = (steps + stride - 1) / stride;
        (offsets, gains) = (arena.Matrix(knots, n), arena.Matrix(knots * n, n));
        var expander = new Expander(value.With(new() { Tolerance = 1e-3 }));
        Matrix vectors = arena.Matrix(4, n);
        Row position = vectors[0], control = vectors[1], steering = vectors[2], sharpe = vectors[3];
        double step = (value.Investment.Horizon - state.Time) / steps;
        double[] prices = state.Prices.ToArray();
        Point point = expander.Point;
        for (int j = 0; j < steps; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            frame.Locate(prices, point);
            point.Position.CopyTo(vectors[0]);
            if (j % stride == 0)
            {
                Linearise(expander, j / stride, state.Time + (j * step), prices, cancellation);
            }

            Kernels.RowTimes(position, Gain(j), control);
            Rows<Lanes128>.AddScaled(control, 1, Offset(j), control);
            Kernels.RowTimes(control, frame.Covariance, steering);
            Kernels.RowTimes(point.Myopic, frame.Covariance, sharpe);
            for (int i = 0; i < n; i++)
            {
                double drift = (frame.Investor.K * sharpe[i]) + frame.Financing(point, i) + (frame.Investor.Coupling * steering[i]);
                double next = frame.Price(i, position[i] + (step * drift));
                prices[i] = double.IsFinite(next) && value.Investment.Model.Admits(i, next) ? next : prices[i];
            }
        }
    }

    public Row Offset(int step) => offsets[step / stride];

    public Matrix Gain(int step) => gains.Slice(step / stride * n, n);

    // Where the solve fails, the last control goes on.
    private void Linearise(Expander expander, int knot, double time, double[] prices, CancellationToken cancellation)
    {
        Expansion terms = expander.Expansion;
        if (expander.Expand(time, prices, cancellation).Status != SolveStatus.Converged)
        {
            offsets.Slice(Math.Max(knot - 1, 0), 1).CopyTo(offsets.Slice(knot, 1));
            Gain(Math.Max(knot - 1, 0) * stride).CopyTo(Gain(knot * stride));
            return;
        }

        terms.Hessian.CopyTo(Gain(knot * stride));
        Kernels.RowTimes(expander.Point.Position, terms.Hessian, offsets[knot]);
        for (int i = 0; i < n; i++)
        {
            offsets[knot, i] = terms.Momentum[i] + terms.Correction[i] - offsets[knot, i];
        }
    }
}
