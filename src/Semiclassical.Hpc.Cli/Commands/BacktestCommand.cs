using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class BacktestCommand
{
    // On the terminal. The report has them all.
    private const int MostWarnings = 20;
    private const int MostEvents = 10;

    public static Command Create(Terminal terminal)
    {
        var target = new Option<string>("--output", "-o")
        {
            Description = "The report to write. The CSV goes beside it, under the same name.",
            DefaultValueFactory = _ => "backtest.html",
        };
        Option<bool> json = Report.JsonOption();
        var command = new Command("backtest", "Walk forward through price files, and judge what the model promised.") { target, json };
        var prices = new PriceFlags(command, BacktestDefinitions.Tables);
        command.SetAction(parsed =>
        {
            (string page, string table) = Targets(parsed.GetRequiredValue(target), prices.Inputs(parsed));
            FitOptions fit = BacktestDefinitions.ReadFit(parsed.Options());
            BacktestOptions options = BacktestDefinitions.Read(parsed.Options(), given: null, terminal.Interrupt);
            PriceHistory history = prices.Load(parsed, terminal.Interrupt);
            BacktestResult result = terminal.Track(
                "backtest", progress => history.Backtest(fit, options with { Progress = progress }, terminal.Interrupt));
            Report.Warn(parsed, Report.Some(result.Warnings, MostWarnings, "warnings"));
            Report.Note(parsed, Report.Some(result.Events, MostEvents, "events"));
            if (result.Reason is { } reason)
            {
                return Report.Finish(parsed, reason);
            }

            (string, string)[] files = [(page, result.ToHtml()), (table, result.ToCsv())];
            terminal.Interrupt.ThrowIfCancellationRequested();
            OutputFiles.Write(files);
            Report.PrintWithFiles(parsed, json, result.ToJson, result.ToString, ("report", page), ("csv", table));
            return Application.Done;
        });
        return command;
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
