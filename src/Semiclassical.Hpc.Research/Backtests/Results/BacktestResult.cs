namespace Semiclassical.Hpc.Research;

/// <summary>All that a backtest found. It is immutable.</summary>
public sealed class BacktestResult
{
    internal BacktestResult(Backtest run)
    {
        Options = run.Options;
        Market = run.Market;
        Journal = run.Journal;
        HasImpact = run.Venue.Liquidity.HasImpact;
        StrategyResult ResultOf(Strategy strategy) => new(strategy.Account, Market, Options.Rate, run.Venue.Benchmark);
        Strategies = Array.ConvertAll(run.Strategies, ResultOf);
        Verdict = Verdict.Of(Recommended, run.Recommended.Promises);
        Dates = [.. Recommended.History.Select(close => close.Date)];
        Forecasts = run.ForecastRecord.Results(Recommended.Performance.Years);
        BenchmarkWealth = run.Venue.Benchmark.IsGiven ? run.Venue.Benchmark.Wealths(run.FirstRow) : [];

        CapacityPoint PointOf(Strategy strategy)
        {
            Performance figures = ResultOf(strategy).Judged;
            return new(strategy.Account.OpeningWealth, figures.SharpeRatio, figures.ExcessReturn, figures.Volatility, figures.ImpactRate);
        }

        Capacity = HasImpact ? [.. run.OtherSizes.Append(run.Recommended).Select(PointOf).OrderBy(point => point.Wealth)] : [];
        Events = [.. Journal.Events.Select(entry => entry.ToString())];
        ResultWarnings =
        [
            .. Options.ReadWarnings,
            .. FitDefinitions.Warnings(Options.Fit),
            .. run.Tables.SelectMany(table => BacktestWarnings.OfTable(table, Market, run.FirstRow, !Options.Fit.MayLeaveOut)),
            .. BacktestWarnings.OfResults(this, run.EqualWeights.FirstObstacle),
        ];
        PriceWarnings = BacktestWarnings.OfPrices(this);
        Warnings = [.. ResultWarnings, .. PriceWarnings];
    }

    /// <summary>Why the results say nothing of the model, or null if any refit worked.</summary>
    public string? Reason => Journal switch
    {
        { Fits.Count: > 0 } => null,
        { Refits: > 0 } => "every refit failed",
        _ => "no asset's price moved enough to be fitted",
    };

    /// <summary>What the model promised for the recommended strategy, and what the record shows.</summary>
    public Verdict Verdict { get; }

    /// <summary>The rows traded on, from the first with a whole window before it.</summary>
    public IReadOnlyList<DateTime> Dates { get; }

    /// <summary>The names of the prices. A signal among them is never held.</summary>
    public IReadOnlyList<string> Assets => Market.Names;

    /// <summary>Those named <c>dynamic</c>, <c>myopic</c>, <c>equal weights</c> and <c>recommended</c>, in this order.</summary>
    public IReadOnlyList<StrategyResult> Strategies { get; }

    /// <summary>The strategy that trades by <c>Solver.Trade</c>, from what it holds and knowing the costs.</summary>
    public StrategyResult Recommended => Strategies[^1];

    /// <summary>One for each of <see cref="BacktestOptions.Forecasts"/>.</summary>
    public IReadOnlyList<ForecastResult> Forecasts { get; }

    /// <summary>What the opening wealth became in the benchmark, which pays no costs, on each of the dates. Empty if there is none.</summary>
    public IReadOnlyList<double> BenchmarkWealth { get; }

    /// <summary>The recommended account at its own wealth and at others, the smallest first. Empty unless there are volumes.</summary>
    public IReadOnlyList<CapacityPoint> Capacity { get; }

    /// <summary>Those of the <see cref="PriceHistory"/>, then reasons to doubt the results, and last the faults in the prices.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What happened along the way, each with its date: an asset's entry or exit, a failed refit, a ruin.</summary>
    public IReadOnlyList<string> Events { get; }

    internal BacktestPlan Options { get; }

    internal bool HasImpact { get; }

    internal Market Market { get; }

    internal Journal Journal { get; }

    /// <summary>The order for people to read them in.</summary>
    internal IReadOnlyList<StrategyResult> RecommendedFirst => [Recommended, .. Strategies.SkipLast(1)];

    /// <summary>Reasons to doubt the results, the gravest first.</summary>
    internal IReadOnlyList<string> ResultWarnings { get; }

    /// <summary>Faults in the prices, found with hindsight. They change no decision.</summary>
    internal IReadOnlyList<string> PriceWarnings { get; }

    /// <summary>What <c>semiclassical backtest --json</c> prints, but for the names of its files.</summary>
    public string ToJson() => BacktestJson.Describe(this).ToJsonString();

    /// <summary>A table with a row for each date and strategy.</summary>
    public string ToCsv() => BacktestFiles.Csv(this);

    /// <summary>The whole report with its charts, as one page that needs no other file.</summary>
    /// <exception cref="InvalidOperationException">There is a <see cref="Reason"/>.</exception>
    public string ToHtml() => Reason is null ? new BacktestPage(this).ToString() : throw new InvalidOperationException(Reason);

    /// <summary>The verdict and a table of the strategies, within 80 columns; or why there is no verdict.</summary>
    public override string ToString() => Reason ?? BacktestTables.Write(this);
}
