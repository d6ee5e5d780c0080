using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>A model does not say what happens once a price reaches the edge of its domain, so an answer that rests on that is none.</summary>
internal static class DomainEdge
{
    /// <summary>A price below this share of the level counts as zero.</summary>
    private const double Negligible = 1e-3;

    /// <summary>The failure that names the asset.</summary>
    public static Outcome Decides(Frame frame, int asset) => Outcome.Failed(
        EndsAtZero(frame, asset)
            ? "a price can reach zero, the edge of its domain, and that decides the answer"
            : "a price can reach the edge of its domain, and that decides the answer",
        asset);

    /// <summary>Whether a built-in process, left to itself, takes a positive price to zero: Feller's test.</summary>
    public static bool CanReachZero(PriceProcess process)
    {
        if (process is not StandardProcess { Elasticity: < 1 and not 0 } standard)
        {
            return false;
        }

        double push = standard.Speed * standard.Level;
        return standard.Elasticity == 0.5 ? 2 * push < standard.Volatility * standard.Volatility : standard.Elasticity < 0.5 || push == 0;
    }

    private static bool EndsAtZero(Frame frame, int asset)
    {
        double lower = frame.Domain(asset).Lower;
        return double.IsFinite(lower) && Math.Abs(frame.Price(asset, lower * (1 - 1e-12))) < Negligible * frame.Price(asset, 0);
    }
}
