using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Turns errors in a separable model's gradient into a distance between holdings, relative to the largest holding. It is the
/// greater of the distance in units and that in risk; in ξ, a holding is its own risk.
/// </summary>
internal readonly struct HoldingScale
{
    private const double StandardErrors = 2;

    private readonly Point point;
    private readonly double perRisk;
    private readonly double perUnit;

    public HoldingScale(Expander solved, ReadOnlySpan<double> gradient)
    {
        point = solved.Point;
        double kappa = solved.Value.Frame.Investor.Kappa;
        double risk = 1e-300;
        double units = 1e-300;
        for (int i = 0; i < gradient.Length; i++)
        {
            double holding = Math.Abs(point.Myopic[i] + (kappa * gradient[i]));
            risk = Math.Max(risk, holding);
            units = Math.Max(units, holding * point.InverseScale[i]);
        }

        perRisk = Math.Abs(kappa) / risk;
        perUnit = Math.Abs(kappa) / units;
    }

    /// <summary>The distance of a known difference in the gradient. Infinite if any entry is not finite.</summary>
    public double Distance(ReadOnlySpan<double> difference)
    {
        int asset = Furthest(difference);
        return double.IsFinite(TensorPrimitives.Sum(difference)) ? Math.Abs(difference[asset]) * Weight(asset) : double.PositiveInfinity;
    }

    /// <summary>The asset that sets a difference's distance.</summary>
    public int Furthest(ReadOnlySpan<double> difference)
    {
        int furthest = 0;
        for (int i = 1; i < difference.Length; i++)
        {
            furthest = Math.Abs(difference[i]) * Weight(i) > Math.Abs(difference[furthest]) * Weight(furthest) ? i : furthest;
        }

        return furthest;
    }

    /// <summary>
    /// The distance that holds at two standard errors. The largest of many errors is greater than any one is likely to be, and their
    /// 8-norm allows for that: for equal errors it gives 2.2 of them for two assets, 2.7 for ten and 3.9 for two hundred.
    /// </summary>
    public double Uncertainty(ReadOnlySpan<double> standardErrors)
    {
        double sum = 0;
        for (int i = 0; i < standardErrors.Length; i++)
        {
            sum += Math.Pow(standardErrors[i] * Weight(i), 8);
        }

        return StandardErrors * Math.Pow(sum, 1.0 / 8);
    }

    /// <summary>A distance from estimated holdings as one from the true holdings, which may be smaller by as much.</summary>
    public static double FromTruth(double distance) => distance < 1 ? distance / (1 - distance) : double.PositiveInfinity;

    private double Weight(int asset) => Math.Max(perRisk, perUnit * point.InverseScale[asset]);
}
