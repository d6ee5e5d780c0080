namespace Semiclassical.Hpc.Research;

/// <summary>Which of 01/02/2024's two readings a file means.</summary>
internal enum DateOrder
{
    Auto,
    DayFirst,
    MonthFirst,
}

/// <summary>Which of 1,234's two readings a file means.</summary>
internal enum DecimalMark
{
    Auto,
    Point,
    Comma,
}

/// <summary>What the numbers are, if they are returns and not prices.</summary>
internal enum ReturnKind
{
    None,

    /// <summary>0.01 is a rise of 1%.</summary>
    Simple,

    /// <summary>1 is a rise of 1%.</summary>
    Percent,

    /// <summary>1.01 is a rise of 1%.</summary>
    Gross,

    /// <summary>The change in the price's logarithm.</summary>
    Log,
}

/// <summary>What to do with several prices of one asset at one time.</summary>
internal enum RepeatRule
{
    Refuse,
    Last,
}

/// <summary>Whether a file's dividends are paid on top of its prices, or already included in them.</summary>
internal enum DividendRule
{
    Auto,
    Paid,
    Included,
}

/// <summary>What to take from price files, and how to settle what they leave open.</summary>
internal sealed record ReadOptions
{
    /// <summary>The assets to keep, in this order; all if empty.</summary>
    public IReadOnlyList<string> Assets { get; init; } = [];

    /// <summary>Columns or symbols to keep as well, whatever their numbers look like. They are never read as returns.</summary>
    public IReadOnlyList<string> Signals { get; init; } = [];

    /// <summary>The heading of a quote's price, or its place counted from 1; recognised if null.</summary>
    public string? PriceColumn { get; init; }

    /// <summary>The same for its dividends.</summary>
    public string? DividendColumn { get; init; }

    public DividendRule Dividends { get; init; }

    public ReturnKind Returns { get; init; }

    /// <summary>The assets to replace by their reciprocals; "all" stands for every one.</summary>
    public IReadOnlyList<string> Inverted { get; init; } = [];

    public RepeatRule Repeats { get; init; }

    /// <summary>If given, only the last price in each interval of this length is kept. At most a day.</summary>
    public TimeSpan? Resample { get; init; }

    public DateOrder DateOrder { get; init; }

    public DecimalMark DecimalMark { get; init; }

    public string? Encoding { get; init; }

    public DateOnly From { get; init; } = DateOnly.MinValue;

    public DateOnly To { get; init; } = DateOnly.MaxValue;
}
