namespace Semiclassical.Hpc.Numerics;

/// <summary>The managed provider. Factorisations and solves do all but a thin strip of their work in <see cref="Product{V}"/>.</summary>
internal sealed unsafe class ManagedAlgebra<V> : LinearAlgebra
    where V : unmanaged, ILanes<V>
{
    public override Provider Provider => Provider.Managed;

    [MethodImpl(AggressiveOptimization)]
    public override void Multiply(in Matrix a, in Matrix b, in Matrix c) => Product<V>.Run(a.Data, a.Stride, 1, b.Data, b.Stride, c, b.Rows, false);

    [MethodImpl(AggressiveOptimization)]
    public override void MultiplyTransposed(in Matrix a, in Matrix b, in Matrix c) => Product<V>.Run(a.Data, 1, a.Stride, b.Data, b.Stride, c, b.Rows, false);

    [MethodImpl(AggressiveOptimization)]
    public override void MultiplySymmetric(in Matrix a, in Matrix b, in Matrix c)
    {
        const int Band = Simd.Padding;
        if (c.Rows <= 3 * Band)
        {
            Multiply(a, b, c);
            return;
        }

        // The lower triangle in panels, with the rows beside the diagonal taken a band at a time; then its mirror image.
        for (int first = 0; first < c.Rows; first += 4 * Band)
        {
            for (int row = first, end; row < Math.Min(first + (4 * Band), c.Rows); row = end)
            {
                end = row == first + (3 * Band) ? c.Rows : Math.Min(row + Band, c.Rows);
                var part = new Matrix(c.Address(row) + first, end - row, Math.Min(row + Band, c.Rows) - first, c.Stride);
                Product<V>.Run(a.Address(row), a.Stride, 1, b.Data + first, b.Stride, part, b.Rows, false);
            }
        }

        for (int row = Band; row < c.Rows; row += Band)
        {
            var band = new Matrix(c.Address(row), Math.Min(Band, c.Rows - row), row, c.Stride);
            Kernels.Transpose(band, new Matrix(c.Data + row, row, band.Rows, c.Stride));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override bool Cholesky(in Matrix a)
    {
        // Each block of rows first takes the update from all the blocks above it, in one product.
        int n = a.Rows, block = n > 256 ? 64 : n;
        for (int top = 0; top < n; top += block)
        {
            int bottom = Math.Min(top + block, n);
            Update(a, 0, top, bottom);
            for (int first = top; first < bottom; first += 4)
            {
                int last = Math.Min(first + 4, bottom), column = first & -V.Count;
                Update(a, top, first, last);
                for (int i = first; i < last; i++)
                {
                    if (!(a[i, i] > 0))
                    {
                        return false;
                    }

                    // The rows below need only the reciprocal, so they do not wait for the square root.
                    double inverse = 1 / a[i, i];
                    Row row = a[i].Slice(column, n - column);
                    for (int below = i + 1; below < last; below++)
                    {
                        Row lower = a[below].Slice(column, n - column);
                        Rows<V>.AddScaled(lower, -inverse * a[i, below], row, lower);
                    }

                    Rows<V>.Scale(row, Math.Sqrt(inverse));
                }
            }
        }

        return true;
    }

    public override void SolveTriangular(in Matrix upper, in Matrix b, bool transposed)
    {
        int last = b.Rows - 1;
        if (transposed)
        {
            Substitution<V>.Run(upper.Data, 1, upper.Stride, b, unitDiagonal: false);
        }
        else
        {
            Substitution<V>.Run(upper.Address(last) + last, -upper.Stride, -1, new Matrix(b.Address(last), b.Rows, b.Columns, -b.Stride), unitDiagonal: false);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override bool SolvePositiveDefinite(in Matrix a, in Matrix b) =>
        a.Rows > 2 * V.Count || b.Columns != a.Rows || b.Stride != a.Stride ? base.SolvePositiveDefinite(a, b) : a.Rows > V.Count ? Eliminate<Two>(a, b) : Eliminate<One>(a, b);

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
                var beside = new Matrix(a.Address(first) + last, last - first, n - last, a.Stride);
                Substitution<V>.Run(a.Address(first) + first, a.Stride, 1, beside, unitDiagonal: true);
                Product<V>.Run(a.Address(last) + first, a.Stride, 1, beside.Data, a.Stride, new Matrix(a.Address(last) + last, n - last, n - last, a.Stride), last - first, true);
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

        Substitution<V>.Run(factors.Data, factors.Stride, 1, b, unitDiagonal: true);
        SolveTriangular(factors, b, transposed: false);
    }

    // Subtracts from some rows of the factor's upper triangle what the finished rows from the top down to them contribute.
    [MethodImpl(AggressiveOptimization)]
    private static void Update(in Matrix a, int top, int first, int last)
    {
        int column = first & -V.Count;
        if (first > top)
        {
            Product<V>.Run(a.Address(top) + first, 1, a.Stride, a.Address(top) + column, a.Stride, new Matrix(a.Address(first) + column, last - first, a.Rows - column, a.Stride), first - top, true);
        }
    }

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
            Strip<V, W> leftRow = Strip<V, W>.Load(left + own).Times(V.All(-inverse)), rightRow = Strip<V, W>.Load(right + own).Times(V.All(-inverse));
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
