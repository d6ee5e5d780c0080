using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// ∇S1 with no matrix: its sources are forces on the nodes, and g is what the whole system carries back to the first. The source's term
/// P (b″d − c) is a weight on the momentum, which is first carried forward to the later nodes that set that momentum.
/// </summary>
internal sealed class FactorAdjoint<V, TScheme>(Arena arena, AssetSystems<V> assets, WoodburySystem<V, TScheme> system, int capacity)
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    private readonly Matrix forces = arena.Matrix(capacity + 1, assets.Count);

    // Two rows a step, before and after they are multiplied by ρ⁻¹: θ″d, and what θ's channel reads of the momentum's weight.
    private readonly Matrix unweighted = arena.Matrix(2 * capacity, assets.Count);
    private readonly Matrix weighted = arena.Matrix(2 * capacity, assets.Count);

    // Each step's force on both of its ends through the diagonal part of U.
    private readonly Matrix bent = arena.Matrix(capacity, assets.Count);

    public void Run(SweepPath<V, TScheme> path, PathSpread<V> spread, Row correction)
    {
        int steps = path.Steps;
        CarryForward(path, spread);
        path.Weigh(unweighted.Slice(0, 2 * steps), weighted.Slice(0, 2 * steps));
        WriteForces(path, spread);
        system.Solve(forces.Slice(1, steps), bent.Slice(0, steps));
        Rows<V>.AddScaled(forces[0], 1, system.Carried, correction);
    }

    [MethodImpl(AggressiveInlining)]
    private static V Mean(in Matrix atNodes, int step, int asset) => V.All(0.5) * (atNodes[step].Load<V>(asset) + atNodes[step + 1].Load<V>(asset));

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void CarryForward(SweepPath<V, TScheme> path, PathSpread<V> spread)
    {
        Coefficients model = path.Model;
        V inverseCoupling = V.All(1 / Math.Abs(assets.Coupling));
        for (int i = 0; i < assets.Count; i += V.Count)
        {
            ReadOnlySpan<AssetStep<V>> steps = assets.Of(i);
            V carried = V.Zero;
            for (int j = 0; j < steps.Length; j++)
            {
                // Each end of a step takes half of it, and the sources are 2f.
                V variance = Mean(spread.Variance, j, i);
                V shift = V.All(path.Step(j) / 4) * ((model.Drift2[j].Load<V>(i) * variance) - model.Slope[j].Load<V>(i));
                V start = carried + shift;
                V end = steps[j].Carry * start;
                unweighted[2 * j].Store(i, model.Sharpe2[j].Load<V>(i) * variance);
                unweighted[(2 * j) + 1].Store(i, inverseCoupling * steps[j].Sharpe.Read(start, end));
                bent[j].Store(i, steps[j].Bend * (start + end));
                carried = end + shift;
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void WriteForces(SweepPath<V, TScheme> path, PathSpread<V> spread)
    {
        Coefficients model = path.Model;
        for (int i = 0; i < assets.Count; i += V.Count)
        {
            ReadOnlySpan<AssetStep<V>> steps = assets.Of(i);
            V fromBefore = V.Zero;
            for (int j = 0; j < steps.Length; j++)
            {
                SourceSums<V> sums;
                sums.Shifted = V.Zero;
                sums.Paired = Mean(spread.Paired, j, i);
                sums.Weighted = weighted[2 * j].Load<V>(i);
                sums.Crossed = Mean(spread.Crossed, j, i);
                V source = path.Source(j, i, sums, Mean(spread.Variance, j, i));
                V onBoth = V.MultiplyAdd(V.All(path.Step(j) / 4), source, bent[j].Load<V>(i));
                V onSharpe = weighted[(2 * j) + 1].Load<V>(i);
                forces[j].Store(i, V.MultiplyAdd(steps[j].Sharpe.Start, onSharpe, onBoth + fromBefore));
                fromBefore = V.MultiplyAdd(steps[j].Sharpe.End, onSharpe, onBoth);
            }

            forces[steps.Length].Store(i, fromBefore);
        }
    }
}
