namespace Semiclassical.Hpc.Research;

/// <summary>Walks forward through prices, row by row: the model is refitted on earlier rows, and four accounts trade at the close.</summary>
internal sealed class Backtest
{
    // Capacity is measured at this many powers of ten, up to about the money that all the assets trade in a day.
    private const int CapacityPoints = 5;

    // The rows of prices that tell a leap from a usual move.
    private const int RowsCompared = 32;

    private readonly Refitter refitter;
    private readonly ForecastDesk desk;
    private readonly CancellationToken cancellation;

    /// <exception cref="InvalidProblemException">The options are unusable, or the history is too short for them.</exception>
    public Backtest(IReadOnlyList<PriceSeries> history, BacktestPlan options, CancellationToken cancellation = default)
    {
        options.Check(history);
        this.cancellation = cancellation;
        Options = options;
        Market = new(history, options.Fit, options.DelistingPayout);
        RefuseReturns();
        FirstRow = FindFirstRow();
        Venue = new(Market, options);
        Journal = new(Market);
        refitter = new(Market, options, Journal, cancellation);
        desk = new(Market, options);
        ForecastRecord = new(desk, Market, options);

        EqualWeights = new(Venue, options, Journal);
        Recommended = new(Venue, options, Journal);
        Strategies =
        [
            new FrictionlessStrategy(isMyopic: false, Venue, options, Journal),
            new FrictionlessStrategy(isMyopic: true, Venue, options, Journal),
            EqualWeights,
            Recommended,
        ];
        OtherSizes = [.. OtherWealths().Select(wealth => new RecommendedStrategy(Venue, options with { Wealth = wealth }, new Journal(Market)))];
    }

    public BacktestPlan Options { get; }

    public Market Market { get; }

    public Venue Venue { get; }

    public Journal Journal { get; }

    /// <summary>The first row with a whole window of some traded asset before it.</summary>
    public int FirstRow { get; }

    public Strategy[] Strategies { get; }

    public EqualWeightStrategy EqualWeights { get; }

    public RecommendedStrategy Recommended { get; }

    /// <summary>The recommended strategy from other wealths, which measure its capacity. Their events are not kept.</summary>
    public RecommendedStrategy[] OtherSizes { get; }

    public ForecastRecord ForecastRecord { get; }

    public IEnumerable<KnownValues> Tables => desk.Sources.Select(source => source.Known).Append(Venue.Liquidity.Known).OfType<KnownValues>();

    /// <inheritdoc cref="Walk"/>
    public static BacktestResult Run(
        IReadOnlyList<PriceSeries> history, BacktestPlan options, Action<double>? progress = null, CancellationToken cancellation = default) =>
        new Backtest(history, options, cancellation).Walk(progress);

    /// <param name="progress">Told the share of the rows that is done.</param>
    /// <param name="rivals">Further strategies to take along, which are not in the result.</param>
    public BacktestResult Walk(Action<double>? progress, params Strategy[] rivals)
    {
        Strategy[] all = [.. Strategies, .. OtherSizes, .. rivals];
        for (int row = FirstRow; row < Market.Dates.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke((double)(row - FirstRow) / (Market.Dates.Length - FirstRow));
            refitter.Advance(row, FirstRow);
            desk.Advance(row, refitter.Book);
            Venue.Advance(row, refitter.Book);
            HashSet<int> members = [.. refitter.Universe.Members];
            var today = new Today(row, row - FirstRow, members, refitter.Book, desk.Returns, desk.InForce, Leaps(row, members), cancellation);
            Array.ForEach(all, strategy => strategy.Advance(today));
            ForecastRecord.Advance(today, Recommended.Bets);
        }

        return new(this);
    }

    // A file of returns is refused as a fit refuses it. Leaving those columns out would backtest whatever else it holds.
    private void RefuseReturns()
    {
        static bool AreReturns(PriceSeries series) =>
            series.Prices.Length > Screening.FewestSteps && MistakenReturns.KindOf(series) != ReturnKind.None;
        PriceSeries[] suspects = [.. Market.Traded.Select(asset => Market.History[asset]).Where(AreReturns)];
        if (Options.Fit.MendsPrices && 2 * suspects.Length >= Market.Traded.Length)
        {
            Screening.Usable(suspects, Options.Fit, warnings: []);
        }
    }

    // There must be a later row to judge its trades by.
    private int FindFirstRow()
    {
        int longest = 0;
        for (int row = 0; row < Market.Dates.Length; row++)
        {
            longest = Market.Traded.Select(asset => Market.RowsListed(row, asset)).Append(longest).Max();
            int rowsAfter = Market.Dates.Length - 1 - row;
            if (longest > Options.WarmUp && rowsAfter > 0)
            {
                return Options.Delay < rowsAfter
                    ? row
                    : throw new InvalidProblemException($"--delay is {Options.Delay} rows, but only {rowsAfter} follow the first decision");
            }
        }

        string option = Options.Window == Options.WarmUp ? "--window" : "--min-history";
        throw new InvalidProblemException(
            $"{option} is {Options.WarmUp} rows, but only {longest} dates on end have a price of every listed asset; "
            + "shorten it, or choose --assets");
    }

    private IEnumerable<double> OtherWealths()
    {
        double volume = Venue.Liquidity.UsualTotalVolume;
        IEnumerable<int> powers = volume > 0 ? Enumerable.Range((int)Math.Round(Math.Log10(volume)) + 1 - CapacityPoints, CapacityPoints) : [];
        return powers.Select(power => Math.Pow(10, power)).Where(wealth => wealth != Options.Wealth);
    }

    // A fall by the day's dividend is no leap.
    private int[] Leaps(int row, HashSet<int> members)
    {
        bool IsLeap(int asset)
        {
            double[] recent = Market.Path(asset, (row - Math.Min(RowsCompared, Options.RowsToEnter))..(row + 1));
            recent[^1] += Market.Income(row, asset);
            return BadPrints.IsLastUnconfirmed(recent);
        }

        return Options.Fit.MendsPrices ? [.. Market.Traded.Where(members.Contains).Where(IsLeap)] : [];
    }
}
