using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class BacktestCommand
{
    // Of the faults in the prices, and of the events. The report has them all.
    private const int MostShown = 10;

    public static Command Create(Terminal terminal)
    {
        var target = new Option<string>("--output", "-o")
        {
            Description = "The report to write. The CSV goes beside it, under the same name.",
            DefaultValueFactory = _ => "backtest.html",
        };
        Option<bool> json = Report.JsonOption();
        var command = new Command("backtest", "Walk forward through price files, and judge what the model promised.") { target, json };
        var prices = new PriceFlags(command);
        var flags = new BacktestFlags(command);
        command.SetAction(parsed =>
        {
            (string page, string table) = Targets(parsed.GetRequiredValue(target), prices.Paths(parsed));
            BacktestOptions options = flags.Read(parsed, prices.Fit(parsed));
            PriceHistory history = prices.Load(parsed, terminal.Interrupt);
            BacktestResult result = terminal.Track("backtest", progress => Backtest.Run(history.Series, options, progress, terminal.Interrupt));
            Report.Warn(parsed, result.Warnings);
            WarnOfSome(parsed, result.PriceWarnings, "faults in the prices");
            WarnOfSome(parsed, [.. result.Journal.Events.Select(entry => entry.ToString())], "events");
            if (result.Journal.Fits.Count == 0)
            {
                return Report.Finish(parsed, result.Journal.Refits > 0 ? "every refit failed" : "no asset's price moved enough to be fitted");
            }

            (string, string)[] files = [(page, BacktestFiles.Html(result)), (table, BacktestFiles.Csv(result))];
            terminal.Interrupt.ThrowIfCancellationRequested();
            OutputFiles.Write(files);

            TextWriter output = parsed.InvocationConfiguration.Output;
            if (parsed.GetValue(json))
            {
                output.WriteLine(BacktestJson.Describe(result, page, table).ToJsonString());
            }
            else
            {
                BacktestTables.Print(output, result, page, table);
            }

            return Application.Done;
        });
        return command;
    }

    private static void WarnOfSome(ParseResult parsed, IReadOnlyList<string> texts, string kind)
    {
        Report.Warn(parsed, texts.Take(MostShown));
        Report.Warn(parsed, texts.Count > MostShown ? [$"and {texts.Count - MostShown} more {kind}"] : []);
    }

    private static (string Page, string Table) Targets(string named, string[] inputs)
    {
        string stem = Path.GetExtension(named) is ".html" or ".csv" ? Path.ChangeExtension(named, null) : named;
        string[] targets = [$"{stem}.html", $"{stem}.csv"];
        OutputFiles.Check(inputs, targets);
        foreach (string unnamed in targets.Where(target => target != named))
        {
            OutputFiles.CheckUnnamed(unnamed);
        }

        return (targets[0], targets[1]);
    }
}
