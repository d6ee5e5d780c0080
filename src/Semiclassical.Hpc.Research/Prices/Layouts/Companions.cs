namespace Semiclassical.Hpc.Research;

/// <summary>The columns that say more of a column of prices. One that the file lacks is −1.</summary>
internal sealed record Companions(int Splits, int Volumes, int Contracts, int Currencies)
{
    /// <summary>The prices of the same future's other contracts, each with its column of contracts.</summary>
    public (int Prices, int Contracts)[] OtherContracts { get; init; } = [];

    /// <summary>The currency that the headings name.</summary>
    public string? Currency { get; init; }

    /// <summary>CRSP marks with a minus the mean of bid and ask on a day with no trade, and writes 0 if it has neither.</summary>
    public bool MinusMarksMidpoint { get; init; }
}
