namespace Semiclassical.Hpc;

/// <summary>
/// Why a trade is what it is. The lists have one entry an asset, with 0 for a signal. Returns and risks are those after the trade, as yearly
/// shares of wealth, and are measured from the benchmark if there is one. They are NaN where wealth is not positive.
/// </summary>
public sealed class TradeExplanation
{
    internal TradeExplanation()
    {
    }

    /// <summary>The units that would be held if trading were free and uncapped, within the limits on weights.</summary>
    public IReadOnlyList<double> FreeHoldings { get; internal init; } = [];

    /// <summary>The fewest units at which an asset is left alone, with the others where the trade leaves them.</summary>
    public IReadOnlyList<double> BandLow { get; internal init; } = [];

    /// <summary>The most units at which it is. From outside this band a trade goes to its edge, or with price impact part of the way.</summary>
    public IReadOnlyList<double> BandHigh { get; internal init; } = [];

    /// <summary>The years over which a trade in the asset must repay its cost.</summary>
    public IReadOnlyList<double> HoldingTimes { get; internal init; } = [];

    /// <summary>The money paid in proportion to the trade: the spread and commission.</summary>
    public IReadOnlyList<double> SpreadCosts { get; internal init; } = [];

    /// <summary>The money lost to the trade's own price impact.</summary>
    public IReadOnlyList<double> ImpactCosts { get; internal init; } = [];

    /// <summary>The return over cash that the model itself expects.</summary>
    public double ModelReturn { get; internal init; } = double.NaN;

    /// <summary>What each forecast adds to that, by name, before any of it fades.</summary>
    public IReadOnlyDictionary<string, double> ForecastReturns { get; internal init; } = new Dictionary<string, double>();

    /// <summary>Each factor's part of the volatility, by name. With <see cref="SpecificRisk"/> they add up to it. Empty if the model has no factors.</summary>
    public IReadOnlyDictionary<string, double> FactorRisks { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The part that no factor explains; NaN if the model has no factors.</summary>
    public double SpecificRisk { get; internal init; } = double.NaN;

    /// <summary>
    /// The price of each limit that binds, by its name in <see cref="TradeResult.Binding"/>: the yearly gain, after risk and costs and as
    /// a share of wealth, for each unit by which it is loosened. NaN where the limits cannot all be met.
    /// </summary>
    public IReadOnlyDictionary<string, double> LimitPrices { get; internal init; } = new Dictionary<string, double>();
}
