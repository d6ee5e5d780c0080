namespace Semiclassical.Hpc;

/// <summary>∇S1: the spread Σ of paths about the characteristic runs forward, and the adjoint g collects its sources f backward.</summary>
internal sealed unsafe class AdjointPass<V>(Arena arena, SeparableFrame frame, int capacity)
    where V : unmanaged, ILanes<V>
{
    private readonly Matrix spread = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix product = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix transposed = arena.Matrix(frame.Count, frame.Count);
    private readonly Matrix sources = arena.Matrix(capacity + 1, frame.Count);
    private readonly Matrix vectors = arena.Matrix(3, frame.Count);

    [MethodImpl(AggressiveOptimization)]
    public void Run(LeapfrogPath<V> path, RiccatiSweep<V> riccati, double* correction)
    {
        int n = frame.Count;
        spread.Clear();
        for (int j = 0; j <= path.Steps; j++)
        {
            WriteSource(path, riccati.Hessian(j), j);
            if (j < path.Steps)
            {
                double half = path.Step[j] / 2;
                Matrix carry = riccati.Carry(j);
                Rescale(riccati.Grow[j], noiseBefore: half, noiseAfter: 0);
                frame.Algebra.Multiply(carry, spread, product);
                Kernels.Transpose(product, transposed);
                frame.Algebra.MultiplySymmetric(carry, transposed, spread);
                Rescale(riccati.Shrink[j], noiseBefore: 0, noiseAfter: half);
            }
        }

        new Span<double>(correction, n).Clear();
        for (int j = path.Steps; j >= 0; j--)
        {
            Rows<V>.AddScaled(correction, path.Weight(j) / 2, sources[j], correction, n);
            if (j > 0)
            {
                riccati.PullBack(j - 1, correction, vectors[0]);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Rescale(double* scale, double noiseBefore, double noiseAfter)
    {
        int n = frame.Count;
        V before = V.All(noiseBefore), after = V.All(noiseAfter);
        for (int r = 0; r < n; r++)
        {
            double* row = spread[r], noise = frame.Covariance[r];
            V factor = V.All(scale[r]);
            for (int i = 0; i < n; i += V.Count)
            {
                V correlation = V.Load(noise + i);
                V.MultiplyAdd(V.MultiplyAdd(before, correlation, V.Load(row + i)), factor * V.Load(scale + i), after * correlation).Store(row + i);
            }
        }
    }

    // 2f. The matrices are symmetric, so each row sum is taken down a column and stays in a register.
    [MethodImpl(AggressiveOptimization)]
    private void WriteSource(LeapfrogPath<V> path, Matrix hessian, int node)
    {
        int n = frame.Count, stride = frame.Stride;
        Coefficients model = path.Model;
        double* variance = vectors[0], bent = vectors[1], shift = vectors[2], sharpe1 = model.Sharpe1[node], sharpe2 = model.Sharpe2[node];
        for (int r = 0; r < n; r++)
        {
            variance[r] = spread[r, r];
            bent[r] = sharpe2[r] * variance[r];
            shift[r] = (model.Drift2[node, r] * variance[r]) - model.Slope[node, r];
        }

        double* p = hessian.Data, inverse = frame.Precision.Data, sigma = spread.Data;
        for (int i = 0; i < n; i += V.Count)
        {
            V shifted = V.Zero, paired = V.Zero, weighted = V.Zero, crossed = V.Zero;
            for (int r = 0, at = i; r < n; r++, at += stride)
            {
                V hessianRow = V.Load(p + at), inverseRow = V.Load(inverse + at), spreadRow = V.Load(sigma + at);
                shifted = V.MultiplyAdd(hessianRow, V.All(shift[r]), shifted);
                paired = V.MultiplyAdd(hessianRow, spreadRow, paired);
                weighted = V.MultiplyAdd(inverseRow, V.All(bent[r]), weighted);
                crossed = V.MultiplyAdd(inverseRow * spreadRow, V.All(sharpe1[r]), crossed);
            }

            V momentum = V.Load(path.Momenta[node] + i);
            V third = V.Load(variance + i) * V.MultiplyAdd(V.Load(model.Drift3[node] + i), momentum, V.Load(model.Sharpe3[node] + i) * V.Load(model.Weighted[node] + i));
            V second = V.All(2) * V.MultiplyAdd(V.Load(model.Drift2[node] + i), paired, V.Load(sharpe2 + i) * crossed);
            (V.MultiplyAdd(V.Load(sharpe1 + i), weighted, shifted + third + second) - (momentum * V.Load(model.Slope1[node] + i))).Store(sources[node] + i);
        }
    }
}
