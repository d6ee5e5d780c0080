using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags that say when a backtest fits and trades.</summary>
internal sealed class BacktestFlags
{
    private static readonly BacktestOptions Defaults = new();

    private readonly Option<int> window = Rows("--window", "The rows that each fit uses.", Defaults.Window);
    private readonly Option<int> refit = Rows("--refit", "The rows between fits.", Defaults.Refit);
    private readonly Option<int> delay = Rows("--delay", "The rows from a decision to its trade.", Defaults.Delay);

    private readonly Option<int> rebalance =
        Rows("--rebalance", "The rows between trades, but for the recommended account, which decides on every row.", Defaults.Rebalance);

    public BacktestFlags(Command command) => Array.ForEach([window, refit, rebalance, delay], command.Add);

    public BacktestOptions Read(ParseResult parsed) => new()
    {
        Window = parsed.GetValue(window),
        Refit = parsed.GetValue(refit),
        Rebalance = parsed.GetValue(rebalance),
        Delay = parsed.GetValue(delay),
    };

    private static Option<int> Rows(string name, string description, int byDefault) =>
        new(name) { Description = description, DefaultValueFactory = _ => byDefault };
}
