using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>The furthest that one trade may move each exposure: nowhere if it is frozen, and otherwise as far as participation allows.</summary>
internal sealed class TradeCaps<V>(Arena arena, Policy policy)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Infinite where there is no cap. It is not written unless there is <see cref="Any"/>.</summary>
    public Row Moves { get; } = arena.Row(policy.Investment.Model.Count);

    public bool Any { get; private set; }

    [MethodImpl(AggressiveOptimization)]
    public void Write(in Valuation state, CheckedInputs inputs)
    {
        Any = inputs.HasFrozen || inputs.HasVolumes || policy.Allowed.CapsParticipation;
        V daysInInterval = V.All(policy.Costs.Interval * CostSchedule.DaysInYear);
        V uncapped = V.All(double.PositiveInfinity);
        for (int i = 0; i < Moves.Length && Any; i += V.Count)
        {
            V volume = inputs.Volumes.Load<V>(i);
            V participation = policy.Allowed.Participation.Load<V>(i);
            V moneyPerExposure = V.All(state.Units) * state.Point.InverseScale.Load<V>(i) * V.Abs(state.Point.Prices.Load<V>(i));
            V move = V.Select(V.Greater(uncapped, participation), participation * volume * daysInInterval / moneyPerExposure, uncapped);
            V mayTrade = V.Equal(inputs.Frozen.Load<V>(i), V.Zero) & V.Greater(volume, V.Zero) & V.Greater(participation, V.Zero);
            Moves.Store(i, mayTrade & move);
        }

        Any = Any && TensorPrimitives.IsFiniteAny<double>(Moves);
    }

    /// <summary>The mask of the exposures that have moved as far as participation allows.</summary>
    [MethodImpl(AggressiveInlining)]
    public V IsReached(int i, V exposure, V anchor)
    {
        V move = Any ? Moves.Load<V>(i) : V.Zero;
        return V.Greater(move, V.Zero) & (V.Equal(exposure, anchor + move) | V.Equal(exposure, anchor - move));
    }

    /// <summary>The allowed exposures that are nearest to some others.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Clamp(int i, V exposure, V anchor) =>
        Any ? V.Min(V.Max(exposure, anchor - Moves.Load<V>(i)), anchor + Moves.Load<V>(i)) : exposure;
}
