using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The norm that the tolerance is stated in: what one unit of a value, a gradient or a Hessian counts for. An error in a holding
/// counts by the larger of two measures: in units against the most units held, and in risk (units × volatility) against the most risk.
/// </summary>
internal readonly struct ErrorNorm
{
    /// <summary>The Hessian is held to a hundred times the tolerance.</summary>
    private const double HessianShare = 0.01;

    /// <summary>A Sharpe ratio that keeps the norm finite where every holding is zero.</summary>
    private const double SmallestHolding = 1e-8;

    private const double SmallestCurvature = 1e-3;

    private readonly double perUnit;
    private readonly double perRisk;
    private readonly double hessian;
    private readonly int diagonalStep;
    private readonly Row inverseScale;
    private readonly Row volatilities;

    [MethodImpl(AggressiveOptimization)]
    public ErrorNorm(Frame frame, Point point, Expansion result)
    {
        Investor investor = frame.Investor;
        double mostUnits = 0;
        double mostRisk = 0;
        double curvature = 0;
        inverseScale = point.InverseScale;
        diagonalStep = result.DiagonalStep;
        volatilities = frame.Volatilities;
        for (int i = 0; i < inverseScale.Length; i++)
        {
            double holding = Math.Abs(point.Myopic[i] + (investor.Kappa * result.Gradient(i))) + SmallestHolding;
            mostUnits = double.MaxNative(mostUnits, holding * inverseScale[i]);
            mostRisk = double.MaxNative(mostRisk, holding * volatilities[i]);
            curvature = double.MaxNative(curvature, Math.Abs(result.HessianDiagonal(i)));
        }

        ValueWeight = investor.ValueWeight / (1 + (investor.ValueWeight * (Math.Abs(result.S0) + Math.Abs(result.S1))));
        perUnit = Math.Abs(investor.Kappa) / mostUnits;
        perRisk = Math.Abs(investor.Kappa) / mostRisk;
        hessian = HessianShare / (curvature + SmallestCurvature);
    }

    /// <summary>The same norm, blind to a block's value.</summary>
    public ErrorNorm OfDerivatives => this with { ValueWeight = 0 };

    private double ValueWeight { get; init; }

    /// <summary>The most by which an error counts for more now than under an earlier norm.</summary>
    public double Growth(in ErrorNorm earlier)
    {
        double ofGradient = Math.Max(perUnit / (earlier.perUnit + 1e-300), perRisk / (earlier.perRisk + 1e-300));
        return Math.Max(Math.Max(ValueWeight / (earlier.ValueWeight + 1e-300), hessian / earlier.hessian), ofGradient);
    }

    public double OfValue(double error) => ValueWeight * Math.Abs(error);

    /// <summary>The size of an error that is as large as a gradient's largest entry, in whichever asset it counts for most.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double OfGradient(Row gradient)
    {
        double largest = 0;
        double weight = 0;
        for (int i = 0; i < inverseScale.Length; i++)
        {
            largest = double.MaxNative(largest, Math.Abs(gradient[i]));
            weight = double.MaxNative(weight, GradientWeight(i));
        }

        return largest * weight;
    }

    /// <summary>The size of a − b for two blocks of an expansion, less c − d if those are given. NaN if any entry is.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Distance(Row a, Row b, Row c = default, Row d = default)
    {
        int stride = Simd.Pad(inverseScale.Length);
        bool withHessian = a.Length > Expansion.GradientOffset + stride;
        double size = ValueWeight * Gap(a, b, c, d, 0);
        double poison = size;
        for (int i = 0; i < inverseScale.Length; i++)
        {
            int entry = Expansion.GradientOffset + i;
            int diagonal = Expansion.GradientOffset + stride + (i * diagonalStep);
            double change = GradientWeight(i) * Gap(a, b, c, d, entry);
            double bend = withHessian ? hessian * Gap(a, b, c, d, diagonal) : 0;
            size = double.MaxNative(size, double.MaxNative(change, bend));
            poison += change + bend;
        }

        return size + (poison - poison);
    }

    [MethodImpl(AggressiveInlining)]
    private static double Gap(Row a, Row b, Row c, Row d, int at) => Math.Abs(a[at] - b[at] - (c.Length == 0 ? 0 : c[at] - d[at]));

    [MethodImpl(AggressiveInlining)]
    private double GradientWeight(int asset) => double.MaxNative(perUnit * inverseScale[asset], perRisk * volatilities[asset]);
}
