using System.Runtime.Intrinsics;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Problems;

/// <summary>One piece of a <see cref="LampertiTable"/>: polynomials in (ξ − knot)/unit, four to a register.</summary>
internal sealed class LampertiPiece
{
    /// <summary>Three terms of each series go to its derivatives.</summary>
    public const int Terms = Series.Length - 3;

    private readonly Vector256<double>[] terms;
    private readonly double knot;
    private readonly double inverseUnit;

    /// <summary>The unit is negative below the origin, and the reach is the piece's width in units.</summary>
    public LampertiPiece(double knot, double unit, double reach, Series price, Series drift, Series scale)
    {
        this.knot = knot;
        inverseUnit = 1 / unit;
        FarEnd = knot + (reach * unit);

        Series u = drift / scale;
        Series v = price / scale;
        Series c = scale.Derivative() / (unit * scale);
        Series u2 = Prime(Prime(u));
        Series v2 = Prime(Prime(v));
        terms =
        [
            .. Interleave(u, Prime(u), v, Prime(v)),
            .. Interleave(u2, Prime(u2), v2, Prime(v2)),
            .. Interleave(c, Prime(c), price, scale),
        ];
    }

    /// <summary>The end of the piece that lies away from the origin.</summary>
    public double FarEnd { get; }

    // Horner's rule in t², on the even and the odd terms side by side.
    [MethodImpl(AggressiveInlining)]
    public Vector256<double> At(double position, LampertiTable.Group group)
    {
        ReadOnlySpan<Vector256<double>> row = terms.AsSpan((int)group * Terms, Terms);
        var t = Vector256.Create((position - knot) * inverseUnit);
        Vector256<double> square = t * t;
        Vector256<double> even = row[Terms - 1];
        Vector256<double> odd = default;
        for (int k = Terms - 3; k >= 0; k -= 2)
        {
            even = Vector256.MultiplyAddEstimate(even, square, row[k]);
            odd = Vector256.MultiplyAddEstimate(odd, square, row[k + 1]);
        }

        return Vector256.MultiplyAddEstimate(odd, t, even);
    }

    private static Vector256<double>[] Interleave(Series first, Series second, Series third, Series fourth)
    {
        var group = new Vector256<double>[Terms];
        for (int k = 0; k < Terms; k++)
        {
            group[k] = Vector256.Create(first[k], second[k], third[k], fourth[k]);
        }

        return group;
    }

    private Series Prime(Series function) => inverseUnit * function.Derivative();
}
