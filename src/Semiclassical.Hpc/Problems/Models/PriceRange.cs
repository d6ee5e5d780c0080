namespace Semiclassical.Hpc.Problems;

/// <summary>The prices that a model admits for one asset, both ends included. Infinities and NaN are in no range.</summary>
internal readonly record struct PriceRange(double Lowest, double Highest)
{
    private const double SmallestNormal = 2.2250738585072014e-308;

    public static PriceRange Any => new(double.MinValue, double.MaxValue);

    /// <summary>Without the subnormal numbers, whose reciprocals may overflow.</summary>
    public static PriceRange Positive => new(SmallestNormal, double.MaxValue);

    [MethodImpl(AggressiveInlining)]
    public bool Contains(double price) => price >= Lowest && price <= Highest;
}
