using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The diagonals that the source of ∇S1 needs of Σ, the covariance of paths about the characteristic: a row a node. Each asset's come from
/// its own system and its part gᵢᵀ C gᵢ of the core, in O(N²).
/// </summary>
internal sealed class PathSpread<V>(Arena arena, FactorForm factors, AssetSystems<V> assets, int capacity)
    where V : unmanaged, ILanes<V>
{
    // The covariance of each node with the force that the factors put on each channel: a run of nodes for each channel.
    private readonly Registers<V> withFactors = arena.Registers<V>(2 * capacity * (capacity + 1));
    private readonly Registers<V> channelRoom = arena.Registers<V>(2 * capacity);
    private readonly Registers<V> nodeRoom = arena.Registers<V>(capacity + 1);
    private readonly Row unscales = arena.Row(capacity);

    /// <summary>d = diag Σ.</summary>
    public Matrix Variance { get; } = arena.Matrix(capacity + 1, factors.Count);

    /// <summary>diag(Σ P).</summary>
    public Matrix Paired { get; } = arena.Matrix(capacity + 1, factors.Count);

    /// <summary>(Σ ∘ ρ⁻¹) θ′.</summary>
    public Matrix Crossed { get; } = arena.Matrix(capacity + 1, factors.Count);

    /// <summary>Starts on a mesh with these steps.</summary>
    public void Begin(Row lengths)
    {
        for (int j = 0; j < assets.Steps; j++)
        {
            unscales[j] = 2 / Math.Sqrt(Math.Abs(assets.Coupling) * lengths[j]);
        }
    }

    /// <summary>Writes the columns of a block of assets, from their parts of the core.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Write(int firstAsset, in Matrix parts)
    {
        for (int i = 0; i < parts.Columns; i += V.Count)
        {
            ReadOnlySpan<AssetStep<V>> steps = assets.Of(firstAsset + i);
            CorrelateWithFactors(steps, parts, i);
            for (int node = 1; node <= steps.Length; node++)
            {
                WriteNode(steps, firstAsset + i, node);
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void CorrelateWithFactors(ReadOnlySpan<AssetStep<V>> steps, in Matrix parts, int column)
    {
        Registers<V> forces = channelRoom;
        Row entries = parts.Flat;
        int stride = parts.Stride;
        int channels = 2 * steps.Length;
        for (int channel = 0; channel < channels; channel++)
        {
            // A row of a packed symmetric matrix runs along to the diagonal, and then down.
            int at = (PairProducts<V>.Triangle(channel) * stride) + column;
            for (int other = 0; other < channel; other++, at += stride)
            {
                forces[other] = entries.Load<V>(at);
            }

            for (int other = channel; other < channels; at += ++other * stride)
            {
                forces[other] = entries.Load<V>(at);
            }

            Registers<V> nodes = withFactors.Slice(channel * (steps.Length + 1), steps.Length + 1);
            nodes.First(steps.Length + 1).Clear();
            AssetStep<V>.Push(steps, forces, nodes);
            AssetStep<V>.Respond(steps, nodes);
        }
    }

    // A covariance with one node is the response to a unit force on it.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void WriteNode(ReadOnlySpan<AssetStep<V>> steps, int asset, int node)
    {
        Registers<V> common = channelRoom;
        Registers<V> moves = nodeRoom;
        for (int channel = 0; channel < 2 * steps.Length; channel++)
        {
            common[channel] = withFactors[(channel * (steps.Length + 1)) + node];
        }

        moves.First(steps.Length + 1).Clear();
        moves[node] = V.All(1);
        AssetStep<V>.Push(steps, common, moves);
        AssetStep<V>.Respond(steps, moves);

        V inverseOwn = factors.InverseOwn.Load<V>(asset);
        V lessSign = V.All(-assets.SharpeSign);

        // θ's channels are the means of ρ⁻¹θ′ξ at successive nodes, and the first node stays.
        V crossed = V.Zero;
        for (int j = 0; j < node; j++)
        {
            V weighted = V.MultiplyAdd(inverseOwn, steps[j].Sharpe.Read(moves[j], moves[j + 1]), lessSign * common[(2 * j) + 1]);
            crossed = (V.All(unscales[j]) * weighted) - crossed;
        }

        // The momentum's response is kicked back from the horizon, as the path's own is, so nothing cancels as m goes to zero.
        V inverseCoupling = V.All(1 / Math.Abs(assets.Coupling));
        V momentum = V.Zero;
        for (int j = steps.Length - 1; j >= node; j--)
        {
            ref readonly AssetStep<V> step = ref steps[j];
            V weighted = inverseCoupling * V.MultiplyAdd(inverseOwn, step.Sharpe.Read(moves[j], moves[j + 1]), lessSign * common[(2 * j) + 1]);
            V bent = step.Bend * (moves[j] + moves[j + 1]);
            V atEnd = momentum + V.MultiplyAdd(step.Sharpe.End, weighted, bent);
            momentum = V.MultiplyAdd(step.Carry, atEnd, V.MultiplyAdd(step.Sharpe.Start, weighted, bent));
        }

        Variance[node].Store(asset, moves[node]);
        Crossed[node].Store(asset, crossed);
        Paired[node].Store(asset, momentum);
    }
}
