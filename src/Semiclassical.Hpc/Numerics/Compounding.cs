namespace Semiclassical.Hpc.Numerics;

/// <summary>(e^(a x) − 1)/a and its inverse, by their series where a x is so small that the difference would cancel.</summary>
internal static class Compounding
{
    private const double SeriesBelow = 1e-5;

    public static double Grow(double a, double x)
    {
        double z = a * x;
        return Math.Abs(z) < SeriesBelow ? x * (1 + (z / 2) + (z * z / 6)) : (Math.Exp(z) - 1) / a;
    }

    /// <summary>It is also given the factor 1 + a × grown, which keeps its digits when it is near zero.</summary>
    public static double Shrink(double a, double grown, double factor)
    {
        double z = a * grown;
        return Math.Abs(z) < SeriesBelow ? grown * (1 - (z / 2) + (z * z / 3)) : Math.Log(factor) / a;
    }
}
