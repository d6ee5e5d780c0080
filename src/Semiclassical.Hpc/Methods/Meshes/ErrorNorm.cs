using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>The norm that the tolerance is stated in: what one unit of a value, a gradient in the prices or a Hessian counts for.</summary>
internal readonly struct ErrorNorm
{
    /// <summary>The Hessian is held to a hundred times the tolerance.</summary>
    private const double HessianShare = 0.01;

    /// <summary>A Sharpe ratio that keeps the norm finite where every holding is zero.</summary>
    private const double SmallestHolding = 1e-8;

    private const double SmallestCurvature = 1e-3;

    private readonly double value;
    private readonly double gradient;
    private readonly double hessian;
    private readonly Row inverseScale;

    [MethodImpl(AggressiveOptimization)]
    public ErrorNorm(Investor investor, Point point, Expansion result)
    {
        double largest = 0;
        double curvature = 0;
        inverseScale = point.InverseScale;
        for (int i = 0; i < inverseScale.Length; i++)
        {
            double holding = point.Myopic[i] + (investor.Kappa * result.Gradient(i));
            largest = double.MaxNative(largest, (Math.Abs(holding) + SmallestHolding) * inverseScale[i]);
            curvature = double.MaxNative(curvature, Math.Abs(result.Hessian[i, i]));
        }

        value = 1 / ((1 / investor.ValueWeight) + Math.Abs(result.S0) + Math.Abs(result.S1));
        gradient = Math.Abs(investor.Kappa) / largest;
        hessian = HessianShare / (curvature + SmallestCurvature);
    }

    /// <summary>The most by which an error counts for more now than under an earlier norm.</summary>
    public double Growth(in ErrorNorm earlier) =>
        Math.Max(Math.Max(value / earlier.value, hessian / earlier.hessian), gradient / (earlier.gradient + 1e-300));

    /// <summary>The size of a − b for two blocks of an expansion, less c − d if those are given. NaN if any entry is.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Distance(Row a, Row b, Row c = default, Row d = default)
    {
        int stride = Simd.Pad(inverseScale.Length);
        bool withHessian = a.Length > Expansion.GradientOffset + stride;
        double size = value * Gap(a, b, c, d, 0);
        double poison = size;
        for (int i = 0; i < inverseScale.Length; i++)
        {
            int entry = Expansion.GradientOffset + i;
            int diagonal = entry + ((i + 1) * stride);
            double change = gradient * inverseScale[i] * Gap(a, b, c, d, entry);
            double bend = withHessian ? hessian * Gap(a, b, c, d, diagonal) : 0;
            size = double.MaxNative(size, double.MaxNative(change, bend));
            poison += change + bend;
        }

        return size + (poison - poison);
    }

    [MethodImpl(AggressiveInlining)]
    private static double Gap(Row a, Row b, Row c, Row d, int at) => Math.Abs(a[at] - b[at] - (c.Length == 0 ? 0 : c[at] - d[at]));
}
