using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>All that a tick or a trade is given besides the prices, and the last step of each: from exposures to holdings.</summary>
internal ref struct TickRequest
{
    private readonly ReadOnlySpan<double> held;
    private readonly TradeInputs inputs;
    private TradeSummary? summary;

    /// <summary>A tick.</summary>
    [MethodImpl(AggressiveInlining)]
    public TickRequest(double time, double wealth, Span<double> holdings)
    {
        Time = time;
        Wealth = wealth;
        Holdings = holdings;
    }

    /// <summary>A trade.</summary>
    [MethodImpl(AggressiveInlining)]
    public TickRequest(double time, double wealth, Span<double> holdings, ReadOnlySpan<double> held, TradeInputs inputs)
        : this(time, wealth, holdings)
    {
        this.held = held;
        this.inputs = inputs;
        IsTrade = true;
    }

    public double Time { get; }

    public double Wealth { get; }

    public Span<double> Holdings { get; }

    public bool IsTrade { get; }

    /// <summary>All that is known of a request that ended with a status.</summary>
    public readonly TradeSummary Summary(TickStatus status) => summary ?? new(status);

    /// <summary>Ends the request with a reason.</summary>
    [MethodImpl(NoInlining)]
    public TickStatus Refuse(Policy policy, Outcome fault)
    {
        summary = new(TickStatus.InvalidInput, fault, policy);
        return TickStatus.InvalidInput;
    }

    /// <summary>Applies the limits to the exposures in the rows, and a trade's costs, and writes the holdings if that works.</summary>
    [MethodImpl(AggressiveInlining)]
    public TickStatus Answer<V>(Policy policy, in Valuation state, in TickRows rows)
        where V : unmanaged, ILanes<V> => IsTrade ? Trade(policy, state, rows) : Tick<V>(policy, state, rows.Result);

    private static bool Project(Policy policy, in Valuation state, Row exposures)
    {
        using Pool<Projector>.Slot projector = policy.Projectors.Rent();
        return projector.Value.Project(state, exposures) == ProgramStatus.Solved;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private readonly TickStatus Tick<V>(Policy policy, in Valuation state, Row exposures)
        where V : unmanaged, ILanes<V>
    {
        if (policy.Allowed.IsLimited && !Project(policy, state, exposures))
        {
            return TickStatus.TooFar;
        }

        Row inverseScale = state.Point.InverseScale;
        V units = V.All(state.Units);
        V overflow = V.Zero;
        for (int i = 0; i < exposures.Length; i += V.Count)
        {
            V holding = units * exposures.Load<V>(i) * inverseScale.Load<V>(i);
            exposures.Store(i, holding);
            overflow |= holding - holding;
        }

        if (overflow.Sum() != 0)
        {
            return TickStatus.TooFar;
        }

        exposures.CopyTo(Holdings);
        return TickStatus.Accepted;
    }

    private TickStatus Trade(Policy policy, in Valuation state, in TickRows rows)
    {
        using Pool<TradeOptimiser>.Slot trader = policy.Traders.Rent();
        summary = trader.Value.Trade(state, rows.Result, rows.Motion, held, inputs, Holdings);
        return summary.Value.Status;
    }
}
