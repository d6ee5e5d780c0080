namespace Semiclassical.Hpc.Research;

/// <summary>All that a backtest found. It is immutable.</summary>
public sealed class BacktestResult
{
    internal BacktestResult(
        BacktestPlan options, Market market, Journal journal, StrategyResult[] strategies, Verdict verdict, string? benchmarkObstacle)
    {
        Options = options;
        Market = market;
        Journal = journal;
        Strategies = strategies;
        Verdict = verdict;
        Dates = [.. Recommended.History.Select(close => close.Date)];
        Events = [.. journal.Events.Select(entry => entry.ToString())];
        ResultWarnings = [.. options.ReadWarnings, .. BacktestWarnings.OfResults(this, benchmarkObstacle)];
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

    /// <summary>Those of the <see cref="PriceHistory"/>, then reasons to doubt the results, and last the faults in the prices.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What happened along the way, each with its date: an asset's entry or exit, a failed refit, a ruin.</summary>
    public IReadOnlyList<string> Events { get; }

    internal BacktestPlan Options { get; }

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
