using System.Runtime.Intrinsics;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>
/// A user's process in ξ = ∫ dx/σ, as polynomial pieces good to about 1e-13. They come from integrating dx/dξ = σ(x) by Taylor
/// series, both ways from an origin, until σ vanishes, a function stops being finite or the price is a million times away.
/// </summary>
internal sealed class LampertiTable
{
    // Three terms of each series go to its derivatives.
    private const int Terms = Series.Length - 3;
    private const int MostPieces = 2000;

    private readonly Piece[] pieces;
    private readonly double[] edges, edgePrices;
    private readonly int originPiece;

    public LampertiTable(Func<Series, (Series Drift, Series Volatility)> process, double origin)
    {
        List<Piece> below = March(process, origin, -1), above = March(process, origin, 1);
        if (below.Count == 0 || above.Count == 0)
        {
            throw Require.Invalid($"the process is not smooth at its typicalPrice, {origin}");
        }

        below.Reverse();
        (pieces, originPiece) = ([.. below, .. above], below.Count);
        edges = [.. below.Select(piece => piece.Knot + piece.Width), 0, .. above.Select(piece => piece.Knot + piece.Width)];
        edgePrices = [.. edges.Select(edge => Evaluate(edge, Group.Change)[2])];
    }

    /// <summary>Four functions that one register evaluates together. Primes are derivatives in ξ; u = μ/σ, v = x/σ and c = dσ/dx.</summary>
    public enum Group
    {
        /// <summary>u, u′, v, v′.</summary>
        Leading,

        /// <summary>u″, u‴, v″, v‴.</summary>
        Higher,

        /// <summary>c, c′, x, σ.</summary>
        Change,
    }

    public (double Lower, double Upper) Ends => (edges[0], edges[^1]);

    public bool Covers(double price) => price > edgePrices[0] && price < edgePrices[^1];

    /// <summary>The distance to the nearer end of the table; not positive outside it.</summary>
    public double Room(double position) => Math.Min(position - edges[0], edges[^1] - position);

    /// <summary>ξ at a price that the table covers, by Newton's method within its piece.</summary>
    public double Position(double price)
    {
        int piece = Walk(edgePrices, price);
        double position = double.Lerp(edges[piece], edges[piece + 1], (price - edgePrices[piece]) / (edgePrices[piece + 1] - edgePrices[piece]));
        for (int pass = 0; pass < 5; pass++)
        {
            Vector256<double> change = pieces[piece].At(position, Group.Change);
            position += (price - change[2]) / change[3];
        }

        return position;
    }

    [MethodImpl(AggressiveInlining)]
    public Vector256<double> Evaluate(double position, Group group) => pieces[Walk(edges, position)].At(position, group);

    private static List<Piece> March(Func<Series, (Series Drift, Series Volatility)> process, double origin, int direction)
    {
        var pieces = new List<Piece>();
        double originVolatility = process(origin).Volatility[0], extent = Math.Max(Math.Abs(origin), originVolatility);
        double price = origin, knot = 0, unit = direction * 1e-3 * Math.Min(1, origin == 0 ? 1 : Math.Max(Math.Abs(origin) / originVolatility, 1e-3));
        while (pieces.Count < MostPieces && Math.Abs(price - origin) < 1e6 * extent && process(price).Volatility[0] is var volatility && volatility > 1e-10 * originVolatility)
        {
            // The series run in (ξ − knot)/unit, which keeps their terms near 1.
            Series path = price + (unit * volatility * (process(Series.Line(price, unit * volatility)).Volatility / volatility).Flow());
            (Series drift, Series scale) = process(path);
            Series[] functions = [drift / scale, path / scale, scale.Derivative() / (unit * scale), path, scale];
            double reach = Math.Min(2, Math.Min(0.25 * (Math.Abs(price) + extent) / Math.Abs(unit * volatility), functions.Where((_, i) => i != 2).Min(Reach)));
            double smallest = 1e-8 * (Math.Abs(knot) + 1e-6) / Math.Abs(unit);

            // A series cannot see a feature that is flat where it starts, so its far end is checked.
            while (reach > smallest && !(process(path.At(reach)) is var end && Agrees(end.Drift[0], drift, reach, volatility) && Agrees(end.Volatility[0], scale, reach, 0)))
            {
                reach /= 2;
            }

            if (!(reach > smallest))
            {
                break;
            }

            pieces.Add(new Piece(knot, reach * unit, unit, functions));
            (price, knot, unit) = (path.At(reach), knot + (reach * unit), reach * unit);
        }

        return pieces;
    }

    private static double Reach(Series f)
    {
        double allowed = 1e-15 * (Math.Abs(f[0]) + Math.Abs(f[1]) + Math.Abs(f[2]) + Math.Abs(f[3]) + 1e-200);
        return Math.Min(Math.Pow(allowed / Math.Abs(f[Terms]), 1.0 / Terms), Math.Pow(allowed / Math.Abs(f[Terms + 1]), 1.0 / (Terms + 1)));
    }

    private static bool Agrees(double value, Series f, double reach, double floor) => Math.Abs(value - f.At(reach)) <= 1e-10 * (Math.Abs(f[0]) + Math.Abs(f[1]) + floor);

    // Paths stay within a few pieces of the origin, so a walk beats a bisection.
    [MethodImpl(AggressiveInlining)]
    private int Walk(double[] bounds, double value)
    {
        int piece = originPiece;
        while (piece > 0 && value < bounds[piece])
        {
            piece--;
        }

        while (piece + 1 < pieces.Length && value >= bounds[piece + 1])
        {
            piece++;
        }

        return piece;
    }

    private sealed class Piece
    {
        private readonly Vector256<double>[] terms;
        private readonly double inverseUnit;

        public Piece(double knot, double width, double unit, Series[] functions)
        {
            (Knot, Width, inverseUnit) = (knot, width, 1 / unit);
            Series Prime(Series f) => inverseUnit * f.Derivative();
            Series u = functions[0], v = functions[1], c = functions[2], u1 = Prime(u), v1 = Prime(v), u2 = Prime(u1), v2 = Prime(v1);
            Series[][] groups = [[u, u1, v, v1], [u2, Prime(u2), v2, Prime(v2)], [c, Prime(c), functions[3], functions[4]]];
            terms = [.. groups.SelectMany(f => Enumerable.Range(0, Terms).Select(k => Vector256.Create(f[0][k], f[1][k], f[2][k], f[3][k])))];
        }

        public double Knot { get; }

        /// <summary>Negative below the origin.</summary>
        public double Width { get; }

        [MethodImpl(AggressiveInlining)]
        public Vector256<double> At(double position, Group group)
        {
            ReadOnlySpan<Vector256<double>> row = terms.AsSpan((int)group * Terms, Terms);
            var t = Vector256.Create((position - Knot) * inverseUnit);
            Vector256<double> square = t * t, even = row[Terms - 1], odd = default;
            for (int k = Terms - 3; k >= 0; k -= 2)
            {
                (even, odd) = (Vector256.MultiplyAddEstimate(even, square, row[k]), Vector256.MultiplyAddEstimate(odd, square, row[k + 1]));
            }

            return Vector256.MultiplyAddEstimate(odd, t, even);
        }
    }
}
