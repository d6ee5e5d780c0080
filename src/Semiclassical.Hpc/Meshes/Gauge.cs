namespace Semiclassical.Hpc;

/// <summary>The tolerance's own measure of a change in an expansion: what one unit of a value, a gradient in the prices or a Hessian counts for.</summary>
internal readonly unsafe struct Gauge
{
    // The Hessian is held to a hundred times the tolerance.
    private const double HessianShare = 0.01;

    private readonly double value, gradient, hessian;
    private readonly double* inverseScale;
    private readonly int count;

    [MethodImpl(AggressiveOptimization)]
    public Gauge(Investor investor, Point point, Expansion result)
    {
        // The floor, a Sharpe ratio of 1e-8, keeps the measure finite where every holding is zero.
        double largest = 0, curvature = 0;
        count = result.Hessian.Rows;
        inverseScale = point.InverseScale;
        for (int i = 0; i < count; i++)
        {
            largest = double.MaxNative(largest, (Math.Abs(point.Myopic[i] + (investor.Kappa * (result.Momentum[i] + result.Correction[i]))) + 1e-8) * inverseScale[i]);
            curvature = double.MaxNative(curvature, Math.Abs(result.Hessian[i, i]));
        }

        (value, gradient, hessian) = (1 / ((1 / investor.ValueWeight) + Math.Abs(result.S0) + Math.Abs(result.S1)), Math.Abs(investor.Kappa) / largest, HessianShare / (curvature + 1e-3));
    }

    /// <summary>The most by which an error counts for more now than under an earlier gauge.</summary>
    public double Growth(in Gauge earlier) => Math.Max(Math.Max(value / earlier.value, hessian / earlier.hessian), gradient / (earlier.gradient + 1e-300));

    /// <summary>The size of a − b for two blocks, less that of c − d if those are given. NaN if any is.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Distance(bool withHessian, double* a, double* b, double* c = null, double* d = null)
    {
        int stride = Simd.Pad(count);
        double size = value * Math.Abs(a[0] - b[0] - (c == null ? 0 : c[0] - d[0])), poison = size;
        for (int i = 0, at = Simd.Padding, diagonal = at + stride; i < count; i++, at++, diagonal += stride + 1)
        {
            double change = gradient * inverseScale[i] * Math.Abs(a[at] - b[at] - (c == null ? 0 : c[at] - d[at]));
            double bend = withHessian ? hessian * Math.Abs(a[diagonal] - b[diagonal] - (c == null ? 0 : c[diagonal] - d[diagonal])) : 0;
            (size, poison) = (double.MaxNative(size, double.MaxNative(change, bend)), poison + change + bend);
        }

        return size + (poison - poison);
    }
}
