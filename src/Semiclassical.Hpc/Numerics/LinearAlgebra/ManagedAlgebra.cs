namespace Semiclassical.Hpc.Numerics;

/// <summary>The managed provider. Factorisations and solves do all but a thin strip of their work in <see cref="Product{V}"/>.</summary>
internal sealed unsafe class ManagedAlgebra<V> : LinearAlgebra
    where V : unmanaged, ILanes<V>
{
    public override Provider Provider => Provider.Managed;

    [MethodImpl(AggressiveOptimization)]
    public override void Multiply(in Matrix a, in Matrix b, in Matrix c) =>
        Product<V>.Run(View(a).AsOperand, View(b), View(c), 1, accumulate: false);

    [MethodImpl(AggressiveOptimization)]
    public override void MultiplyTransposed(in Matrix a, in Matrix b, in Matrix c) =>
        Product<V>.Run(View(a).Transposed, View(b), View(c), 1, accumulate: false);

    public override void MultiplySymmetric(in Matrix a, in Matrix b, in Matrix c) =>
        Symmetric<V>.Multiply(View(a).AsOperand, View(b), View(c), accumulate: false);

    public override bool Cholesky(in Matrix a) => Symmetric<V>.Cholesky(View(a));

    public override void SolveTriangular(in Matrix upper, in Matrix b, bool transposed)
    {
        if (transposed)
        {
            Substitution<V>.Run(View(upper).Transposed, View(b), unitDiagonal: false);
            return;
        }

        // Read from its last entry backward, an upper triangle is a lower one.
        int last = b.Rows - 1;
        Operand corner = View(upper).AsOperand.From(last, last);
        var upsideDown = new Matrix(b.Address(last), b.Rows, b.Columns, -b.Stride);
        Substitution<V>.Run(new(corner.Data, -corner.Down, -corner.Across), View(upsideDown), unitDiagonal: false);
    }

    [MethodImpl(AggressiveOptimization)]
    public override bool SolvePositiveDefinite(in Matrix a, in Matrix b)
    {
        if (a.Rows > 2 * V.Count || b.Columns != a.Rows || b.Stride != a.Stride)
        {
            return base.SolvePositiveDefinite(a, b);
        }

        return a.Rows > V.Count ? Eliminate<Two>(a, b) : Eliminate<One>(a, b);
    }

    [MethodImpl(AggressiveOptimization)]
    public override bool Lu(in Matrix a, Span<int> pivots)
    {
        int n = a.Rows;
        for (int first = 0; first < n; first += Simd.Padding)
        {
            int last = Math.Min(first + Simd.Padding, n);
            for (int k = first; k < last; k++)
            {
                int pivot = k;
                for (int i = k + 1; i < n; i++)
                {
                    pivot = Math.Abs(a[i, k]) > Math.Abs(a[pivot, k]) ? i : pivot;
                }

                Swap(a, k, pivots[k] = pivot);
                if (!(Math.Abs(a[k, k]) > 0))
                {
                    return false;
                }

                for (int i = k + 1; i < n; i++)
                {
                    double factor = a[i, k] /= a[k, k];
                    for (int j = k + 1; j < last; j++)
                    {
                        a[i, j] -= factor * a[k, j];
                    }
                }
            }

            if (last < n)
            {
                MatrixOf<V> whole = View(a);
                MatrixOf<V> beside = whole.Part(first, last, last - first, n - last);
                Substitution<V>.Run(whole.AsOperand.From(first, first), beside, unitDiagonal: true);
                Product<V>.Run(whole.AsOperand.From(last, first), beside, whole.Part(last, last, n - last, n - last), -1, accumulate: true);
            }
        }

        return true;
    }

    public override void SolveLu(in Matrix factors, ReadOnlySpan<int> pivots, in Matrix b)
    {
        for (int k = 0; k < factors.Rows; k++)
        {
            Swap(b, k, pivots[k]);
        }

        Substitution<V>.Run(View(factors).AsOperand, View(b), unitDiagonal: true);
        SolveTriangular(factors, b, transposed: false);
    }

    [MethodImpl(AggressiveInlining)]
    private static MatrixOf<V> View(in Matrix matrix) => MatrixOf<V>.View(matrix);

    // Gauss-Jordan, for sizes at which latency counts for more than flops: one pass, no square roots, and Cholesky's pivots squared.
    [MethodImpl(AggressiveOptimization)]
    private static bool Eliminate<W>(in Matrix a, in Matrix b)
        where W : struct, ICount
    {
        double* left = a.Data, right = b.Data;
        nint stride = a.Stride, end = a.Rows * stride;
        double pivot = left[0];
        for (nint k = 0, own = 0; own < end; k++, own += stride)
        {
            if (!(pivot > 0))
            {
                return false;
            }

            // The next pivot is worked out apart, so that its division overlaps this step's stores.
            double inverse = 1 / pivot;
            pivot = own + stride < end ? left[own + stride + k + 1] - (left[own + k + 1] * left[own + k + 1] * inverse) : 0;
            Strip<V, W> leftRow = Strip<V, W>.Load(left + own).Times(V.All(-inverse));
            Strip<V, W> rightRow = Strip<V, W>.Load(right + own).Times(V.All(-inverse));
            for (nint at = end - stride; at >= 0; at -= stride)
            {
                double factor = left[at + k];
                leftRow.AddTo(left + at, V.All(factor));
                rightRow.AddTo(right + at, V.All(factor));
            }

            leftRow.Times(V.All(-1)).Store(left + own);
            rightRow.Times(V.All(-1)).Store(right + own);
        }

        return true;
    }

    private static void Swap(in Matrix a, int first, int second)
    {
        for (int i = 0; first != second && i < a.Columns; i += V.Count)
        {
            V held = V.Load(a.Address(first) + i);
            V.Load(a.Address(second) + i).Store(a.Address(first) + i);
            held.Store(a.Address(second) + i);
        }
    }
}
