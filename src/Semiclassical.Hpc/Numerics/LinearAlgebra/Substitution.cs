namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Forward substitution, four rows at a time and wholly in registers. Element (i, k) of the triangle is at i × down + k × across,
/// so it may be transposed, and negative strides run it backward.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Substitution<V>(double* triangle, nint down, nint across, double* b, nint stride, int rows, bool unitDiagonal) : IPanelWork
    where V : unmanaged, ILanes<V>
{
    private const int MostRows = 104;

    [MethodImpl(AggressiveOptimization)]
    public static void Run(double* triangle, nint down, nint across, in Matrix b, bool unitDiagonal)
    {
        if (b.Rows <= MostRows)
        {
            var whole = new Substitution<V>(triangle, down, across, b.Data, b.Stride, b.Rows, unitDiagonal);
            Panels<V>.ForEach(b.Columns, ref whole);
            return;
        }

        int half = Simd.Pad(b.Rows / 2);
        Matrix rest = b.Slice(half, b.Rows - half);
        Run(triangle, down, across, b.Slice(0, half), unitDiagonal);
        Product<V>.Run(triangle + (half * down), down, across, b.Data, b.Stride, rest, half, subtract: true);
        Run(triangle + (half * (down + across)), down, across, rest, unitDiagonal);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Run<W>(int column)
        where W : struct, ICount
    {
        nint step = across, second = down, next = stride;
        for (int first = 0; first < rows; first += 4)
        {
            // A short tile repeats its first row and drops the result.
            int left = rows - first;
            nint down1 = left > 1 ? second : 0, down2 = left > 2 ? 2 * second : 0, down3 = left > 3 ? 3 * second : 0;
            Strip<V, W> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            double* weights = triangle + (first * second), row = b + column;
            for (int k = first; k > 0; k--, weights += step, row += next)
            {
                var known = Strip<V, W>.Load(row);
                sum0.Add(V.All(weights[0]), known);
                sum1.Add(V.All(weights[down1]), known);
                sum2.Add(V.All(weights[down2]), known);
                sum3.Add(V.All(weights[down3]), known);
            }

            sum0 = Finish(row, sum0, weights[0]);
            if (left > 1)
            {
                sum1.Add(V.All(weights[down1]), sum0);
                sum1 = Finish(row + next, sum1, weights[down1 + step]);
            }

            if (left > 2)
            {
                sum2.Add(V.All(weights[down2]), sum0);
                sum2.Add(V.All(weights[down2 + step]), sum1);
                sum2 = Finish(row + (2 * next), sum2, weights[down2 + (2 * step)]);
            }

            if (left > 3)
            {
                sum3.Add(V.All(weights[down3]), sum0);
                sum3.Add(V.All(weights[down3 + step]), sum1);
                sum3.Add(V.All(weights[down3 + (2 * step)]), sum2);
                Finish(row + (3 * next), sum3, weights[down3 + (3 * step)]);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Strip<V, W> Finish<W>(double* row, Strip<V, W> sum, double diagonal)
        where W : struct, ICount
    {
        double inverse = unitDiagonal ? 1 : 1 / diagonal;
        Strip<V, W> solved = Strip<V, W>.Load(row).Times(V.All(inverse));
        solved.Add(V.All(-inverse), sum);
        solved.Store(row);
        return solved;
    }
}
