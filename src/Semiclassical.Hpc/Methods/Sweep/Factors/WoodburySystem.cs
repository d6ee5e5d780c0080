using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Solves the path's linearised equations by Woodbury's identity: each asset responds on its own, the core turns what the factors see of
/// that into forces on the channels, and each asset responds again. It is exact with the full core, and a preconditioner with the other.
/// </summary>
internal sealed class WoodburySystem<V, TScheme>(Arena arena, FactorForm factors, AssetSystems<V> assets, ICore<V> core, int capacity)
    : IPathSystem<V, TScheme>
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    private readonly Matrix byAsset = arena.Matrix(2 * capacity, factors.Count);
    private readonly Matrix byFactor = arena.Matrix(2 * capacity, factors.Rank);
    private readonly Registers<V> nodeRoom = arena.Registers<V>(capacity + 1);
    private readonly Registers<V> channelRoom = arena.Registers<V>(2 * capacity);

    /// <summary>The force that the last solve carried back to the first node.</summary>
    public Row Carried { get; } = arena.Row(factors.Count);

    public bool Factor(SweepPath<V, TScheme> path, bool convex)
    {
        Matrix slopes = path.Model.Sharpe1;
        bool withBend = !convex && core is FullCore<V>;
        return assets.Eliminate(path, slopes, slopes, withBend, withSharpe: !convex || assets.Coupling < 0) && core.Build();
    }

    [MethodImpl(AggressiveOptimization)]
    public void Solve(in Matrix gradient, in Matrix correction)
    {
        Matrix channels = byAsset.Slice(0, 2 * gradient.Rows);
        Matrix common = byFactor.Slice(0, channels.Rows);
        RespondAlone(gradient, channels);
        Kernels.Multiply(1, channels, factors.WhitenedByColumn, common, accumulate: false);
        core.Apply(common);
        Kernels.Multiply(1, common, factors.Whitened, channels, accumulate: false);
        RespondTogether(gradient, channels, correction);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Load(in Matrix forces, int asset, Registers<V> nodes)
    {
        nodes[0] = V.Zero;
        for (int j = 0; j < forces.Rows; j++)
        {
            nodes[j + 1] = forces[j].Load<V>(asset);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void RespondAlone(Matrix forces, Matrix channels)
    {
        Registers<V> nodes = nodeRoom;
        for (int i = 0; i < forces.Columns; i += V.Count)
        {
            ReadOnlySpan<AssetStep<V>> steps = assets.Of(i);
            Load(forces, i, nodes);
            AssetStep<V>.Respond(steps, nodes);
            for (int j = 0; j < steps.Length; j++)
            {
                channels[2 * j].Store(i, steps[j].Velocity.Read(nodes[j], nodes[j + 1]));
                channels[(2 * j) + 1].Store(i, steps[j].Sharpe.Read(nodes[j], nodes[j + 1]));
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void RespondTogether(Matrix forces, Matrix channels, Matrix moves)
    {
        Registers<V> nodes = nodeRoom;
        Registers<V> pushes = channelRoom;
        for (int i = 0; i < forces.Columns; i += V.Count)
        {
            ReadOnlySpan<AssetStep<V>> steps = assets.Of(i);
            Load(forces, i, nodes);
            for (int channel = 0; channel < channels.Rows; channel++)
            {
                pushes[channel] = channels[channel].Load<V>(i);
            }

            AssetStep<V>.Push(steps, pushes, nodes);
            Carried.Store(i, AssetStep<V>.Respond(steps, nodes));
            for (int j = 0; j < steps.Length; j++)
            {
                moves[j].Store(i, nodes[j + 1]);
            }
        }
    }
}
