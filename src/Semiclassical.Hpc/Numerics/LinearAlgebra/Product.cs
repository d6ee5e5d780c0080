namespace Semiclassical.Hpc.Numerics;

/// <summary>The register-blocked product that every managed kernel is built on: tiles of four rows by one panel.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Product<V>(Operand a, MatrixOf<V> b, MatrixOf<V> c, double factor, bool accumulate) : IPanelWork
    where V : unmanaged, IRegister<V>
{
    // A panel of b this deep stays in the first-level cache, and as many rows of a in the second.
    private const int Depth = 112;
    private const int Height = 256;

    // Rows of b further apart than this would crowd into a few cache sets, so a panel that is used enough is first copied together.
    private const int WidestPitch = 832;
    private const int LeastUseOfACopy = 4096;

    /// <summary>c = factor × a b, or c += that. The rows of b give the depth.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Run(Operand a, MatrixOf<V> b, MatrixOf<V> c, double factor, bool accumulate)
    {
        if (b.Rows > Depth)
        {
            InBlocks(a, b, c, factor, accumulate);
            return;
        }

        var whole = new Product<V>(a, b, c, factor, accumulate);
        if (c.Columns <= V.Count)
        {
            whole.Run<One>(0);
            return;
        }

        Panels<V>.ForEach(c.Columns, ref whole);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Run<W>(int column)
        where W : struct, ICount
    {
        if (b.Pitch > WidestPitch && c.Rows * b.Rows >= LeastUseOfACopy)
        {
            Packed<W>(column);
            return;
        }

        Tiles<W>(b.Address(0, column), b.Pitch, c.Address(0, column));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void InBlocks(Operand a, MatrixOf<V> b, MatrixOf<V> c, double factor, bool accumulate)
    {
        int blocks = (b.Rows + Depth - 1) / Depth;
        int each = (b.Rows + blocks - 1) / blocks;
        for (int row = 0; row < c.Rows; row += Height)
        {
            MatrixOf<V> band = c.Slice(row, Math.Min(Height, c.Rows - row));
            for (int k = 0; k < b.Rows; k += each)
            {
                var block = new Product<V>(a.From(row, k), b.Slice(k, Math.Min(each, b.Rows - k)), band, factor, accumulate || k > 0);
                Panels<V>.ForEach(c.Columns, ref block);
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Packed<W>(int column)
        where W : struct, ICount
    {
        double* block = stackalloc double[((Depth * 4) + 1) * Simd.Padding];
        var packed = (V*)Simd.Align(block);
        for (int k = 0; k < b.Rows; k++)
        {
            Strip<V, W>.Load(b.Address(k, column)).Store(packed + (k * W.Value));
        }

        Tiles<W>((byte*)packed, W.Value * sizeof(V), c.Address(0, column));
    }

    [MethodImpl(AggressiveInlining)]
    private void Tiles<W>(byte* panel, nint stride, byte* target)
        where W : struct, ICount
    {
        byte* top = a.Data;
        nint step = a.Across;
        nint second = a.Down;
        int left = c.Rows;
        for (; left > 2; left -= 4, top += 4 * second, target += 4 * c.Pitch)
        {
            // A tile of three rows repeats its first and drops the result.
            nint fourth = left > 3 ? 3 * second : 0;
            Strip<V, W> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            byte* weights = top, source = panel;
            for (int k = b.Rows; k > 0; k--, weights += step, source += stride)
            {
                var row = Strip<V, W>.Load(source);
                sum0.Add(V.Broadcast(weights), row);
                sum1.Add(V.Broadcast(weights + second), row);
                sum2.Add(V.Broadcast(weights + (2 * second)), row);
                sum3.Add(V.Broadcast(weights + fourth), row);
            }

            Write(target, sum0);
            Write(target + c.Pitch, sum1);
            Write(target + (2 * c.Pitch), sum2);
            if (left > 3)
            {
                Write(target + (3 * c.Pitch), sum3);
            }
        }

        if (left > 0)
        {
            second = left > 1 ? second : 0;
            Strip<V, W> sum0 = default, sum1 = default;
            for (int k = b.Rows; k > 0; k--, top += step, panel += stride)
            {
                var row = Strip<V, W>.Load(panel);
                sum0.Add(V.Broadcast(top), row);
                sum1.Add(V.Broadcast(top + second), row);
            }

            Write(target, sum0);
            if (left > 1)
            {
                Write(target + c.Pitch, sum1);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Write<W>(byte* row, Strip<V, W> sum)
        where W : struct, ICount
    {
        if (accumulate)
        {
            sum.AddTo(row, V.All(factor));
        }
        else
        {
            sum.Times(V.All(factor)).Store(row);
        }
    }
}
