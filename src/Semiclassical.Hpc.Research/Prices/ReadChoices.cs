namespace Semiclassical.Hpc.Research;

/// <summary>Which of 01/02/2024's two readings a file means.</summary>
public enum DateOrder
{
    /// <summary>Whichever the file's other dates show; an error if they fit both.</summary>
    Auto,

    /// <summary>The first of February.</summary>
    DayFirst,

    /// <summary>The second of January.</summary>
    MonthFirst,
}

/// <summary>Which of 1,234's two readings a file means.</summary>
public enum DecimalMark
{
    /// <summary>Whichever the file's other numbers show; an error if they fit both.</summary>
    Auto,

    /// <summary>Commas separate thousands.</summary>
    Point,

    /// <summary>A comma comes before the decimals.</summary>
    Comma,
}

/// <summary>What the numbers are, if they are returns and not prices.</summary>
public enum ReturnKind
{
    /// <summary>They are prices.</summary>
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
public enum RepeatRule
{
    /// <summary>They are an error, unless they agree or the clocks went back.</summary>
    Refuse,

    /// <summary>The latest is kept.</summary>
    Last,
}

/// <summary>Whether a file's dividends are paid on top of its prices, or already included in them.</summary>
public enum DividendRule
{
    /// <summary>Whichever the prices show on the days of the dividends.</summary>
    Auto,

    /// <summary>The prices leave them out, so they become the asset's yield.</summary>
    Paid,

    /// <summary>The prices are adjusted for them.</summary>
    Included,
}

/// <summary>Whether a file's prices must be adjusted for its splits, or for its changes of contract.</summary>
public enum AdjustmentRule
{
    /// <summary>They are, unless their heading says that they are adjusted, or they do not jump at the splits.</summary>
    Auto,

    /// <summary>They are, as the file has them: a split of 2 halves the earlier prices.</summary>
    Apply,

    /// <summary>They are left as they are.</summary>
    Ignore,
}
