using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// The rule that turns a state into holdings: a value function, the limits on what may be held, and the costs. Shared by threads.
/// </summary>
internal sealed class Policy
{
    /// <summary>The slack where decisions follow every price. On random books it cut a day's turnover tenfold.</summary>
    private const double FastSlack = 0.01;

    /// <summary>A net or a group drifts with the whole book, however narrow its band. The default slack is a share of at least this weight.</summary>
    private const double LeastSumSize = 0.25;

    /// <summary>From this interval on, prices move further between decisions than a slack would absorb.</summary>
    private const double SlowInterval = 0.5 / CostSchedule.DaysInYear;

    private readonly Arena arena = new();

    // It is made beforehand, so that failing allocates nothing.
    private readonly string volatilityConflict;
    private double hedgeShare;

    /// <param name="value">The value function without limits or costs.</param>
    /// <param name="limits">Null for none.</param>
    /// <param name="costs">Null for none.</param>
    /// <param name="reference">The state from which the hedge's share is chosen; by default, the first that is traded from.</param>
    /// <param name="outlook">The forecasts and the benchmark; null for none.</param>
    /// <param name="frozen">The assets that a trade leaves alone unless it says otherwise; by default, the reference state's.</param>
    /// <exception cref="InvalidProblemException">The limits or costs name an unknown asset, or the limits cannot be met.</exception>
    public Policy(
        ValueFunction value, Limits? limits = null, Costs? costs = null, MarketState? reference = null, Outlook? outlook = null,
        IReadOnlyList<string>? frozen = null)
    {
        Value = value;
        Reference = reference;
        Allowed = new(limits, Investment.Model);
        Costs = new(costs, Investment.Model);
        Allowed.RequireRoomFor(Costs);
        Outlook = outlook ?? new([], benchmark: null, Investment.Model);
        FrozenNames = frozen ?? reference?.Frozen ?? [];
        Frozen = arena.Row(Array.ConvertAll(MarketState.FrozenIn(Investment.Model, FrozenNames), isFrozen => isFrozen ? 1.0 : 0));
        HasFrozen = Frozen.Span.ContainsAnyExcept(0);
        Slack = Allowed.Slack ?? DefaultSlack();
        RowSlacks = [.. Allowed.Rows.Select(row => Allowed.Slack ?? DefaultSlack(row))];
        GrossHasRoom = LimitConflicts.LeaveRoomInGross(Allowed, Math.Max(Slack, FastSlack));
        string measured = Outlook.HasBenchmark ? ", which is measured from the benchmark," : "";
        volatilityConflict = $"limits.volatility{measured} is below the least that these limits allow: {LimitConflicts.ThatForbid(Allowed, Outlook.Benchmark)}";
        Projectors = new(() => Projector.For(this));
        Traders = new(() => TradeOptimiser.For(this));
        Locators = value is { Frame: PriceFrame, Engine: GeneralEngine engine } ? new(() => new PointLocator(engine)) : null;
        hedgeShare = Allowed.IsLimited || Costs.ChargesAnything ? double.NaN : 1;
    }

    public ValueFunction Value { get; }

    public Investment Investment => Value.Investment;

    public AllowedSet Allowed { get; }

    public CostSchedule Costs { get; }

    public Outlook Outlook { get; }

    public MarketState? Reference { get; }

    public IReadOnlyList<string> FrozenNames { get; }

    /// <summary>1 for each of those assets, and otherwise 0.</summary>
    public Row Frozen { get; }

    public bool HasFrozen { get; }

    /// <summary>How far inside a limit trades go, as a share of it.</summary>
    public double Slack { get; }

    /// <summary>The same for each row of the limits.</summary>
    public double[] RowSlacks { get; }

    /// <summary>False where the other limits need all of the gross one, as in a book that is long and fully invested.</summary>
    public bool GrossHasRoom { get; }

    /// <summary>Ticks run on any thread, so each borrows its scratch and warm start.</summary>
    public Pool<Projector> Projectors { get; }

    /// <summary>The same for trades, whose active sets differ.</summary>
    public Pool<TradeOptimiser> Traders { get; }

    /// <summary>The same for evaluating a general model at a tick's prices. Null for every other model.</summary>
    public Pool<PointLocator>? Locators { get; }

    /// <summary>α, the share of the hedge that trades keep. NaN until it is chosen.</summary>
    public double HedgeShare => Volatile.Read(ref hedgeShare);

    /// <summary>A problem's own policy, on a value function and with costs that may differ from its own.</summary>
    public static Policy For(Problem problem, ValueFunction value, Costs? costs) =>
        new(value, problem.Limits, costs, problem.State, new(problem.Forecasts, problem.Benchmark, problem.Model));

    /// <summary>Sets the hedge's share for good, unless it is set already.</summary>
    public void FixHedgeShare(double share) => Interlocked.CompareExchange(ref hedgeShare, share, double.NaN);

    /// <summary>Why a call's state or the length of its holdings is unusable, or null.</summary>
    public InputFault? Fault(double time, ReadOnlySpan<double> prices, double wealth, int holdings) =>
        FaultBesideDomains(time, prices, wealth, holdings) ?? Investment.PriceFault(prices);

    /// <summary>Whether there is no <see cref="Fault"/>, if the model admits each price. A feed checks those one by one.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Accepts(double time, ReadOnlySpan<double> prices, double wealth, int holdings) =>
        FaultBesideDomains(time, prices, wealth, holdings) is null;

    /// <summary>Why there are no holdings, where the optimiser found none.</summary>
    public Outcome Explain(ProgramStatus status) => status switch
    {
        ProgramStatus.VarianceConflicts => Outcome.Invalid(volatilityConflict),
        ProgramStatus.RowsConflict => Outcome.Invalid("limits", "cannot be met without the assets that are priced at zero"),
        ProgramStatus.NoWholeLots => Outcome.Failed("no trade in whole lots was found that meets the limits; widen them, or use smaller lots"),
        ProgramStatus.Unaffordable => Outcome.Invalid("state.wealth", "is less than it would cost to trade toward the limits"),
        _ => Outcome.Failed("no holdings within the limits were found"),
    };

    // Churn is harmless where trading is free.
    private double DefaultSlack() =>
        Allowed.IsLimited && (Costs.ChargesSpread || Costs.HasVolumes) ? FastSlack * Math.Max(1 - Math.Sqrt(Costs.Interval / SlowInterval), 0) : 0;

    // A problem that states no interval may be traded only once, and would lose the room for nothing.
    private double DefaultSlack(LimitRow row)
    {
        const double Most = 0.25;
        double size = new[] { row.Lower, row.Upper }.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        double leastSize = LeastSumSize * row.Loadings.Span.ToArray().Max(Math.Abs);
        bool isWidened = Costs.Interval > 0 && row.Kind != BindingLimits.GrossLeverage && size > 0;
        return isWidened ? Math.Clamp(Slack * leastSize / size, Slack, Most) : Slack;
    }

    [MethodImpl(AggressiveInlining)]
    private InputFault? FaultBesideDomains(double time, ReadOnlySpan<double> prices, double wealth, int holdings)
    {
        if (Investment.CountFault(prices.Length) is { } count)
        {
            return count;
        }

        if (Investment.TimeFault(time) is { } clock)
        {
            return clock;
        }

        if (Investment.WealthFault(time, wealth) is { } money)
        {
            return money;
        }

        if (holdings != prices.Length)
        {
            return new("holdings", "must have one entry for each asset");
        }

        return Allowed.IsLimited ? Allowed.Fault(prices, wealth) : null;
    }
}
