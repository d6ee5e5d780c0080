using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Costs laid out for one model. Immutable.</summary>
internal sealed class CostSchedule
{
    public const double DaysInYear = 252;

    private readonly Arena arena = new();

    /// <exception cref="InvalidProblemException">They name an asset that the model does not trade, or give volumes with no interval.</exception>
    public CostSchedule(Costs? costs, MarketModel model)
    {
        IsGiven = costs is not null;
        costs ??= new();
        Proportional = arena.Row(costs.Proportional.For(model, "costs.proportional"));
        PerUnit = arena.Row(costs.PerUnit.For(model, "costs.perUnit"));
        Borrow = arena.Row(costs.Borrow.For(model, "costs.borrow"));
        Lot = arena.Row(costs.Lot.For(model, "costs.lot"));
        MinTrade = arena.Row(costs.MinTrade.For(model, "costs.minTrade"));
        Impact = arena.Row(costs.Impact.For(model, "costs.impact"));
        double unnamedVolume = costs.Volume.Others > 0 ? costs.Volume.Others : double.PositiveInfinity;
        Volume = arena.Row(new AssetValues(costs.Volume.Named, unnamedVolume).For(model, "costs.volume"));
        HasVolumes = costs.Volume.Others > 0 || costs.Volume.Named.Count > 0;
        Interval = costs.Interval;
        if (HasVolumes && Interval == 0)
        {
            throw Require.Invalid("costs.volume", $"needs costs.interval, the time in which a trade is made, such as 1d");
        }

        ChargesSpread = Proportional.Span.ContainsAnyExcept(0) || PerUnit.Span.ContainsAnyExcept(0);
        ChargesAnything = ChargesSpread || Borrow.Span.ContainsAnyExcept(0);
        RoundsOrders = Lot.Span.ContainsAnyExcept(0) || MinTrade.Span.ContainsAnyExcept(0);
    }

    public bool IsGiven { get; }

    public Row Proportional { get; }

    public Row PerUnit { get; }

    public Row Borrow { get; }

    public Row Lot { get; }

    public Row MinTrade { get; }

    public Row Impact { get; }

    /// <summary>The money traded in a day; infinite where it is not known.</summary>
    public Row Volume { get; }

    public bool HasVolumes { get; }

    public double Interval { get; }

    public bool ChargesSpread { get; }

    /// <summary>Whether there is a spread or a borrowing fee.</summary>
    public bool ChargesAnything { get; }

    /// <summary>Whether there are lots, or a least size of order.</summary>
    public bool RoundsOrders { get; }

    /// <summary>The money paid to trade one unit at a price.</summary>
    [MethodImpl(AggressiveInlining)]
    public double OfOneUnit(int asset, double price) => (Proportional[asset] * Math.Abs(price)) + PerUnit[asset];

    /// <summary>The money lost to price impact in trading some units, where the price's yearly volatility in money is known.</summary>
    public double ImpactOf(int asset, double units, double price, double volatility)
    {
        double ofVolume = Volume[asset] > 0 && HasVolumes ? units * Math.Abs(price) / (Volume[asset] * Interval * DaysInYear) : 0;
        return Impact[asset] * volatility / Math.Sqrt(DaysInYear) * units * Math.Sqrt(ofVolume);
    }
}
