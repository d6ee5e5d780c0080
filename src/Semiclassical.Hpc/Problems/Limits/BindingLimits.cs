namespace Semiclassical.Hpc;

/// <summary>The kinds of limit that hold a trade's result back.</summary>
[Flags]
public enum BindingLimits
{
    /// <summary>No limit binds.</summary>
    None = 0,

    /// <summary>An asset is at its lowest or highest weight.</summary>
    Weight = 1,

    /// <summary>The sum of the absolute weights is at its limit.</summary>
    GrossLeverage = 2,

    /// <summary>The volatility of wealth is at its limit.</summary>
    Volatility = 4,

    /// <summary>The sum of the weights is at a bound.</summary>
    Net = 8,

    /// <summary>A group is at a bound.</summary>
    Group = 16,

    /// <summary>The trade is as large as the limit on turnover allows.</summary>
    Turnover = 32,

    /// <summary>An asset's trade is as large a share of its volume as is allowed.</summary>
    Participation = 64,
}
