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

/// <summary>What to take from price files, and how to settle what they leave open.</summary>
internal sealed record ReadOptions
{
    /// <summary>The assets to keep, in this order; all if empty.</summary>
    public IReadOnlyList<string> Assets { get; init; } = [];

    public DateOrder DateOrder { get; init; }

    public DecimalMark DecimalMark { get; init; }

    public string? Encoding { get; init; }

    public DateOnly From { get; init; } = DateOnly.MinValue;

    public DateOnly To { get; init; } = DateOnly.MaxValue;
}
