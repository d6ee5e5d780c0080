namespace Semiclassical.Hpc.Numerics;

/// <summary>The managed kernels for symmetric matrices, in either precision.</summary>
internal static unsafe class Symmetric<V>
    where V : unmanaged, IRegister<V>
{
    /// <summary>Up to this size, one whole product is faster than the pieces of half of one.</summary>
    private const int LargestWholeProduct = 24;

    // Past the first size, Cholesky's rows go in blocks of the second, so that they stay in the cache.
    private const int LargestUnblocked = 256;
    private const int CholeskyBlock = 64;

    /// <summary>c = a b, or c += a b, for a result that is known to be symmetric. It comes out exactly so.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Multiply(Operand a, MatrixOf<V> b, MatrixOf<V> c, bool accumulate)
    {
        if (c.Rows <= LargestWholeProduct)
        {
            Product<V>.Run(a, b, c, 1, accumulate);
        }
        else
        {
            MultiplyLower(a, b, c, accumulate);
        }

        Mirror.Run(c);
    }

    /// <inheritdoc cref="LinearAlgebra.Cholesky"/>
    [MethodImpl(AggressiveOptimization)]
    public static bool Cholesky(MatrixOf<V> a)
    {
        int n = a.Rows;
        int block = n > LargestUnblocked ? CholeskyBlock : n;
        for (int top = 0; top < n; top += block)
        {
            int bottom = Math.Min(top + block, n);
            Update(a, 0, top, bottom);
            for (int first = top; first < bottom; first += 4)
            {
                int last = Math.Min(first + 4, bottom);
                Update(a, top, first, last);
                if (!FactorRows(a, first, last))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Inverts a matrix in place, with room of the same size. False if it is not positive definite, or holds a NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool Invert(MatrixOf<V> a, MatrixOf<V> room, Identity<V> identity)
    {
        if (a.Rows > 2 * V.Count)
        {
            return InvertByFactor(a, room, identity);
        }

        return a.Rows > V.Count ? Eliminate<Two>(a, identity) : Eliminate<One>(a, identity);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static bool InvertByFactor(MatrixOf<V> a, MatrixOf<V> room, Identity<V> identity)
    {
        if (!Cholesky(a))
        {
            return false;
        }

        // With a = UᵀU and the lower triangle L = U⁻ᵀ, the inverse is LᵀL. Both steps skip L's zeros.
        int n = a.Rows;
        WriteTriangleInverse(a.Transposed, room, identity);
        for (int row = 0; row < n; row += Entry<V>.PerLine)
        {
            int end = Math.Min(row + Entry<V>.PerLine, n);
            Product<V>.Run(room.Transposed.From(row, row), room.Slice(row, n - row), a.Part(row, 0, end - row, end), 1, accumulate: false);
        }

        Mirror.Run(a);
        return true;
    }

    // The lower triangle in panels, with the rows beside the diagonal taken a band at a time.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void MultiplyLower(Operand a, MatrixOf<V> b, MatrixOf<V> c, bool accumulate)
    {
        int n = c.Rows;
        int band = Entry<V>.PerLine;
        for (int first = 0; first < n; first += 4 * band)
        {
            for (int row = first; row < Math.Min(first + (4 * band), n); row += band)
            {
                int width = Math.Min(row + band, n) - first;
                int height = row == first + (3 * band) ? n - row : Math.Min(band, n - row);
                Product<V>.Run(a.From(row, 0), b.Part(0, first, b.Rows, width), c.Part(row, first, height, width), 1, accumulate);
            }
        }
    }

    // Subtracts from some rows of the factor's upper triangle what the finished rows from the top down to them contribute.
    [MethodImpl(AggressiveOptimization)]
    private static void Update(MatrixOf<V> a, int top, int first, int last)
    {
        if (first > top)
        {
            int column = first & -V.Count;
            MatrixOf<V> finished = a.Part(top, column, first - top, a.Rows - column);
            Product<V>.Run(a.Transposed.From(first, top), finished, a.Part(first, column, last - first, a.Rows - column), -1, accumulate: true);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static bool FactorRows(MatrixOf<V> a, int first, int last)
    {
        int column = first & -V.Count;
        for (int i = first; i < last; i++)
        {
            RowOf<V> row = a[i];
            if (!(row[i] > 0))
            {
                return false;
            }

            // The rows below need only the reciprocal, so they do not wait for the square root.
            double inverse = 1 / row[i];
            for (int below = i + 1; below < last; below++)
            {
                RowOf<V> lower = a[below];
                V factor = V.All(-inverse * row[below]);
                for (int at = column; at < a.Rows; at += V.Count)
                {
                    lower.Store(at, V.MultiplyAdd(factor, row.Load(at), lower.Load(at)));
                }
            }

            V scale = V.All(Math.Sqrt(inverse));
            for (int at = column; at < a.Rows; at += V.Count)
            {
                row.Store(at, row.Load(at) * scale);
            }
        }

        return true;
    }

    // Each panel of columns is solved from its diagonal down. What lies above that is not written.
    [MethodImpl(AggressiveOptimization)]
    private static void WriteTriangleInverse(Operand lower, MatrixOf<V> inverse, Identity<V> identity)
    {
        int n = inverse.Rows;
        int width = Math.Max(Panels<V>.Registers * V.Count, Entry<V>.PerLine) & -Entry<V>.PerLine;
        for (int first = 0; first < n; first += width)
        {
            int end = Math.Min(first + width, n);
            for (int row = first; row < n; row++)
            {
                RowOf<V> unit = identity[row];
                RowOf<V> entries = inverse[row];
                for (int at = first; at < end; at += V.Count)
                {
                    entries.Store(at, unit.Load(at));
                }
            }

            Substitution<V>.Run(lower.From(first, first), inverse.Part(first, first, n - first, end - first), unitDiagonal: false);
        }
    }

    // Gauss-Jordan in place, for sizes at which latency counts for more than flops. Its pivots are Cholesky's, squared.
    [MethodImpl(AggressiveOptimization)]
    private static bool Eliminate<W>(MatrixOf<V> a, Identity<V> identity)
        where W : struct, ICount
    {
        double pivot = a[0, 0];
        for (int k = 0; k < a.Rows; k++)
        {
            if (!(pivot > 0))
            {
                return false;
            }

            // The next pivot is worked out apart, so that its division overlaps this step's stores.
            double inverse = 1 / pivot;
            pivot = k + 1 < a.Rows ? a[k + 1, k + 1] - (a[k + 1, k] * a[k, k + 1] * inverse) : 0;

            // Column k is finished with, and the inverse's column k takes its place.
            var unit = Strip<V, W>.Load(identity[k].Data);
            Strip<V, W> pivotRow = Strip<V, W>.Load(a[k].Data).Without(unit);
            pivotRow.Add(V.All(1), unit);
            pivotRow = pivotRow.Times(V.All(-inverse));
            nint column = (nint)k * V.EntryBytes;
            for (byte* row = a.Data, end = a.Address(a.Rows, 0); row < end; row += a.Pitch)
            {
                Strip<V, W> reduced = Strip<V, W>.Load(row).Without(unit);
                reduced.Add(V.Broadcast(row + column), pivotRow);
                reduced.Store(row);
            }

            pivotRow.Times(V.All(-1)).Store(a[k].Data);
        }

        return true;
    }
}
