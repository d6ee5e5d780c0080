using System.Runtime.Intrinsics;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>A user's process in ξ = ∫ dx/σ, as polynomial pieces good to about 1e-13.</summary>
internal sealed class LampertiTable
{
    /// <summary>The lanes of <see cref="Group.Change"/>.</summary>
    public const int SlopeLane = 0, Slope1Lane = 1, PriceLane = 2, ScaleLane = 3;

    private const int NewtonPasses = 5;

    private readonly LampertiPiece[] pieces;

    /// <summary>Where the pieces meet, in ξ and in prices.</summary>
    private readonly double[] edges;
    private readonly double[] edgePrices;
    private readonly int originPiece;

    public LampertiTable(Func<Series, (Series Drift, Series Volatility)> process, double origin, double range)
    {
        var march = new LampertiMarch(process, origin, range);
        List<LampertiPiece> below = march.Run(direction: -1);
        List<LampertiPiece> above = march.Run(direction: 1);
        if (below.Count == 0 || above.Count == 0)
        {
            throw Require.Invalid($"the process is not smooth at its typicalPrice, {origin}");
        }

        below.Reverse();
        pieces = [.. below, .. above];
        originPiece = below.Count;
        edges = [.. below.Select(piece => piece.FarEnd), 0, .. above.Select(piece => piece.FarEnd)];
        edgePrices = [.. edges.Select(Price)];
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

    public PriceRange Prices => new(Math.BitIncrement(edgePrices[0]), Math.BitDecrement(edgePrices[^1]));

    /// <summary>The distance to the nearer end of the table; not positive outside it.</summary>
    public double Room(double position) => Math.Min(position - edges[0], edges[^1] - position);

    public double Price(double position) => Evaluate(position, Group.Change)[PriceLane];

    /// <summary>σ at a price that the table covers.</summary>
    public double Scale(double price) => Evaluate(Position(price), Group.Change)[ScaleLane];

    /// <summary>ξ at a price that the table covers, by Newton's method within its piece.</summary>
    public double Position(double price)
    {
        int piece = Walk(edgePrices, price);
        double share = (price - edgePrices[piece]) / (edgePrices[piece + 1] - edgePrices[piece]);
        double position = double.Lerp(edges[piece], edges[piece + 1], share);
        for (int pass = 0; pass < NewtonPasses; pass++)
        {
            Vector256<double> change = pieces[piece].At(position, Group.Change);
            position += (price - change[PriceLane]) / change[ScaleLane];
        }

        return position;
    }

    [MethodImpl(AggressiveInlining)]
    public Vector256<double> Evaluate(double position, Group group) => pieces[Walk(edges, position)].At(position, group);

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
}
