using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Problems;

/// <summary>Costs laid out for one model. Immutable.</summary>
internal sealed class CostSchedule
{
    private readonly Arena arena = new();

    /// <exception cref="InvalidProblemException">They name an asset that the model does not trade.</exception>
    public CostSchedule(Costs? costs, MarketModel model)
    {
        costs ??= new();
        Proportional = arena.Row(costs.Proportional.For(model, "costs.proportional"));
        PerUnit = arena.Row(costs.PerUnit.For(model, "costs.perUnit"));
        Borrow = arena.Row(costs.Borrow.For(model, "costs.borrow"));
        Lot = arena.Row(costs.Lot.For(model, "costs.lot"));
        Interval = costs.Interval;
        ChargesTrades = Proportional.Span.ContainsAnyExcept(0) || PerUnit.Span.ContainsAnyExcept(0);
        ChargesAnything = ChargesTrades || Borrow.Span.ContainsAnyExcept(0);
        HasLots = Lot.Span.ContainsAnyExcept(0);
    }

    public Row Proportional { get; }

    public Row PerUnit { get; }

    public Row Borrow { get; }

    public Row Lot { get; }

    public double Interval { get; }

    public bool ChargesTrades { get; }

    public bool ChargesAnything { get; }

    public bool HasLots { get; }

    /// <summary>The money paid to trade one unit at a price.</summary>
    [MethodImpl(AggressiveInlining)]
    public double OfOneUnit(int asset, double price) => (Proportional[asset] * Math.Abs(price)) + PerUnit[asset];
}
