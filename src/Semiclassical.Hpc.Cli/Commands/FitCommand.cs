using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class FitCommand
{
    public static Command Create(Terminal terminal)
    {
        var target = new Option<string>("--output", "-o") { Description = "The problem file to write.", Required = true };
        Option<bool> json = Report.JsonOption();
        var command = new Command("fit", "Fit a model to price files and write a problem file.") { target, json };
        (PriceFlags prices, InvestorFlags investor) = (new(command), new(command));
        command.SetAction(parsed =>
        {
            OutputFiles.Check(prices.Paths(parsed), parsed.GetRequiredValue(target));
            (Utility utility, double horizon, double rate, double wealth, Limits? limits) = investor.Read(parsed);
            PriceHistory history = prices.Load(parsed, terminal.Interrupt);
            var warnings = new List<string>();
            ModelFit fit;
            try
            {
                fit = new ModelFit(history.Series, prices.Fit(parsed), warnings);
            }
            finally
            {
                Report.Warn(parsed, warnings);
            }

            var problem = new Problem(fit.Model, utility, horizon, new MarketState(0, fit.LastPrices, wealth), rate) { Limits = limits };
            terminal.Interrupt.ThrowIfCancellationRequested();
            OutputFiles.Write((parsed.GetRequiredValue(target), problem.ToJson()));
            JsonObject result = Describe(fit, history, warnings);
            Report.Print(parsed, json, result, output => PrintTables(output, fit, result));
        });
        return command;
    }

    private static JsonObject Describe(ModelFit fit, PriceHistory history, List<string> warnings)
    {
        int used = fit.Shared[0].Dates.Length;
        var result = new JsonObject
        {
            ["assets"] = new JsonArray(fit.Linear is null ? [.. fit.Assets.Select(Describe)] : [.. fit.Series.Select((_, i) => Describe(fit, i))]),
            ["sharedRows"] = used,
            ["incompleteRows"] = fit.Series.All(one => one.Dates.Length == used) ? 0 : fit.Series.SelectMany(one => one.Dates).Distinct().Count() - used,
            ["pricesOutsideWindow"] = history.OutsideWindow,
            ["sharedReturns"] = fit.Sampling.Starts.Length,
            ["gaps"] = fit.Sampling.Gaps.Length,
            ["interval"] = fit.Sampling.Name,
            ["stepsPerYear"] = 1 / fit.Sampling.Years,
            ["firstDate"] = fit.Shared[0].Dates[0].ToString("s", CultureInfo.InvariantCulture),
            ["lastDate"] = fit.LastDate.ToString("s", CultureInfo.InvariantCulture),
            ["shrinkage"] = fit.Shrinkage,
            ["warnings"] = Report.Texts([.. history.Warnings, .. warnings]),
        };
        if (fit.Linear is { } linear)
        {
            result["rank"] = linear.Regression.Rank;
            result["traceStatistics"] = ProblemWriter.List(linear.Regression.TraceStatistics);
            result["criticalValues"] = ProblemWriter.List(linear.Regression.CriticalValues);
            result["relations"] = new JsonArray([.. linear.Relations.Select(ProblemWriter.List)]);
            result["halfLives"] = new JsonArray([.. linear.HalfLives.Select(Report.Finite)]);
            result["reversionStandardErrors"] = ProblemWriter.Square(fit.Model.Count, linear.ReversionErrors.At);
        }

        return result;
    }

    private static JsonObject Describe(AssetFit fit)
    {
        JsonObject asset = ProblemWriter.Describe(fit.Asset);
        asset["standardErrors"] = new JsonObject(fit.Step.StandardErrors(fit.Sampling.Years).Select(error => KeyValuePair.Create(error.Key, Report.Finite(error.Value))));
        if (fit.Process.Reverts)
        {
            (asset["halfLife"], asset["unitRootStatistic"]) = (Math.Log(2) / fit.Process.Speed, fit.Step.UnitRootStatistic);
        }

        (asset["returns"], asset["gaps"]) = (fit.Sampling.Starts.Length, fit.Sampling.Gaps.Length);
        return asset;
    }

    private static JsonObject Describe(ModelFit fit, int asset)
    {
        double volatility = Math.Sqrt(fit.Linear!.Model.Covariance(asset, asset)), reversion = fit.Linear.Model.Reversion(asset, asset);
        return new()
        {
            ["name"] = fit.Series[asset].Name,
            ["ownReversion"] = reversion,
            ["volatility"] = volatility,
            ["standardErrors"] = new JsonObject { ["ownReversion"] = fit.Linear.ReversionErrors[asset, asset], ["volatility"] = volatility / Math.Sqrt(2 * fit.Sampling.Starts.Length) },
        };
    }

    private static void PrintTables(TextWriter output, ModelFit fit, JsonObject result)
    {
        JsonObject WithErrors(JsonNode? asset) => new(asset!.AsObject().Select(entry => KeyValuePair.Create(
            entry.Key == "halfLife" ? "half-life, years" : entry.Key,
            entry.Value is JsonValue value && asset["standardErrors"]![entry.Key] is { } error ? $"{(double)value:G5} ± {(double)error:G3}" : entry.Value?.DeepClone())));
        Report.Table(output, [.. result["assets"]!.AsArray().Select(WithErrors)]);
        if (fit.Linear is not { Regression: var test } linear)
        {
            return;
        }

        Report.Table(output, ["rank at most", "trace statistic", "1% critical value"], test.TraceStatistics.Take(test.Rank + 1).Select((value, r) => new[] { $"{r}", $"{value:F2}", $"{test.CriticalValues[r]:F2}" }));
        if (test.Rank > 0)
        {
            Report.Table(output, ["relation", .. fit.Model.AssetNames], linear.Relations.Select((weights, r) => (string[])[$"{r + 1}", .. weights.Select(weight => $"{weight:F4}")]));
            output.WriteLine($"{"half-lives, years",-22}{string.Join(", ", linear.HalfLives.Select(years => $"{years:G3}"))}");
        }
    }
}
