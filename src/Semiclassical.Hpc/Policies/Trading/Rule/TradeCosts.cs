using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>What trading costs at a state, in exposures. A move of d costs spread |d| + impact |d|^1.5, times the risk tolerance.</summary>
internal sealed class TradeCosts<V>(Arena arena, Policy policy, ConvexProgram program)
    where V : unmanaged, ILanes<V>
{
    private readonly CostSchedule costs = policy.Costs;
    private double units;

    /// <summary>ε.</summary>
    public Row Spread { get; } = arena.Row(program.Count);

    /// <summary>η. It is not written unless there <see cref="HasImpact"/>.</summary>
    public Row Impact { get; } = arena.Row(program.Count);

    public bool HasImpact { get; private set; }

    /// <summary>Writes the costs, and the program's borrowing fees.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Write(in Valuation state)
    {
        units = state.Units;
        HasImpact = false;
        for (int i = 0; i < Spread.Length; i += V.Count)
        {
            V traded = V.Greater(policy.Allowed.Traded.Load<V>(i), V.Zero);
            V inverseScale = state.Point.InverseScale.Load<V>(i);
            V price = V.Abs(state.Point.Prices.Load<V>(i));
            Spread.Store(i, traded & (V.MultiplyAdd(costs.Proportional.Load<V>(i), price, costs.PerUnit.Load<V>(i)) * inverseScale));
            program.ShortSlope.Store(i, traded & (costs.Borrow.Load<V>(i) * price * inverseScale));
        }
    }

    /// <summary>Adds the impact: trading the money x costs b σ x^1.5 / √v, with σ a day's volatility and v the volume in the interval.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteImpact(in Valuation state, Row volumes)
    {
        V any = V.Zero;
        for (int i = 0; i < Impact.Length; i += V.Count)
        {
            V volume = volumes.Load<V>(i);
            V moneyPerExposure = V.All(state.Units) * state.Point.InverseScale.Load<V>(i) * V.Abs(state.Point.Prices.Load<V>(i));
            V ofVolume = moneyPerExposure / (volume * V.All(costs.Interval * CostSchedule.DaysInYear));
            V dailyVolatility = program.Roots.Load<V>(i) * V.All(1 / Math.Sqrt(CostSchedule.DaysInYear));
            V impact = V.Greater(volume, V.Zero) & (costs.Impact.Load<V>(i) * dailyVolatility * V.Sqrt(ofVolume));
            Impact.Store(i, impact);
            any |= V.Greater(impact, V.Zero);
        }

        HasImpact = any.SignBits() != 0;
    }

    /// <summary>The money that a move from the program's anchors costs, for each of its two causes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public (double Spread, double Impact) Of(Row exposures)
    {
        V spread = V.Zero;
        V impact = V.Zero;
        for (int i = 0; i < exposures.Length; i += V.Count)
        {
            V move = V.Abs(exposures.Load<V>(i) - program.Anchor.Load<V>(i));
            spread = V.MultiplyAdd(Spread.Load<V>(i), move, spread);
            impact = HasImpact ? V.MultiplyAdd(Impact.Load<V>(i) * V.Sqrt(move), move, impact) : impact;
        }

        return (units * spread.Sum(), units * impact.Sum());
    }

    /// <summary>The same for one asset.</summary>
    public (double Spread, double Impact) Of(int asset, double exposure)
    {
        double move = Math.Abs(exposure - program.Anchor[asset]);
        return (units * Spread[asset] * move, HasImpact ? units * Impact[asset] * move * Math.Sqrt(move) : 0);
    }

    /// <summary>The money that the spread on the program's anchors comes to.</summary>
    [MethodImpl(AggressiveInlining)]
    public double OfAnchors()
    {
        V sum = V.Zero;
        for (int i = 0; i < Spread.Length; i += V.Count)
        {
            sum = V.MultiplyAdd(Spread.Load<V>(i), V.Abs(program.Anchor.Load<V>(i)), sum);
        }

        return units * sum.Sum();
    }
}
