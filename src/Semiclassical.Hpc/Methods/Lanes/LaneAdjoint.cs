using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>S1 and ∇S1 along a solved <see cref="LanePath{V, N}"/>, by the recursions of <see cref="AdjointPass{V, M, TScheme}"/>.</summary>
internal sealed class LaneAdjoint<V, N>(Arena arena, LanePath<V, N> path)
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    private readonly Registers<V> pathCovariance = arena.Registers<V>(N.Value * N.Value);
    private readonly Registers<V> scratch = arena.Registers<V>(N.Value * N.Value);

    /// <summary>Returns S1, and leaves g in the first node. Both are zero at order 0.</summary>
    [MethodImpl(AggressiveOptimization)]
    public V Run(int order)
    {
        if (order == 0)
        {
            path[0].Adjoint.First(N.Value).Clear();
            return V.Zero;
        }

        V correction = V.Zero;
        pathCovariance.First(N.Value * N.Value).Clear();
        for (int j = 0; j <= path.Steps; j++)
        {
            V before = path.HalfStep(j - 1);
            V after = path.HalfStep(j);
            V weight = (before + after) * V.All(0.5);
            AddNoise(before);
            correction = V.MultiplyAdd(weight, WriteSource(path[j], weight), correction);
            if (j < path.Steps)
            {
                AddNoise(after);
                Advance(path[j].Transition, pathCovariance, scratch);
            }
        }

        for (int j = path.Steps - 1; j >= 0; j--)
        {
            LaneNode<V, N> node = path[j];
            Registers<V> later = path[j + 1].Adjoint;
            for (int i = 0; i < N.Value; i++)
            {
                node.Adjoint[i] += LaneAlgebra<V, N>.ColumnDot(node.Transition, i, later);
            }
        }

        return correction;
    }

    [MethodImpl(AggressiveInlining)]
    private void AddNoise(V time)
    {
        Registers<V> correlation = path.Correlation;
        for (int at = 0; at < N.Value * N.Value; at++)
        {
            pathCovariance[at] = V.MultiplyAdd(time, correlation[at], pathCovariance[at]);
        }
    }

    // Σ ← T Σ Tᵀ.
    [MethodImpl(AggressiveInlining)]
    private static void Advance(Registers<V> transition, Registers<V> covariance, Registers<V> product)
    {
        for (int i = 0; i < N.Value; i++)
        {
            for (int l = 0; l < N.Value; l++)
            {
                product[(i * N.Value) + l] = LaneAlgebra<V, N>.ColumnDot(covariance, l, LaneAlgebra<V, N>.RowOf(transition, i));
            }
        }

        for (int i = 0; i < N.Value; i++)
        {
            for (int l = 0; l <= i; l++)
            {
                V entry = LaneAlgebra<V, N>.RowDot(product, i, LaneAlgebra<V, N>.RowOf(transition, l));
                covariance[(i * N.Value) + l] = entry;
                covariance[(l * N.Value) + i] = entry;
            }
        }
    }

    // Writes the weighted source 2f, and returns tr(ρP) − c·π.
    [MethodImpl(AggressiveOptimization)]
    private V WriteSource(LaneNode<V, N> node, V weight)
    {
        Registers<V> precision = path.Precision;
        V k = V.All(path.Investor.K);
        V trace = V.Zero;
        for (int i = 0; i < N.Value; i++)
        {
            SourceSums<V> sums = default;
            for (int l = 0; l < N.Value; l++)
            {
                int at = (i * N.Value) + l;
                V bend = node.Sharpe2[l] * pathCovariance[l * (N.Value + 1)];
                sums.Add(node.Hessian[at], precision[at], pathCovariance[at], (k * bend) - node.Slope[l], bend, node.Sharpe1[l]);
            }

            V momentum = node.Momentum[i];
            V variance = pathCovariance[i * (N.Value + 1)];
            V curvatureSlope = StepTerms<V>.Curvature(momentum, k * node.Sharpe3[i], node.Sharpe3[i], node.Myopic[i]);
            V source = StepTerms<V>.Source(
                sums, variance, curvatureSlope, momentum * node.Slope1[i], k * node.Sharpe2[i], node.Sharpe1[i], node.Sharpe2[i]);
            node.Adjoint[i] = weight * source;
            trace += LaneAlgebra<V, N>.RowDot(path.Correlation, i, LaneAlgebra<V, N>.RowOf(node.Hessian, i)) - (node.Slope[i] * momentum);
        }

        return trace;
    }
}
