namespace Semiclassical.Hpc.Research;

/// <summary>Walks forward through prices, row by row: the model is refitted on earlier rows, and four accounts trade at the close.</summary>
internal static class Backtest
{
    /// <param name="progress">Told the share of the rows that is done.</param>
    /// <exception cref="InvalidProblemException">The options are unusable, or the history is too short for them.</exception>
    public static BacktestResult Run(
        IReadOnlyList<PriceSeries> history, BacktestPlan options, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        options.Check(history);
        var market = new Market(history, options.Fit, options.DelistingPayout);
        RefuseReturns(market, options.Fit);
        int firstRow = FirstRow(market, options);
        var journal = new Journal(market);
        var refitter = new Refitter(market, options, journal, cancellation);
        var equalWeights = new EqualWeightStrategy(market, options, journal);
        var recommended = new RecommendedStrategy(market, options, journal);
        Strategy[] strategies =
        [
            new FrictionlessStrategy(isMyopic: false, market, options, journal),
            new FrictionlessStrategy(isMyopic: true, market, options, journal),
            equalWeights,
            recommended,
        ];

        for (int row = firstRow; row < market.Dates.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke((double)(row - firstRow) / (market.Dates.Length - firstRow));
            refitter.Advance(row, firstRow);
            var today = new Today(row, row - firstRow, refitter.Universe.Members, refitter.Book, cancellation);
            Array.ForEach(strategies, strategy => strategy.Advance(today));
        }

        StrategyResult[] accounts = Array.ConvertAll(strategies, strategy => new StrategyResult(strategy.Account, market, options.Rate));
        return new(options, market, journal, accounts, Verdict.Of(accounts[^1], recommended.Promises), equalWeights.FirstObstacle);
    }

    // A file of returns is refused as a fit refuses it. Leaving those columns out would backtest whatever else it holds.
    private static void RefuseReturns(Market market, FitOptions options)
    {
        static bool AreReturns(PriceSeries series) =>
            series.Prices.Length > Screening.FewestSteps && MistakenReturns.KindOf(series) != ReturnKind.None;
        PriceSeries[] suspects = [.. market.Traded.Select(asset => market.History[asset]).Where(AreReturns)];
        if (options.MendsPrices && 2 * suspects.Length >= market.Traded.Length)
        {
            Screening.Usable(suspects, options, warnings: []);
        }
    }

    // The first row with a whole window of some traded asset before it. There must be a later row to judge its trades by.
    private static int FirstRow(Market market, BacktestPlan options)
    {
        int longest = 0;
        for (int row = 0; row < market.Dates.Length; row++)
        {
            longest = market.Traded.Select(asset => market.RowsListed(row, asset)).Append(longest).Max();
            int rowsAfter = market.Dates.Length - 1 - row;
            if (longest > options.Window && rowsAfter > 0)
            {
                return options.Delay < rowsAfter
                    ? row
                    : throw new InvalidProblemException($"--delay is {options.Delay} rows, but only {rowsAfter} follow the first decision");
            }
        }

        throw new InvalidProblemException(
            $"--window is {options.Window} rows, but only {longest} dates on end have a price of every listed asset; "
            + "shorten it, or choose --assets");
    }
}
