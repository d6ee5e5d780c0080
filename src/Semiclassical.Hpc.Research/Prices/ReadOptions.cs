namespace Semiclassical.Hpc.Research;

/// <summary>Which prices a <see cref="PriceHistory"/> keeps, and how it settles what a file leaves open.</summary>
public sealed record ReadOptions
{
    /// <summary>The assets to keep, in this order. If it is empty all are kept, and one that cannot be fitted is left out with a warning.</summary>
    public IReadOnlyList<string> Assets { get; init; } = [];

    /// <summary>Columns that forecast the others and are not traded. They are kept as well, and never read as returns.</summary>
    public IReadOnlyList<string> Signals { get; init; } = [];

    /// <summary>The first date to keep.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last date to keep.</summary>
    public DateOnly? To { get; init; }

    /// <summary>What the numbers are, if they are returns. They are compounded from a price of 100.</summary>
    public ReturnKind Returns { get; init; }

    /// <summary>The exchange rates to replace by their reciprocals; "all" stands for every asset.</summary>
    public IReadOnlyList<string> Invert { get; init; } = [];

    /// <summary>What to do with several prices of one asset at one time.</summary>
    public RepeatRule Repeats { get; init; }

    /// <summary>If given, only the last price in each interval of this length is kept. At most a day.</summary>
    public TimeSpan? Resample { get; init; }

    /// <summary>For files: the heading of a quote's price, or its place counted from 1; recognised if null.</summary>
    public string? PriceColumn { get; init; }

    /// <summary>For files: the same for its dividends.</summary>
    public string? DividendColumn { get; init; }

    /// <summary>For files: whether their dividends are paid on top of their prices.</summary>
    public DividendRule Dividends { get; init; }

    /// <summary>For files: the heading of a quote's splits, or its place counted from 1; recognised if null.</summary>
    public string? SplitColumn { get; init; }

    /// <summary>For files: whether the prices must be adjusted for their column of splits.</summary>
    public AdjustmentRule Splits { get; init; }

    /// <summary>For files: whether the prices must be adjusted wherever their column of contracts changes.</summary>
    public AdjustmentRule Rolls { get; init; }

    /// <summary>For files: whether the day or the month comes first.</summary>
    public DateOrder DateOrder { get; init; }

    /// <summary>For files: the mark before the decimals.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>For files: a name such as windows-1250; recognised if null.</summary>
    public string? Encoding { get; init; }

    /// <summary>For workbooks: the sheet to read; the one with the most numbers if null.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether the numbers are not prices, so that every column of them is an asset's, whatever it looks like.</summary>
    internal bool IsPlainTable { get; init; }

    internal RepeatRule RuleForRepeats => Resample is null ? Repeats : RepeatRule.Last;

    internal bool Wants(string name) => Assets.Count == 0 || Assets.Contains(name) || Signals.Contains(name);

    internal bool Wants(DateTime date) => !(DateOnly.FromDateTime(date) < From || DateOnly.FromDateTime(date) > To);
}
