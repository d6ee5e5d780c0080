namespace Semiclassical.Hpc.Research;

/// <summary>A strategy's account at one close, after any trade: a row of a backtest's CSV.</summary>
public sealed class AccountState
{
    internal AccountState()
    {
    }

    /// <summary>The date of the close.</summary>
    public DateTime Date { get; internal init; }

    /// <summary>The value of cash and holdings together.</summary>
    public double Wealth { get; internal init; }

    /// <summary>The share by which wealth is below its peak.</summary>
    public double Drawdown { get; internal init; }

    /// <summary>The sum of the absolute weights.</summary>
    public double GrossExposure { get; internal init; }

    /// <summary>The sum of the weights.</summary>
    public double NetExposure { get; internal init; }

    /// <summary>The value traded on this row, as a share of wealth.</summary>
    public double Turnover { get; internal init; }

    /// <summary>The money paid on this row, to trade and to borrow.</summary>
    public double Costs { get; internal init; }

    /// <summary>The part of those that is price impact.</summary>
    public double Impact { get; internal init; }

    /// <summary>The units of each of <see cref="BacktestResult.Assets"/>.</summary>
    public IReadOnlyList<double> Holdings => Units;

    internal double[] Units { get; init; } = [];

    /// <summary>Its row of the <see cref="Market"/>.</summary>
    internal int Row { get; init; }
}
