using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>∇S1: the covariance Σ of paths about the characteristic runs forward, and the adjoint g collects its sources f backward.</summary>
internal sealed class AdjointPass<V>(Arena arena, SeparableFrame frame, int capacity)
    where V : unmanaged, ILanes<V>
{
    private readonly Matrix pathCovariance = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix product = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix transposed = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix sources = arena.Matrix(capacity + 1, frame.Count);
    private readonly Matrix vectors = arena.Matrix(3, frame.Count);

    [MethodImpl(AggressiveOptimization)]
    public void Run(LeapfrogPath<V> path, RiccatiSweep<V> riccati, Row correction)
    {
        // Σ̇ = A Σ + Σ Aᵀ + ρ, from Σ(t) = 0.
        pathCovariance.Flat.Clear();
        for (int j = 0; j <= path.Steps; j++)
        {
            WriteSource(path, riccati.Hessian(j), j);
            if (j < path.Steps)
            {
                Advance(riccati, j, path.Step(j) / 2);
            }
        }

        // −ġ = Aᵀg + f, from g(T) = 0.
        correction.Clear();
        for (int j = path.Steps; j >= 0; j--)
        {
            Rows<V>.AddScaled(correction, path.Weight(j) / 2, sources[j], correction);
            if (j > 0)
            {
                riccati.PullBack(j - 1, correction, vectors[0]);
            }
        }
    }

    // Σ ← T (Σ + (h/2) ρ) Tᵀ + (h/2) ρ, with T the step's transition matrix.
    [MethodImpl(AggressiveInlining)]
    private void Advance(RiccatiSweep<V> riccati, int step, double halfStep)
    {
        Matrix propagator = riccati.Propagator(step);
        Rescale(riccati.Grow[step], noiseBefore: halfStep, noiseAfter: 0);
        frame.Algebra.Multiply(propagator, pathCovariance, product);
        Kernels.Transpose(product, transposed);
        frame.Algebra.MultiplySymmetric(propagator, transposed, pathCovariance);
        Rescale(riccati.Shrink[step], noiseBefore: 0, noiseAfter: halfStep);
    }

    // Σ ← D (Σ + before ρ) D + after ρ, with D = diag(scale).
    [MethodImpl(AggressiveOptimization)]
    private void Rescale(Row scale, double noiseBefore, double noiseAfter)
    {
        int n = frame.Count;
        V before = V.All(noiseBefore);
        V after = V.All(noiseAfter);
        for (int r = 0; r < n; r++)
        {
            Row row = pathCovariance[r];
            Row correlations = frame.Covariance[r];
            V rowScale = V.All(scale[r]);
            for (int i = 0; i < n; i += V.Count)
            {
                V correlation = correlations.Load<V>(i);
                V widened = V.MultiplyAdd(before, correlation, row.Load<V>(i));
                row.Store(i, V.MultiplyAdd(widened, rowScale * scale.Load<V>(i), after * correlation));
            }
        }
    }

    // 2f at a node. The matrices are symmetric, so each row sum is taken down a column and stays in a register.
    [MethodImpl(AggressiveOptimization)]
    private void WriteSource(LeapfrogPath<V> path, Matrix hessian, int node)
    {
        int n = frame.Count;
        int stride = frame.Stride;
        Coefficients model = path.Model;
        Row sharpe1 = model.Sharpe1[node];
        Row sharpe2 = model.Sharpe2[node];
        Row drift2 = model.Drift2[node];
        Row variance = vectors[0];
        Row bend = vectors[1];
        Row shift = vectors[2];
        for (int r = 0; r < n; r++)
        {
            variance[r] = pathCovariance[r, r];
            bend[r] = sharpe2[r] * variance[r];
            shift[r] = (drift2[r] * variance[r]) - model.Slope[node, r];
        }

        Row hessians = hessian.Flat;
        Row precisions = frame.Precision.Flat;
        Row covariances = pathCovariance.Flat;
        for (int i = 0; i < n; i += V.Count)
        {
            SourceSums<V> sums = default;
            for (int r = 0, at = i; r < n; r++, at += stride)
            {
                sums.Add(hessians.Load<V>(at), precisions.Load<V>(at), covariances.Load<V>(at), V.All(shift[r]), V.All(bend[r]), V.All(sharpe1[r]));
            }

            V momentum = path.Momenta[node].Load<V>(i);
            V myopic = model.Weighted[node].Load<V>(i);
            V curvatureSlope = Leapfrog<V>.Curvature(momentum, model.Drift3[node].Load<V>(i), model.Sharpe3[node].Load<V>(i), myopic);
            V momentumSlope1 = momentum * model.Slope1[node].Load<V>(i);
            V source = Leapfrog<V>.Source(
                sums, variance.Load<V>(i), curvatureSlope, momentumSlope1, drift2.Load<V>(i), sharpe1.Load<V>(i), sharpe2.Load<V>(i));
            sources[node].Store(i, source);
        }
    }
}
