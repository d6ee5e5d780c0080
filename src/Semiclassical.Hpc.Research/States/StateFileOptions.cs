namespace Semiclassical.Hpc.Research;

/// <summary>What the numbers in a file of holdings count.</summary>
public enum HoldingsMeasure
{
    /// <summary>Units, or contracts if the headings say so. Numbers that look like money or weights are an error.</summary>
    Auto,

    /// <summary>Units, as they stand. A value in the file that disagrees gives only a warning.</summary>
    Units,

    /// <summary>Contracts or lots, of the size that the file's multiplier gives, or else <see cref="Costs.Lot"/>.</summary>
    Contracts,

    /// <summary>The positions' values.</summary>
    Money,

    /// <summary>The positions' shares of wealth, as 0.25 or 25%.</summary>
    Weights,
}

/// <summary>Settles what a file of holdings or fresh prices leaves open. A column is named by its heading, or its place counted from 1.</summary>
public sealed record StateFileOptions
{
    /// <summary>The column of the assets' names; the one that names most of the model's if null.</summary>
    public string? AssetColumn { get; init; }

    /// <summary>For holdings: the column of their numbers; recognised if null.</summary>
    public string? HoldingsColumn { get; init; }

    /// <summary>For holdings: what those numbers count.</summary>
    public HoldingsMeasure HoldingsIn { get; init; }

    /// <summary>For holdings: positions outside the model to pass over; "all" stands for any. Otherwise they are an error.</summary>
    public IReadOnlyList<string> IgnoreAssets { get; init; } = [];

    /// <summary>For prices: their column; recognised if null.</summary>
    public string? PriceColumn { get; init; }

    /// <inheritdoc cref="ReadOptions.DateOrder"/>
    public DateOrder DateOrder { get; init; }

    /// <inheritdoc cref="ReadOptions.DecimalMark"/>
    public DecimalMark DecimalMark { get; init; }

    /// <inheritdoc cref="ReadOptions.Encoding"/>
    public string? Encoding { get; init; }

    /// <summary>For workbooks: the sheet to read, which must be named if several hold numbers.</summary>
    public string? Sheet { get; init; }

    internal ReadOptions ForHistory =>
        new() { PriceColumn = PriceColumn, DateOrder = DateOrder, DecimalMark = DecimalMark, Encoding = Encoding, Sheet = Sheet };
}
