using Semiclassical.Hpc.Methods;

namespace Semiclassical.Hpc.Policies;

/// <summary>Reasons to doubt holdings that met their tolerance, each with what to do about it.</summary>
internal static class ResultWarnings
{
    private const double DoubtfulExpansion = 0.01;
    private const double MisleadingLoss = 0.25;

    /// <summary>None where an accuracy was asked for, since the holdings were then checked.</summary>
    public static IEnumerable<string> OfExpansion(SolveSummary summary)
    {
        if (summary is not { OptimumMethod: OptimumMethod.None, ExpansionError: > DoubtfulExpansion and var error })
        {
            yield break;
        }

        string distance = error < 1 ? $"about {100 * error:F0}%" : "far";
        yield return $"the expansion may leave these holdings {distance} from the true optimum; "
            + "correct them with --accuracy 0.005 (solver.accuracy in the file), or check them with semiclassical audit";

        if (summary.Model is SeparableModel model && model.Assets[summary.LeastCertainAsset] is var asset && DomainEdge.CanReachZero(asset.Process))
        {
            yield return $"most of that doubt comes from asset '{asset.Name}', whose price can reach zero in this model";
        }
    }

    public static IEnumerable<string> OfTrade(TradeResult trade, string[] withoutVolume)
    {
        if (trade.Broken.Count > 0)
        {
            yield return $"frozen assets or the caps on this trade leave limits broken: {ResultText.ListBriefly(trade.Broken)}; it goes as far toward them as it may";
        }

        if (trade.NoLotsFit)
        {
            yield return "nothing is traded, since no trade in whole lots and of the least size was found within the limits; widen them, or use smaller lots";
        }

        if (withoutVolume.Length > 0)
        {
            yield return $"no volume is given for {ResultText.ListBriefly(withoutVolume)}, so these orders are sized as if they had no price impact";
        }
    }

    public static IEnumerable<string> OfOutlook(bool isLeftOut)
    {
        if (isLeftOut)
        {
            yield return "these holdings leave out the forecasts and the benchmark, and a volatility limit that is measured from it; use trade";
        }
    }

    public static IEnumerable<string> OfLimits(double? lostToLimits)
    {
        if (lostToLimits > MisleadingLoss)
        {
            yield return $"the limits give up {100 * lostToLimits:F0}% of the gain, so the value and the hedge, which assume none, mislead; "
                + "use trade, which cuts the hedge to suit the limits";
        }
    }
}
