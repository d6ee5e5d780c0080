namespace Semiclassical.Hpc;

/// <summary>The managed provider. Factorisations and solves do all but a thin strip of their work in <see cref="Product{V}"/>.</summary>
internal sealed unsafe class ManagedAlgebra<V> : LinearAlgebra
    where V : unmanaged, ILanes<V>
{
    private const int Strip = 4;

    // Up to this size latency counts for more than flops.
    private const int Small = 16;

    public override Provider Provider => Provider.Managed;

    public override void Multiply(in Matrix a, in Matrix b, in Matrix c) => Product<V>.Run(a.Data, a.Stride, 1, b.Data, b.Stride, c, b.Rows, false);

    public override void MultiplyTransposed(in Matrix a, in Matrix b, in Matrix c) => Product<V>.Run(a.Data, 1, a.Stride, b.Data, b.Stride, c, b.Rows, false);

    [MethodImpl(AggressiveOptimization)]
    public override void MultiplySymmetric(in Matrix a, in Matrix b, in Matrix c)
    {
        int width = Product<V>.PanelColumns;
        for (int first = 0; first < c.Rows; first += width)
        {
            var panel = new Matrix(c[first] + first, c.Rows - first, Math.Min(width, c.Rows - first), c.Stride);
            Product<V>.Run(a[first], a.Stride, 1, b.Data + first, b.Stride, panel, b.Rows, false);
            if (panel.Rows > width)
            {
                Kernels.Transpose(panel.Slice(width, panel.Rows - width), new Matrix(panel.Data + width, width, panel.Rows - width, c.Stride));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override bool Cholesky(in Matrix a)
    {
        int n = a.Rows;
        for (int first = 0; first < n; first += Strip)
        {
            int last = Math.Min(first + Strip, n), column = first & -V.Count, width = n - column;
            Product<V>.Run(a.Data + first, 1, a.Stride, a.Data + column, a.Stride, new Matrix(a[first] + column, last - first, width, a.Stride), first, true);
            for (int i = first; i < last; i++)
            {
                double* row = a[i] + column;
                for (int k = first; k < i; k++)
                {
                    Rows<V>.AddScaled(row, -a[k, i], a[k] + column, row, width);
                }

                if (!(a[i, i] > 0))
                {
                    return false;
                }

                Scale(row, 1 / Math.Sqrt(a[i, i]), width);
            }
        }

        return true;
    }

    public override void SolveTriangular(in Matrix upper, in Matrix b, bool transposed) =>
        Substitute(upper.Data, transposed ? 1 : upper.Stride, transposed ? upper.Stride : 1, b, forward: transposed, unitDiagonal: false);

    [MethodImpl(AggressiveOptimization)]
    public override bool SolvePositiveDefinite(in Matrix a, in Matrix b)
    {
        if (a.Rows > Small)
        {
            return base.SolvePositiveDefinite(a, b);
        }

        // Gauss-Jordan: one pass, no square roots, and the same pivots as Cholesky's squared.
        Matrix left = a, right = b;
        int n = left.Rows;
        for (int k = 0; k < n; k++)
        {
            if (!(left[k, k] > 0))
            {
                return false;
            }

            int column = k & -V.Count;
            double inverse = 1 / left[k, k];
            double* pivotRow = left[k] + column, pivotRight = right[k];
            Scale(pivotRow, inverse, n - column);
            Scale(pivotRight, inverse, right.Columns);
            for (int i = 0; i < n; i++)
            {
                if (i != k)
                {
                    double factor = -left[i, k];
                    Rows<V>.AddScaled(left[i] + column, factor, pivotRow, left[i] + column, n - column);
                    Rows<V>.AddScaled(right[i], factor, pivotRight, right[i], right.Columns);
                }
            }
        }

        return true;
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
                var beside = new Matrix(a[first] + last, last - first, n - last, a.Stride);
                Substitute(a[first] + first, a.Stride, 1, beside, forward: true, unitDiagonal: true);
                Product<V>.Run(a[last] + first, a.Stride, 1, beside.Data, a.Stride, new Matrix(a[last] + last, n - last, n - last, a.Stride), last - first, true);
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

        Substitute(factors.Data, factors.Stride, 1, b, forward: true, unitDiagonal: true);
        SolveTriangular(factors, b, transposed: false);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Substitute(double* triangle, nint down, nint across, Matrix b, bool forward, bool unitDiagonal)
    {
        for (int done = 0; done < b.Rows; done += Strip)
        {
            int count = Math.Min(Strip, b.Rows - done), first = forward ? done : b.Rows - done - count, known = forward ? 0 : first + count;
            Product<V>.Run(triangle + (first * down) + (known * across), down, across, b[known], b.Stride, b.Slice(first, count), done, true);
            int start = forward ? first : first + count - 1, direction = forward ? 1 : -1;
            for (int step = 0, i = start; step < count; step++, i += direction)
            {
                double* row = b[i], weights = triangle + (i * down);
                V inverse = V.All(unitDiagonal ? 1 : 1 / weights[i * across]);
                for (int column = 0; column < b.Columns; column += V.Count)
                {
                    V value = V.Load(row + column);
                    for (int k = start; k != i; k += direction)
                    {
                        value -= V.All(weights[k * across]) * V.Load(b[k] + column);
                    }

                    (value * inverse).Store(row + column);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Scale(double* row, double factor, int count)
    {
        for (int i = 0; i < count; i += V.Count)
        {
            (V.Load(row + i) * V.All(factor)).Store(row + i);
        }
    }

    private static void Swap(in Matrix a, int first, int second)
    {
        for (int i = 0; first != second && i < a.Columns; i += V.Count)
        {
            V held = V.Load(a[first] + i);
            V.Load(a[second] + i).Store(a[first] + i);
            held.Store(a[second] + i);
        }
    }
}
