namespace Semiclassical.Hpc.Research;

/// <summary>The definitions of the options that only a backtest has, and all of its tables together.</summary>
internal sealed class BacktestDefinitions : Definitions<BacktestOptions>
{
    public static OptionTable<BacktestOptions> Table { get; } = new("Backtest", new(),
    [
        Define("window", "--window", new CountOrWordForm("all", BacktestOptions.AllRows),
            "The rows that each fit uses, or all for every earlier row.",
            backtest => backtest.Window, (backtest, rows) => backtest with { Window = rows }),

        Define("minHistory", "--min-history", Forms.Count.OrAuto(),
            "The rows that an asset needs to enter: a window, or with factors a quarter of one. With --window all, 252 stand for the window.",
            backtest => backtest.MinHistory, (backtest, rows) => backtest with { MinHistory = rows }),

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

    public static IReadOnlyList<OptionTable> Tables { get; } = [.. FitDefinitions.SharedTables, Table, DeskDefinitions.Table];

    /// <summary>The backtest's own options, with the tables that they name.</summary>
    /// <param name="given">Tables that are in memory, by the names that stand in place of their paths.</param>
    public static BacktestOptions Read(Field root, IReadOnlyDictionary<string, AssetTable>? given, CancellationToken cancellation)
    {
        ReadOptions reading = ReadDefinitions.Table.Change(null, root);
        AssetTable Load(string source) => given?.GetValueOrDefault(source) ?? AssetTable.Load(source, reading, cancellation);
        return DeskDefinitions.AddTo(Table.Change(null, root), root, Load);
    }

    /// <summary>The options of each fit. An asset that is given no cost has the default one.</summary>
    public static FitOptions ReadFit(Field root, IReadOnlySet<string>? assets = null) =>
        FitDefinitions.Read(root, assets, new Costs { Proportional = BacktestOptions.DefaultCost });
}
