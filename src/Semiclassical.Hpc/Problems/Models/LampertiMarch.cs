using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Problems;

/// <summary>
/// Makes the pieces of a <see cref="LampertiTable"/>, by integrating dx/dξ = σ(x) in Taylor series from an origin.
/// It stops where σ vanishes, a function stops being finite or the price is the range times further out than the origin.
/// </summary>
internal sealed class LampertiMarch(Func<Series, (Series Drift, Series Volatility)> process, double origin, double range)
{
    private const int MostPieces = 2000;
    private const double SmallestVolatilityShare = 1e-10;

    // A piece is at most twice as wide as the one before it, and moves the price by at most a quarter.
    private const double FirstUnit = 1e-3;
    private const double LargestGrowth = 2;
    private const double LargestPriceMove = 0.25;

    /// <summary>A piece narrower than this share of its distance from the origin marks the end of the domain.</summary>
    private const double NarrowestPiece = 1e-8;
    private const double SmallestKnot = 1e-6;

    /// <summary>The size allowed to the first terms left out, and the error allowed at a piece's far end.</summary>
    private const double Truncation = 1e-15;
    private const double Agreement = 1e-10;

    private readonly double originVolatility = process(origin).Volatility[0];

    private double Extent => Math.Max(Math.Abs(origin), originVolatility);

    /// <summary>The pieces above the origin for a direction of 1, or below it for −1, nearest first.</summary>
    public List<LampertiPiece> Run(int direction)
    {
        var pieces = new List<LampertiPiece>();
        double distanceToZero = origin == 0 ? 1 : Math.Abs(origin) / originVolatility;
        double unit = direction * FirstUnit * Math.Clamp(distanceToZero, FirstUnit, 1);
        double price = origin;
        double knot = 0;
        while (pieces.Count < MostPieces && Math.Abs(price - origin) < range * Extent)
        {
            double volatility = process(price).Volatility[0];
            if (!(volatility > SmallestVolatilityShare * originVolatility))
            {
                break;
            }

            // The series run in (ξ − knot)/unit, which keeps their terms near 1.
            double move = unit * volatility;
            Series relativeScale = process(Series.Line(price, move)).Volatility / volatility;
            Series path = price + (move * relativeScale.Flow());
            (Series drift, Series scale) = process(path);
            double narrowest = NarrowestPiece * (Math.Abs(knot) + SmallestKnot) / Math.Abs(unit);
            double reach = Reach(path, drift, scale, narrowest);
            if (!(reach > narrowest))
            {
                break;
            }

            pieces.Add(new LampertiPiece(knot, unit, reach, path, drift, scale));
            price = path.At(reach);
            unit *= reach;
            knot += unit;
        }

        return pieces;
    }

    // How far a series keeps the terms that a piece leaves out below rounding.
    private static double Radius(Series f)
    {
        const int First = LampertiPiece.Terms;
        double allowed = Truncation * (Math.Abs(f[0]) + Math.Abs(f[1]) + Math.Abs(f[2]) + Math.Abs(f[3]) + 1e-200);
        double byFirst = Math.Pow(allowed / Math.Abs(f[First]), 1.0 / First);
        double bySecond = Math.Pow(allowed / Math.Abs(f[First + 1]), 1.0 / (First + 1));
        return Math.Min(byFirst, bySecond);
    }

    private static bool Agrees(double value, Series f, double reach, double floor) =>
        Math.Abs(value - f.At(reach)) <= Agreement * (Math.Abs(f[0]) + Math.Abs(f[1]) + floor);

    private double Reach(Series path, Series drift, Series scale, double narrowest)
    {
        double reach = Math.Min(LargestGrowth, LargestPriceMove * (Math.Abs(path[0]) + Extent) / Math.Abs(path[1]));
        foreach (Series function in (ReadOnlySpan<Series>)[drift / scale, path / scale, path, scale])
        {
            reach = Math.Min(reach, Radius(function));
        }

        // A series cannot see a feature that is flat where it starts, so its far end is checked.
        for (; reach > narrowest; reach /= 2)
        {
            (Series endDrift, Series endScale) = process(path.At(reach));
            if (Agrees(endDrift[0], drift, reach, floor: scale[0]) && Agrees(endScale[0], scale, reach, floor: 0))
            {
                break;
            }
        }

        return reach;
    }
}
