namespace Semiclassical.Hpc.Research;

/// <summary>A desk's own forecast on each date, for a backtest to trade. A blank is no view.</summary>
/// <param name="Name">A name that no other forecast has.</param>
/// <param name="Table">Expected yearly returns, which add to the model's and are taken as they stand; or scores.</param>
public sealed record ForecastHistory(string Name, AssetTable Table)
{
    /// <summary>Whether the numbers are scores in any unit, to be scaled by what they earned on earlier rows.</summary>
    public bool IsScore { get; init; }

    /// <summary>The years in which the forecast fades by half, or infinity if it never does; measured on its earlier rows if null.</summary>
    public double? HalfLife { get; init; }

    /// <summary>The standard deviation over time of each asset's numbers, in the table's unit; measured on the earlier rows if null.</summary>
    public AssetValues? Size { get; init; }

    internal string Label => $"{(IsScore ? "--scores" : "--forecast")} '{Name}'";
}
