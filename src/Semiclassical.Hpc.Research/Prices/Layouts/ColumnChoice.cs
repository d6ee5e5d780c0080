namespace Semiclassical.Hpc.Research;

/// <summary>The column that holds one asset's prices, or every asset's where a column of symbols names them.</summary>
/// <param name="Field">What the column is called within a quote, such as Close; null if the column stands for the whole asset.</param>
internal sealed record PriceColumn(int Index, string Asset, string? Field = null)
{
    /// <summary>With a column of asks, the first holds bids and the price is their mean.</summary>
    public int? AskIndex { get; init; }

    public int? DividendIndex { get; init; }

    public Companions Companions { get; init; } = new(Splits: -1, Volumes: -1, Contracts: -1, Currencies: -1);
}

/// <summary>A file's columns of prices.</summary>
/// <param name="Doubt">What the user should be told of the choice, if it could have gone another way.</param>
internal sealed record ColumnChoice(PriceColumn[] Columns, string? Doubt = null)
{
    /// <summary>Whether the assets' names were cut from headings such as X_CLOSE, where X may also be a vendor's mark.</summary>
    public bool IsNamedByAffix { get; init; }

    /// <summary>Whether each column is an asset, rather than a field of a quote.</summary>
    public bool IsWide => Columns.All(column => column.Field is null);
}
