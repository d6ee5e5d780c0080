namespace Semiclassical.Hpc.Research;

/// <summary>The definitions of the options that only a backtest has, and all of its tables together.</summary>
internal sealed class BacktestDefinitions : Definitions<BacktestOptions>
{
    public static OptionTable<BacktestOptions> Table { get; } = new("Backtest", new(),
    [
        Define("window", "--window", Forms.Count,
            "The rows that each fit uses.",
            backtest => backtest.Window, (backtest, rows) => backtest with { Window = rows }),

        Define("refit", "--refit", Forms.Count,
            "The rows between fits.",
            backtest => backtest.Refit, (backtest, rows) => backtest with { Refit = rows }),

        Define("rebalance", "--rebalance", Forms.Count,
            "The rows between trades, but for the recommended account, which decides on every row.",
            backtest => backtest.Rebalance, (backtest, rows) => backtest with { Rebalance = rows }),

        Define("delay", "--delay", Forms.Count,
            "The rows from a decision to its trade.",
            backtest => backtest.Delay, (backtest, rows) => backtest with { Delay = rows }),

        Define("delistingPayout", "--delisting-payout", Forms.ShareByAsset,
            "What an asset that never trades again is closed out at, as a share of its last price.",
            backtest => (ByAsset)backtest.DelistingPayout,
            (backtest, shares) => backtest with { DelistingPayout = new(shares.Named, shares.Others ?? 1) }),
    ]);

    public static IReadOnlyList<OptionTable> Tables { get; } = [.. FitDefinitions.Tables, Table];

    /// <summary>The options of each fit. An asset that is given no cost has the default one.</summary>
    public static FitOptions ReadFit(Field root, IReadOnlySet<string>? assets = null) =>
        FitDefinitions.Read(root, assets, new Costs { Proportional = BacktestOptions.DefaultCost });
}
