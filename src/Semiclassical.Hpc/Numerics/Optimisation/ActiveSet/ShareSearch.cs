namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Finds the share at which a program's variance meets its limit. The variance rises with the share, in pieces of parabolas.
/// The search follows the present piece where that leads inside its bracket, and otherwise widens or halves.
/// </summary>
internal struct ShareSearch(double largestShare, double limit)
{
    private const double Tolerance = 1e-12;

    /// <summary>What is accepted once rounding has closed the bracket.</summary>
    private const double LastResort = 1e-8;

    // A warm start is usually close, so a blind step starts small and grows.
    private const double FirstStride = 1.0 / 64;
    private const double StrideGrowth = 4;

    /// <summary>Below this fraction of the largest share, zero itself is tried.</summary>
    private const double Negligible = 1e-14;

    private double tooLow = double.NegativeInfinity;
    private double tooHigh = double.PositiveInfinity;
    private double stride = FirstStride;

    /// <summary>How the search ends at a share with this variance, or null if it must go on.</summary>
    public ProgramStatus? Judge(double share, double variance)
    {
        double excess = (variance / limit) - 1;
        if (Math.Abs(excess) <= Tolerance || (excess < 0 && share == largestShare))
        {
            return ProgramStatus.Solved;
        }

        if (excess < 0)
        {
            tooLow = share;
        }
        else
        {
            tooHigh = share;
        }

        if (tooHigh == 0)
        {
            return excess <= LastResort ? ProgramStatus.Solved : ProgramStatus.VarianceConflicts;
        }

        bool closed = tooHigh - tooLow <= Tolerance * share;
        return closed && Math.Abs(excess) <= LastResort ? ProgramStatus.Solved : null;
    }

    /// <summary>The share to try next, where the variance is variance + 2 halfSlope Δ + curvature Δ² for a change Δ.</summary>
    public double Next(double share, double variance, double halfSlope, double curvature)
    {
        double gap = limit - variance;
        double root = Math.Min(share + (gap / (halfSlope + Math.Sqrt((halfSlope * halfSlope) + (curvature * gap)))), largestShare);
        if (root > Math.Max(tooLow, 0) && root < tooHigh && (root - share) * gap > 0)
        {
            return root;
        }

        if (double.IsFinite(tooHigh - tooLow))
        {
            return (tooLow + tooHigh) / 2;
        }

        double factor = 1 + stride;
        stride *= StrideGrowth;
        if (gap > 0)
        {
            return Math.Min(share * factor, largestShare);
        }

        return share / factor > Negligible * largestShare ? share / factor : 0;
    }
}
