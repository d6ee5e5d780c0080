using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The corrections of a factor model, from one inverse of the core. Here θ′ is taken at the nodes, not between them. The scheme stays
/// symmetric and exact where nothing moves, and θ's channels then span all that the sources need, which halves the work.
/// S1 needs P at every node, and so a core for each: about N/3 times the rest. It is found only if asked for.
/// </summary>
internal sealed class FactorCorrections<V, TScheme> : ICorrections<V, TScheme>
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    private readonly SeparableFrame frame;
    private readonly AssetSystems<V> assets;
    private readonly FullCore<V> core;
    private readonly NodeHessian<V> hessian;
    private readonly PathSpread<V> spread;
    private readonly FactorAdjoint<V, TScheme> adjoint;
    private readonly Coefficients atNodes;
    private readonly Row correction;
    private readonly (Matrix ByAsset, Matrix ByFactor)? traceRoom;
    private double s1;

    public FactorCorrections(
        Arena arena, FactoredForm form, AssetSystems<V> assets, FullCore<V> core, WoodburySystem<V, TScheme> system, int capacity)
    {
        frame = form.Frame;
        this.assets = assets;
        this.core = core;
        hessian = new(arena, form.Factors, assets, core, capacity);
        spread = new(arena, form.Factors, assets, capacity);
        adjoint = new(arena, assets, system, capacity);
        atNodes = new(arena, capacity + 1, frame.Count);
        correction = arena.Row(frame.Count);
        traceRoom = form.IsForValue ? (arena.Matrix(2 * capacity, frame.Count), arena.Matrix(4 * capacity, form.Factors.Rank)) : null;
    }

    public bool Run(SweepPath<V, TScheme> path, Wanted wanted, Relay? relay)
    {
        Matrix slopes = atNodes.Sharpe1;
        if (!frame.Evaluate(path.Positions, atNodes, higherDerivatives: false)
            || !assets.Eliminate(path, slopes, slopes.Slice(1, path.Steps), withBend: true, withSharpe: true))
        {
            return false;
        }

        // The first node comes last, since its core is the one that is kept.
        bool withValue = wanted >= Wanted.Value && traceRoom is not null;
        s1 = 0;
        spread.Begin(path.StepLengths);
        for (int node = withValue ? path.Steps - 1 : 0; node >= 0; node--)
        {
            if (!HoldAt(node, withSpread: node == 0 && wanted == Wanted.Gradient, relay))
            {
                return false;
            }

            s1 += withValue ? ValueAt(path, node) : 0;
        }

        correction.Clear();
        if (wanted == Wanted.Gradient)
        {
            adjoint.Run(path, spread, correction);
        }

        return true;
    }

    public void Write(Expansion result)
    {
        result.ClearCorrections();
        result.S1 = s1;
        correction.CopyTo(result.Correction);
        hessian.Write(result);
    }

    private bool HoldAt(int node, bool withSpread, Relay? relay)
    {
        if (!core.Build(node, relay))
        {
            return false;
        }

        core.Pack();
        for (int asset = 0; asset < assets.Count && relay is not { HasStopped: true }; asset += assets.BlockWidth)
        {
            Matrix parts = core.Scatter(asset);
            hessian.Fill(node, asset, parts);
            if (withSpread)
            {
                spread.Write(asset, parts);
            }
        }

        return true;
    }

    // The share in ½ ∫ tr(ρP) − c·π ds of a node, and of the step that starts there.
    private double ValueAt(SweepPath<V, TScheme> path, int node)
    {
        (Matrix byAsset, Matrix byFactor) = traceRoom.GetValueOrDefault();
        double weight = (path.Step(node - 1) + path.Step(node)) / 2;
        double ito = path.Step(node) * Rows<V>.Dot(path.Model.Slope[node], path.HalfMomenta[node]);
        return ((weight * hessian.Trace(byAsset, byFactor)) - ito) / 2;
    }
}
