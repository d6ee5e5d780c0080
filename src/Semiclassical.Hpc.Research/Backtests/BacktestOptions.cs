namespace Semiclassical.Hpc.Research;

/// <summary>When a backtest fits and trades. Its rows are the dates on which every listed asset has a price.</summary>
public sealed record BacktestOptions
{
    /// <summary>The cost of a trade, as a share of its value, where <see cref="FitOptions.Costs"/> is null.</summary>
    public const double DefaultCost = 0.0005;

    /// <summary>The rows that each fit uses.</summary>
    public int Window { get; init; } = 252;

    /// <summary>The rows between fits.</summary>
    public int Refit { get; init; } = 21;

    /// <summary>The rows between the trades of every strategy but the recommended one, which decides on each row.</summary>
    public int Rebalance { get; init; } = 5;

    /// <summary>The rows from a decision to its trade.</summary>
    public int Delay { get; init; }

    /// <summary>What an asset that never trades again is closed out at, as a share of its last price.</summary>
    public AssetValues DelistingPayout
    {
        get;
        init => field = AssetValues.Checked(value, "--delisting-payout", Require.NotNegative);
    } = 1;

    /// <summary>Told the share of the rows that is done.</summary>
    public Action<double>? Progress { get; init; }
}
