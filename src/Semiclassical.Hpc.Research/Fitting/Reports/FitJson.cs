using System.Globalization;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>A fit's report as one JSON object.</summary>
internal static class FitJson
{
    public static JsonObject Describe(ModelFit fit, Appetite appetite, long pricesOutsideWindow, IEnumerable<string> warnings)
    {
        PricePanel panel = fit.Panel;
        var result = new JsonObject
        {
            ["assets"] = new JsonArray([.. Enumerable.Range(0, panel.Count).Select(asset => DescribeAsset(fit, asset))]),
            ["estimator"] = Spelling.Of(fit.Options.Estimator),
            ["promisedSharpeRatio"] = JsonNodes.Finite(fit.PromisedSharpeRatio),
            ["grossExposure"] = JsonNodes.Finite(appetite.GrossExposure),
            ["volatility"] = JsonNodes.Finite(appetite.Volatility),
            ["sharedRows"] = panel.CompleteRows,
            ["incompleteRows"] = panel.IncompleteRows,
            ["pricesOutsideWindow"] = pricesOutsideWindow,
            ["sharedReturns"] = panel.Sampling.Starts.Length,
            ["gaps"] = panel.Sampling.Gaps.Length,
            ["interval"] = panel.Sampling.Name,
            ["stepsPerYear"] = 1 / panel.Sampling.Years,
            ["firstDate"] = Stamp(panel.Dates[0]),
            ["lastDate"] = Stamp(panel.Dates[^1]),
            ["shrinkage"] = fit.Shrinkage,
            ["faults"] = new JsonArray([.. fit.Faults.Select(Describe)]),
            ["warnings"] = JsonNodes.Texts(warnings),
        };
        if (fit.Factors is { } factors)
        {
            result["factors"] = factors.Count;
            result["explainedByFactors"] = fit.ExplainedByFactors;
        }

        if (fit.Linear is { } linear)
        {
            AddRelations(result, linear, isGrouped: fit.Options.Groups.Count > 0);
        }

        if (fit.Linear?.Signals is { } signals)
        {
            result["signals"] = new JsonArray([.. signals.Processes.Select(Describe)]);
            result["slopes"] = new JsonArray([.. signals.Slopes.Select(slope => Describe(slope, panel))]);
        }

        return result;
    }

    private static string Stamp(DateTime date) => date.ToString("s", CultureInfo.InvariantCulture);

    private static JsonObject Describe(PriceFault fault) =>
        new() { ["asset"] = fault.Asset, ["kind"] = Spelling.Of(fault.Kind), ["from"] = Stamp(fault.From), ["to"] = Stamp(fault.To) };

    private static JsonObject DescribeAsset(ModelFit fit, int index)
    {
        JsonObject asset = fit.Linear is { } linear ? Describe(linear, index) : Describe(fit.Assets[index]);
        asset["yield"] = fit.Panel.Yields[index];
        if (fit.Factors is { } factors)
        {
            asset["specificShare"] = factors.SpecificShare(index);
        }

        if (fit.Panel.Assets[index].Series.Field is { } field)
        {
            asset["priceColumn"] = field;
        }

        return asset;
    }

    private static JsonObject Describe(AssetFit fit)
    {
        var asset = new JsonObject { ["name"] = fit.Prices.Name, ["process"] = Spelling.Of(fit.Process.Kind) };
        var errors = new JsonObject();
        var intervals = new JsonObject();
        foreach (Estimate estimate in fit.Estimates)
        {
            asset[estimate.Key] = estimate.Value;
            errors[estimate.Key] = JsonNodes.Finite(estimate.StandardError);
            if (estimate.Interval is { } interval)
            {
                intervals[estimate.Key] = JsonNodes.Numbers([interval.Low, interval.High]);
            }
        }

        asset["standardErrors"] = errors;
        if (intervals.Count > 0)
        {
            asset["intervals"] = intervals;
        }

        if (fit.ReversionProbability is { } probability)
        {
            asset["reversionProbability"] = probability;
        }

        if (fit.Step.SeeksReversion)
        {
            asset["halfLife"] = JsonNodes.Finite(fit.HalfLife);
            asset["unitRootStatistic"] = JsonNodes.Finite(fit.Step.UnitRootStatistic);
        }

        asset["returns"] = fit.Prices.Sampling.Starts.Length;
        asset["gaps"] = fit.Prices.Sampling.Gaps.Length;
        return asset;
    }

    private static JsonObject Describe(LinearFit fit, int asset) => new()
    {
        ["name"] = fit.Model.AssetNames[asset],
        ["ownReversion"] = fit.Model.Reversion(asset, asset),
        ["volatility"] = fit.Volatilities[asset],
        ["standardErrors"] =
            new JsonObject { ["ownReversion"] = fit.ReversionErrors[asset, asset], ["volatility"] = fit.VolatilityError(asset) },
    };

    private static JsonObject Describe(SignalProcess signal) => new()
    {
        ["name"] = signal.Name,
        ["speed"] = signal.Speed,
        ["level"] = JsonNodes.Finite(signal.Level),
        ["volatility"] = signal.Volatility,
        ["halfLife"] = JsonNodes.Finite(signal.HalfLife),
    };

    private static JsonObject Describe(Slope slope, PricePanel panel)
    {
        var described = new JsonObject
        {
            ["asset"] = panel.Assets[slope.Asset].Name,
            ["signal"] = panel.Signals[slope.Signal].Name,
            ["slope"] = slope.Estimate.Value,
            ["standardError"] = JsonNodes.Finite(slope.Estimate.StandardError),
        };
        if (slope.Estimate.Interval is { } interval)
        {
            described["interval"] = JsonNodes.Numbers([interval.Low, interval.High]);
            described["probability"] = slope.Probability;
        }

        return described;
    }

    private static void AddRelations(JsonObject result, LinearFit fit, bool isGrouped)
    {
        result["rank"] = fit.Relations.Count;
        result["lags"] = JsonNodes.Numbers(fit.Groups.Select(group => (double)group.LagCount));
        result["traceStatistics"] = JsonNodes.Numbers(fit.Groups.SelectMany(group => group.Test.TraceStatistics));
        result["criticalValues"] = JsonNodes.Numbers(fit.Groups.SelectMany(group => group.Test.CriticalValues));
        result["relations"] = new JsonArray([.. fit.Relations.Select(relation => JsonNodes.Numbers(relation.PlainWeights))]);
        result["relationShares"] = JsonNodes.Numbers(fit.Relations.Select(relation => relation.Share));
        result["halfLives"] = JsonNodes.Numbers(fit.HalfLives);
        result["reversionStandardErrors"] = new JsonArray([.. fit.ReversionErrors.EnumerateRows().Select(JsonNodes.Numbers)]);
        if (isGrouped)
        {
            result["groups"] = new JsonArray([.. fit.Groups.Select(group => Describe(group, fit.Model.AssetNames))]);
        }
    }

    private static JsonObject Describe(GroupFit group, IReadOnlyList<string> names) =>
        new() { ["assets"] = JsonNodes.Texts(group.Members.Select(asset => names[asset])), ["rank"] = group.Relations.Count };
}
