using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>
/// What it costs to trade and to be short. Only trades take account of it; a solve's holdings and value are those without costs.
/// A negative value throws <see cref="InvalidProblemException"/>.
/// </summary>
public sealed record Costs
{
    /// <summary>The cost of a trade, as a share of its value: half the spread, plus commission.</summary>
    public AssetValues Proportional
    {
        get;
        init => field = AssetValues.Checked(value, "costs.proportional", Require.NotNegative);
    } = 0;

    /// <summary>The money paid for each unit traded.</summary>
    public AssetValues PerUnit
    {
        get;
        init => field = AssetValues.Checked(value, "costs.perUnit", Require.NotNegative);
    } = 0;

    /// <summary>The yearly fee for a short position, as a share of its value.</summary>
    public AssetValues Borrow
    {
        get;
        init => field = AssetValues.Checked(value, "costs.borrow", Require.NotNegative);
    } = 0;

    /// <summary>The units in one lot; 0 allows any amount. A trade is then a whole number of lots, or closes the position.</summary>
    public AssetValues Lot
    {
        get;
        init => field = AssetValues.Checked(value, "costs.lot", Require.NotNegative);
    } = 0;

    /// <summary>The least money in an order that does not close a position.</summary>
    public AssetValues MinTrade
    {
        get;
        init => field = AssetValues.Checked(value, "costs.minTrade", Require.NotNegative);
    } = 0;

    /// <summary>
    /// The money traded in a day, which gives orders a price impact and needs an <see cref="Interval"/>. An asset that is named with 0
    /// cannot be traded. One that is not named has no impact, unless <see cref="AssetValues.Others"/> is positive.
    /// </summary>
    public AssetValues Volume
    {
        get;
        init => field = AssetValues.Checked(value, "costs.volume", Require.NotNegative);
    } = 0;

    /// <summary>b: trading the money x costs b σ x^1.5 / √v, with σ the daily volatility and v the volume in the interval.</summary>
    public AssetValues Impact
    {
        get;
        init => field = AssetValues.Checked(value, "costs.impact", Require.NotNegative);
    } = 1;

    /// <summary>The time between decisions, such as 1/252 for one a day; 0 where they follow every price.</summary>
    public double Interval
    {
        get;
        init => field = Require.NotNegative(value, "costs.interval");
    }
}
