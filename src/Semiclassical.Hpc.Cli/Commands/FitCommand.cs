using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class FitCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("PRICES") { Description = "Price files, joined by date.", Arity = ArgumentArity.OneOrMore };
        var model = new Option<string>("--model") { Description = "lognormal, ornstein-uhlenbeck, exponential-ou, cir, cev or ckls.", Required = true };
        var assets = new Option<string>("--assets") { Description = "The assets to keep, separated by commas." };
        var gamma = new Option<double>("--gamma") { Description = "Relative risk aversion.", DefaultValueFactory = _ => 5 };
        var horizon = new Option<double>("--horizon") { Description = "The horizon in years.", DefaultValueFactory = _ => 1 };
        var rate = new Option<double>("--rate") { Description = "The cash rate; 0 by default." };
        var wealth = new Option<double>("--wealth") { Description = "The wealth to invest.", DefaultValueFactory = _ => 1e6 };
        var dateOrder = new Option<string>("--date-order") { Description = "auto, day-first or month-first.", DefaultValueFactory = _ => "auto" };
        var target = new Option<string>("--output", "-o") { Description = "The problem file to write.", Required = true };
        Option<bool> json = Report.JsonOption();
        var command = new Command("fit", "Fit a model to price files and write a problem file.") { files, model, assets, gamma, horizon, rate, wealth, dateOrder, target, json };
        command.SetAction(parsed =>
        {
            ProcessKind kind = Spelling.Parse<ProcessKind>(parsed.GetRequiredValue(model), "--model");
            string[] paths = parsed.GetRequiredValue(files), wanted = parsed.GetValue(assets)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
            string destination = Path.GetFullPath(parsed.GetRequiredValue(target));
            if (paths.Any(path => Path.GetFullPath(path) == destination))
            {
                throw new InvalidProblemException("--output would overwrite a price file");
            }

            var fit = ModelFit.Estimate(ReadSeries(paths, wanted, Spelling.Parse<DateOrder>(parsed.GetRequiredValue(dateOrder), "--date-order")), kind);
            var state = new MarketState(0, fit.LastPrices, parsed.GetValue(wealth));
            WriteWhole(destination, new Problem(fit.Model, Utility.Crra(parsed.GetValue(gamma)), parsed.GetValue(horizon), state, parsed.GetValue(rate)).ToJson());
            Print(parsed, fit, json);
        });
        return command;
    }

    private static List<PriceSeries> ReadSeries(string[] paths, string[] wanted, DateOrder order)
    {
        List<PriceSeries> series = [.. paths.SelectMany(path => PriceFile.Read(path, wanted, order))];
        string? absent = wanted.Except(series.Select(one => one.Name)).FirstOrDefault();
        return absent is not null ? throw new InvalidProblemException($"--assets: no file has a column for '{absent}'")
            : series.Count is 0 or > Capacity.Assets ? throw new InvalidProblemException($"the files hold {series.Count} price columns; from 1 to {Capacity.Assets} can be fitted")
            : [.. series.OrderBy(one => Array.IndexOf(wanted, one.Name))];
    }

    private static void WriteWhole(string path, string text)
    {
        string draft = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            File.WriteAllText(draft, text);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw new IOException($"--output: {fault.Message.Replace(draft, path)}", fault);
        }
    }

    private static void Print(ParseResult parsed, ModelFit fit, Option<bool> json)
    {
        Report.Warn(parsed, fit.Warnings);
        JsonObject[] assets = [.. fit.Model.Assets.Select(ProblemWriter.Describe)];
        var result = new JsonObject
        {
            ["assets"] = new JsonArray(assets),
            ["sharedReturns"] = fit.Shared.Starts.Length,
            ["stepsPerYear"] = 1 / fit.Shared.Years,
            ["lastDate"] = fit.LastDate.ToString("s", CultureInfo.InvariantCulture),
        };
        Report.Print(parsed, json, result, output => Report.Table(output, assets));
    }
}
