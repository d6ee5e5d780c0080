namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Elementary functions that inline into a model's loop. The runtime's vector Exp and Log are calls that branch on
/// special values; these are straight-line code, good to a few units in the last place.
/// </summary>
internal static unsafe class LaneMath
{
    private const double LogTwoHigh = 0.693147180369123816490;
    private const double LogTwoLow = 1.90821492927058770002e-10;
    private const double TwoTo52 = 4503599627370496;

    /// <summary>e^x, with x clamped to ±700. NaN is not kept.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Exp<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // Adding this rounds to an integer and leaves the biased exponent in the low bits.
        V rounder = V.All((1.5 * TwoTo52) + 1023);
        x = V.Min(V.Max(x, V.All(-700)), V.All(700));
        V biased = V.MultiplyAdd(x, V.All(1.4426950408889634), rounder);
        V power = biased - rounder;
        V r = V.MultiplyAdd(power, V.All(-LogTwoLow), V.MultiplyAdd(power, V.All(-LogTwoHigh), x));
        V r2 = r * r;
        V r4 = r2 * r2;
        V low = V.MultiplyAdd(r2, Line(r, 1 / 24.0, 1 / 120.0), Line(r, 1 / 2.0, 1 / 6.0));
        V middle = V.MultiplyAdd(r2, Line(r, 1 / 40320.0, 1 / 362880.0), Line(r, 1 / 720.0, 1 / 5040.0));
        V high = V.MultiplyAdd(r2, V.All(1 / 479001600.0), Line(r, 1 / 3628800.0, 1 / 39916800.0));
        V tail = V.MultiplyAdd(r2, V.MultiplyAdd(r4, V.MultiplyAdd(r4, high, middle), low), r);
        V scale = V.ShiftIntoExponent(biased);
        return V.MultiplyAdd(scale, tail, scale);
    }

    /// <summary>The logarithm of a positive, normal, finite number. Anything else gives a meaningless finite value.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Log<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // x = 2^power × m, with m between 1/√2 and √2; log m = 2 artanh((m − 1) / (m + 1)).
        V one = V.All(1);
        V biased = V.ShiftOutOfExponent(x * V.All(1.4142135623730951)) | V.All(TwoTo52);
        V power = biased - V.All(TwoTo52 + 1023);
        V whole = V.ShiftIntoExponent(biased);
        V s = (x - whole) / (x + whole);
        V z = s * s;
        V z2 = z * z;
        V z4 = z2 * z2;
        V low = V.MultiplyAdd(z2, Line(z, 1 / 7.0, 1 / 9.0), Line(z, 1 / 3.0, 1 / 5.0));
        V high = V.MultiplyAdd(z2, Line(z, 1 / 15.0, 1 / 17.0), Line(z, 1 / 11.0, 1 / 13.0));
        V series = V.MultiplyAdd(z, V.MultiplyAdd(z4, V.MultiplyAdd(z4, V.All(1 / 19.0), high), low), one);
        return V.MultiplyAdd(power, V.All(LogTwoHigh + LogTwoLow), (s + s) * series);
    }

    /// <summary>The largest lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Largest<V>(V value)
        where V : unmanaged, ILanes<V>
    {
        V copy = value;
        double* lanes = (double*)&copy;
        double largest = double.MaxNative(lanes[0], lanes[1]);
        if (V.Count > 2)
        {
            largest = double.MaxNative(largest, double.MaxNative(lanes[2], lanes[3]));
        }

        if (V.Count > 4)
        {
            largest = double.MaxNative(largest, double.MaxNative(double.MaxNative(lanes[4], lanes[5]), double.MaxNative(lanes[6], lanes[7])));
        }

        return largest;
    }

    [MethodImpl(AggressiveInlining)]
    private static V Line<V>(V x, double constant, double slope)
        where V : unmanaged, ILanes<V> => V.MultiplyAdd(x, V.All(slope), V.All(constant));
}
