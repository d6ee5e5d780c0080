namespace Semiclassical.Hpc.Research;

/// <summary>When a backtest fits and trades, and on what. Its rows are the dates on which every listed asset has a price.</summary>
public sealed record BacktestOptions
{
    /// <summary>The cost of a trade, as a share of its value, where <see cref="FitOptions.Costs"/> is null.</summary>
    public const double DefaultCost = 0.0005;

    /// <summary>The value of <see cref="Window"/> with which each fit uses every earlier row, so that evidence builds up.</summary>
    public const int AllRows = int.MaxValue;

    internal const int UsualWindow = 252;

    /// <summary>The rows that each fit uses, or <see cref="AllRows"/>. Trading starts after one window; with all rows, after 252.</summary>
    public int Window { get; init; } = UsualWindow;

    /// <summary>
    /// The rows of prices that an asset needs in order to enter. If null, as many as come before the first trade, or with factors
    /// a quarter of those. With <see cref="AllRows"/>, trading starts after this many.
    /// </summary>
    public int? MinHistory { get; init; }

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

    /// <summary>A desk's own forecasts, which every strategy but equal weights trades on.</summary>
    public IReadOnlyList<ForecastHistory> Forecasts { get; init; } = [];

    /// <summary>The money traded in a day, in place of <see cref="Costs.Volume"/>. Every account then pays price impact.</summary>
    public AssetTable? Volumes { get; init; }

    /// <summary>Told the share of the rows that is done.</summary>
    public Action<double>? Progress { get; init; }
}
