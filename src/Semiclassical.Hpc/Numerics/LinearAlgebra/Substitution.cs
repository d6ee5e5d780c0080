namespace Semiclassical.Hpc.Numerics;

/// <summary>Forward substitution, four rows at a time and wholly in registers. Views with negative strides run it backward.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Substitution<V>(Operand triangle, MatrixOf<V> b, bool unitDiagonal) : IPanelWork
    where V : unmanaged, IRegister<V>
{
    private const int MostRows = 104;

    /// <summary>b = L⁻¹ b, for a lower triangle L.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(Operand triangle, MatrixOf<V> b, bool unitDiagonal)
    {
        if (b.Rows <= MostRows)
        {
            var whole = new Substitution<V>(triangle, b, unitDiagonal);
            Panels<V>.ForEach(b.Columns, ref whole);
            return;
        }

        int half = Simd.Pad(b.Rows / 2);
        MatrixOf<V> top = b.Slice(0, half);
        MatrixOf<V> rest = b.Slice(half, b.Rows - half);
        Run(triangle, top, unitDiagonal);
        Product<V>.Run(triangle.From(half, 0), top, rest, -1, accumulate: true);
        Run(triangle.From(half, half), rest, unitDiagonal);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Run<W>(int column)
        where W : struct, ICount
    {
        nint step = triangle.Across;
        nint second = triangle.Down;
        nint next = b.Pitch;
        int rows = b.Rows;
        for (int first = 0; first < rows; first += 4)
        {
            // A short tile repeats its first row and drops the result.
            int left = rows - first;
            nint down1 = left > 1 ? second : 0;
            nint down2 = left > 2 ? 2 * second : 0;
            nint down3 = left > 3 ? 3 * second : 0;
            Strip<V, W> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            byte* weights = triangle.Data + (first * second);
            byte* row = b.Address(0, column);
            for (int k = first; k > 0; k--, weights += step, row += next)
            {
                var known = Strip<V, W>.Load(row);
                sum0.Add(V.Broadcast(weights), known);
                sum1.Add(V.Broadcast(weights + down1), known);
                sum2.Add(V.Broadcast(weights + down2), known);
                sum3.Add(V.Broadcast(weights + down3), known);
            }

            sum0 = Finish(row, sum0, weights);
            if (left > 1)
            {
                sum1.Add(V.Broadcast(weights + down1), sum0);
                sum1 = Finish(row + next, sum1, weights + down1 + step);
            }

            if (left > 2)
            {
                sum2.Add(V.Broadcast(weights + down2), sum0);
                sum2.Add(V.Broadcast(weights + down2 + step), sum1);
                sum2 = Finish(row + (2 * next), sum2, weights + down2 + (2 * step));
            }

            if (left > 3)
            {
                sum3.Add(V.Broadcast(weights + down3), sum0);
                sum3.Add(V.Broadcast(weights + down3 + step), sum1);
                sum3.Add(V.Broadcast(weights + down3 + (2 * step)), sum2);
                Finish(row + (3 * next), sum3, weights + down3 + (3 * step));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Strip<V, W> Finish<W>(byte* row, Strip<V, W> sum, byte* diagonal)
        where W : struct, ICount
    {
        double inverse = unitDiagonal ? 1 : 1 / Entry<V>.Read(diagonal);
        Strip<V, W> solved = Strip<V, W>.Load(row).Times(V.All(inverse));
        solved.Add(V.All(-inverse), sum);
        solved.Store(row);
        return solved;
    }
}
