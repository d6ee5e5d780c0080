namespace Semiclassical.Hpc.Research;

/// <summary>What a backtest's record shows of the recommended strategy.</summary>
public enum Finding
{
    /// <summary>It never held enough to judge.</summary>
    StayedInCash,

    /// <summary>Its wealth was gone before the end.</summary>
    Ruined,

    /// <summary>Its Sharpe ratio is more than two standard errors below zero.</summary>
    Loss,

    /// <summary>Its Sharpe ratio is within two standard errors of zero.</summary>
    Inconclusive,

    /// <summary>A profit, most of which goes if the trades come a row later.</summary>
    ProfitNeedsSpeed,

    /// <summary>Its Sharpe ratio is more than two standard errors above zero.</summary>
    Profit,
}
