using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// The rule that turns a state into holdings: a value function, the limits on what may be held, and the costs. Shared by threads.
/// </summary>
internal sealed class Policy
{
    private double hedgeShare;

    /// <param name="value">The value function without limits or costs.</param>
    /// <param name="limits">Null for none.</param>
    /// <param name="costs">Null for none.</param>
    /// <param name="reference">The state from which the hedge's share is chosen; by default, the first that is traded from.</param>
    /// <exception cref="InvalidProblemException">The limits or costs name an unknown asset, or the limits cannot be met.</exception>
    public Policy(ValueFunction value, Limits? limits = null, Costs? costs = null, MarketState? reference = null)
    {
        Value = value;
        Reference = reference;
        Allowed = new(limits, Investment.Model);
        Costs = new(costs, Investment.Model);
        Allowed.RequireRoomFor(Costs);
        Projectors = new(() => HoldingsOptimiser.For(this));
        Traders = new(() => HoldingsOptimiser.For(this));
        Locators = value is { Frame: PriceFrame, Engine: GeneralEngine engine } ? new(() => new PointLocator(engine)) : null;
        hedgeShare = Allowed.IsLimited || Costs.ChargesAnything ? double.NaN : 1;
    }

    public ValueFunction Value { get; }

    public Investment Investment => Value.Investment;

    public AllowedSet Allowed { get; }

    public CostSchedule Costs { get; }

    public MarketState? Reference { get; }

    /// <summary>Ticks run on any thread, so each borrows its scratch and warm start.</summary>
    public Pool<HoldingsOptimiser> Projectors { get; }

    /// <summary>The same for trades, whose active sets differ.</summary>
    public Pool<HoldingsOptimiser> Traders { get; }

    /// <summary>The same for evaluating a general model at a tick's prices. Null for every other model.</summary>
    public Pool<PointLocator>? Locators { get; }

    /// <summary>α, the share of the hedge that trades keep. NaN until it is chosen.</summary>
    public double HedgeShare => Volatile.Read(ref hedgeShare);

    /// <summary>Sets the hedge's share for good, unless it is set already.</summary>
    public void FixHedgeShare(double share) => Interlocked.CompareExchange(ref hedgeShare, share, double.NaN);

    /// <summary>Why a call's state or the length of its holdings is unusable, or null.</summary>
    public Outcome? Fault(double time, ReadOnlySpan<double> prices, double wealth, int holdings)
    {
        if (Investment.Fault(time, prices, wealth) is { } fault)
        {
            return fault;
        }

        return holdings == prices.Length ? Allowed.Fault(prices, wealth) : Outcome.Invalid("holdings must have one entry for each asset");
    }

    /// <summary>Whether there is no <see cref="Fault"/>, if the model admits each price. Ticks have no time to carry its reason about.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Accepts(double time, ReadOnlySpan<double> prices, double wealth, int holdings) =>
        prices.Length == Value.Frame.Count
        && holdings == prices.Length
        && Investment.TimeFault(time) is null
        && Investment.WealthFault(time, wealth) is null
        && (!Allowed.IsLimited || Allowed.Fault(prices, wealth) is null);

    /// <summary>Why there are no holdings, where the optimiser found none.</summary>
    public Outcome Explain(ProgramStatus status) => status switch
    {
        ProgramStatus.VarianceConflicts => Outcome.Invalid(Allowed.VolatilityConflict),
        ProgramStatus.RowsConflict => Outcome.Invalid("limits cannot be met without the assets that are priced at zero"),
        ProgramStatus.NoWholeLots => Outcome.Failed("no trade in whole lots was found that meets the limits; widen them, or use smaller lots"),
        _ => Outcome.Failed("no holdings within the limits were found"),
    };
}
