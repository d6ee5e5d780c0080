namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Finds the dual's maximum along a step. Its slope only falls, so the slope's root can be bracketed. A rough search stops anywhere near it.
/// A fine one stops just short of it, where the variables that end the rise are still moving, so that the next step allows for them.
/// </summary>
internal static class LineSearch<V>
    where V : unmanaged, ILanes<V>
{
    private const int MostProbes = 100;
    private const double Stretch = 4;

    // The slope that may be left, as a share of the first.
    private const double RoughSlope = 0.25;
    private const double FineSlope = 1e-6;

    // The gain that a step must make, as a share of what the first slope promises. On a parabola Newton's step makes half.
    // Where limits leave no room the dual ends in a plateau, and a step far out onto it would cost digits.
    private const double LeastGain = 0.01;
    private const double NewtonGain = 0.4;

    /// <summary>A bracket this narrow, as a share of its place, is closed.</summary>
    private const double Closed = 1e-15;

    /// <summary>Moves a point along its step, and returns the share of the step that it took.</summary>
    /// <param name="point">The point, with its step written.</param>
    /// <param name="firstSlope">The slope along the step there.</param>
    /// <param name="isFine">Whether the search is a fine one.</param>
    /// <param name="here">The dual there, and afterwards where it stops.</param>
    public static double Run(DualPoint<V> point, double firstSlope, bool isFine, ref Probe here)
    {
        double furthest = point.BeginStep();
        double goal = FineSlope * firstSlope;
        (double At, double Excess) low = (0, firstSlope - goal);
        (double At, double Excess) high = (double.PositiveInfinity, 0);
        double fraction = 1;
        for (int probes = 1; ; probes++)
        {
            Probe there = point.Probe(fraction);
            double excess = there.Slope - goal;
            double gain = (there.Value - here.Value + here.Rounding) / (fraction * firstSlope);
            bool isNear = Math.Abs(there.Slope) <= (RoughSlope * firstSlope) + there.SlopeRounding;
            bool isFound = isFine && probes > 1 ? Math.Abs(excess) <= goal / 2 : isNear && gain >= (isFine ? NewtonGain : LeastGain);
            bool isAtEnd = excess > 0 && fraction == furthest;
            bool isHopeless = high.At - low.At <= Closed * fraction || probes == MostProbes || !(firstSlope > 0);
            if (isFound || isAtEnd || isHopeless)
            {
                point.Accept(fraction);
                here = there;
                return fraction;
            }

            if (excess > 0)
            {
                low = (fraction, excess);
            }
            else
            {
                high = (fraction, excess);
            }

            fraction = double.IsFinite(high.At) ? Between(low, high, probes) : Math.Min(Stretch * fraction, furthest);
        }
    }

    /// <summary>Takes the whole step if it ends near the maximum, and otherwise none of it.</summary>
    public static bool TryWholeStep(DualPoint<V> point, double firstSlope, ref Probe here)
    {
        point.BeginStep();
        Probe there = point.Probe(1);
        bool isNear = Math.Abs(there.Slope) <= RoughSlope * firstSlope;
        here = isNear ? there : point.Probe(0);
        point.Accept(isNear ? 1 : 0);
        return isNear;
    }

    // The secant's root, and every other time a cut that does not depend on the slopes, since they may bend sharply.
    private static double Between((double At, double Excess) low, (double At, double Excess) high, int probes)
    {
        if (probes % 2 == 0)
        {
            return low.At > 0 ? Math.Sqrt(low.At * high.At) : high.At / (1L << Math.Min(2 * probes, 20));
        }

        double share = low.Excess / (low.Excess - high.Excess);
        return double.Lerp(low.At, high.At, share is > 0 and < 1 ? share : 0.5);
    }
}
