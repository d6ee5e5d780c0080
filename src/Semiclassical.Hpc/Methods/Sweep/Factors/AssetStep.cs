using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// One step of the linearised equations of a register of assets, each on its own, as if the factors were not there.
/// The factors reach an asset through two channels a step: its velocity in excess of the drift, and its mean θ.
/// </summary>
internal struct AssetStep<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>T: the move of the step's end for a unit move of its start.</summary>
    public V Transition;

    /// <summary>N: the variance that the step adds.</summary>
    public V Noise;

    /// <summary>(F ξ⁺ − E ξ) / √h, with E = 1 + (h/2) b′ and F = 1 − (h/2) b′.</summary>
    public Channel Velocity;

    /// <summary>√(|m| h) (θ′ξ + θ′⁺ξ⁺) / 2.</summary>
    public Channel Sharpe;

    /// <summary>D = E/F, which carries a change along the drift.</summary>
    public V Carry;

    /// <summary>h/4 times the diagonal part of U.</summary>
    public V Bend;

    /// <summary>The asset's own P at the step's start.</summary>
    public V Hessian;

    /// <summary>Adds to the forces on nodes 0 to N what forces on the 2N channels amount to.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Push(ReadOnlySpan<AssetStep<V>> steps, Registers<V> channels, Registers<V> nodes)
    {
        V start = nodes[0];
        for (int j = 0; j < steps.Length; j++)
        {
            ref readonly AssetStep<V> step = ref steps[j];
            (V onVelocity, V onSharpe) = (channels[2 * j], channels[(2 * j) + 1]);
            nodes[j] = V.MultiplyAdd(step.Velocity.Start, onVelocity, V.MultiplyAdd(step.Sharpe.Start, onSharpe, start));
            start = V.MultiplyAdd(step.Velocity.End, onVelocity, V.MultiplyAdd(step.Sharpe.End, onSharpe, nodes[j + 1]));
        }

        nodes[steps.Length] = start;
    }

    /// <summary>Overwrites forces on the nodes with the moves that they cause. Node 0 stays, and the force carried back to it is returned.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static V Respond(ReadOnlySpan<AssetStep<V>> steps, Registers<V> nodes)
    {
        V carried = nodes[steps.Length];
        for (int j = steps.Length - 1; j >= 0; j--)
        {
            nodes[j + 1] = steps[j].Noise * carried;
            carried = V.MultiplyAdd(steps[j].Transition, carried, nodes[j]);
        }

        V move = nodes[0] = V.Zero;
        for (int j = 0; j < steps.Length; j++)
        {
            move = nodes[j + 1] = V.MultiplyAdd(steps[j].Transition, move, nodes[j + 1]);
        }

        return carried;
    }

    /// <summary>A linear measure of a step's two ends.</summary>
    internal struct Channel
    {
        public V Start;
        public V End;

        /// <summary>What it reads when the start moves by 1 and the end follows.</summary>
        public V Followed;

        [MethodImpl(AggressiveInlining)]
        public readonly V Read(V start, V end) => V.MultiplyAdd(Start, start, End * end);
    }
}
