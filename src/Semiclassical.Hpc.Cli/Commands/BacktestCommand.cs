using System.CommandLine;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class BacktestCommand
{
    private const int MostEventsShown = 10;

    public static Command Create(Terminal terminal)
    {
        var window = new Option<int>("--window") { Description = "The rows that each fit uses.", DefaultValueFactory = _ => 252 };
        var refit = new Option<int>("--refit") { Description = "The rows between fits.", DefaultValueFactory = _ => 21 };
        var rebalance = new Option<int>("--rebalance") { Description = "The rows between trades.", DefaultValueFactory = _ => 5 };
        var cost = new Option<double>("--cost") { Description = "The cost of a trade, as a share of its value.", DefaultValueFactory = _ => 0.0005 };
        var target = new Option<string>("--output", "-o") { Description = "The report to write. The CSV goes beside it, under the same name.", DefaultValueFactory = _ => "backtest.html" };
        Option<bool> json = Report.JsonOption();
        var command = new Command("backtest", "Walk forward through price files, beside the myopic policy and equal weights.") { window, refit, rebalance, cost, target, json };
        (PriceFlags prices, InvestorFlags investor) = (new(command), new(command));
        command.SetAction(parsed =>
        {
            (string page, string table) = Targets(parsed.GetRequiredValue(target), prices.Paths(parsed));
            (Utility utility, double horizon, double rate, double wealth, Limits? limits) = investor.Read(parsed);
            var options = new BacktestOptions(prices.Fit(parsed), utility, horizon, rate, wealth, limits, parsed.GetValue(window), parsed.GetValue(refit), parsed.GetValue(rebalance), parsed.GetValue(cost));
            PriceHistory history = prices.Load(parsed, terminal.Interrupt);
            Backtest backtest = terminal.Track("backtest", progress => new Backtest(history.Series, options, progress, terminal.Interrupt));
            string[] events = [.. backtest.Events];
            Report.Warn(parsed, [.. backtest.Warnings, .. events.Take(MostEventsShown)]);
            if (backtest.FailedRefits == backtest.Refits)
            {
                return Report.Finish(parsed, "every refit failed");
            }

            OutputFiles.Write((page, BacktestFiles.Html(backtest)), (table, BacktestFiles.Csv(backtest)));
            Report.Warn(parsed, events.Length > MostEventsShown ? [$"{events.Length - MostEventsShown} more events are in the report"] : []);
            JsonObject[] strategies = [.. backtest.Accounts.Select(account => Describe(account, rate))];
            var result = new JsonObject
            {
                ["strategies"] = new JsonArray(strategies),
                ["events"] = Report.Texts(events),
                ["refits"] = backtest.Refits,
                ["failedRefits"] = backtest.FailedRefits,
                ["failedSolves"] = backtest.FailedSolves,
                ["report"] = page,
                ["csv"] = table,
            };
            Report.Print(parsed, json, result, output => Report.Table(output, strategies, digits: 4));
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

    private static JsonObject Describe(Account account, double rate) => new(
    [
        new("name", account.Name),
        .. Performance.Of(account, rate).Select(figure => KeyValuePair.Create(figure.Key, Report.Finite(figure.Value))),
        new("ruinedOn", account.RuinedOn is { } date ? Wording.Date(date) : null),
    ]);
}
