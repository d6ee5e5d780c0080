namespace Semiclassical.Hpc.Research;

/// <summary>What became of one account.</summary>
/// <param name="History">Its state at each close. After a ruin it holds nothing, and its wealth stands still.</param>
/// <param name="Assets">Its profit and costs in each asset that is not a signal.</param>
internal sealed record AccountResult(
    string Name, IReadOnlyList<Snapshot> History, DateTime? RuinedOn, Performance Performance, IReadOnlyList<AssetLedger> Assets)
{
    public static AccountResult Of(Account account, Market market, double rate) =>
        new(account.Name, account.History, account.RuinedOn, new Performance(account, market, rate), [.. account.Ledgers]);
}

/// <summary>All that a backtest found.</summary>
internal sealed class BacktestResult
{
    /// <param name="benchmarkObstacle">Why equal weights had to stay in cash, if they ever did.</param>
    public BacktestResult(
        BacktestOptions options, Market market, Journal journal, AccountResult[] accounts, Verdict verdict, string? benchmarkObstacle)
    {
        Options = options;
        Market = market;
        Journal = journal;
        Accounts = accounts;
        Verdict = verdict;
        Warnings = [.. BacktestWarnings.OfResults(this, benchmarkObstacle)];
        PriceWarnings = BacktestWarnings.OfPrices(this);
    }

    public BacktestOptions Options { get; }

    public Market Market { get; }

    public Journal Journal { get; }

    /// <summary>Dynamic, myopic, equal weights and recommended, which is the order of the JSON and the CSV.</summary>
    public IReadOnlyList<AccountResult> Accounts { get; }

    public AccountResult Recommended => Accounts[^1];

    /// <summary>The order for people to read them in.</summary>
    public IReadOnlyList<AccountResult> RecommendedFirst => [Recommended, .. Accounts.SkipLast(1)];

    public Verdict Verdict { get; }

    /// <summary>Reasons to doubt the results, the gravest first.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Faults in the prices, found with hindsight. They change no decision.</summary>
    public IReadOnlyList<string> PriceWarnings { get; }
}
