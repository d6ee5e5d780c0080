namespace Semiclassical.Hpc.Numerics;

/// <summary>(e^(a x) − 1)/a and its inverse, by their series where a x is so small that the difference would cancel.</summary>
internal static class Compounding
{
    public static double Grow(double a, double x) => a * x is var z && Math.Abs(z) < 1e-5 ? x * (1 + (z / 2) + (z * z / 6)) : (Math.Exp(z) - 1) / a;

    /// <summary>It is also given the factor 1 + a × grown, which keeps its digits when it is near zero.</summary>
    public static double Shrink(double a, double grown, double factor) => a * grown is var z && Math.Abs(z) < 1e-5 ? grown * (1 - (z / 2) + (z * z / 3)) : Math.Log(factor) / a;
}
