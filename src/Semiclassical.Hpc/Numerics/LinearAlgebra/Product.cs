namespace Semiclassical.Hpc.Numerics;

/// <summary>The register-blocked product that every managed kernel is built on: tiles of four rows by one panel.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Product<V>(double* a, nint down, nint across, double* b, nint bStride, double* c, nint cStride, int rows, int depth, bool overwrite, double sign) : IPanelWork
    where V : unmanaged, ILanes<V>
{
    // A panel of b this deep stays in the first-level cache, and as many rows of a in the second.
    private const int Depth = 112, Height = 256;

    /// <summary>c = a b, or c −= a b. Element (i, k) of a is at i × down + k × across, so a may be transposed.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Run(double* a, nint down, nint across, double* b, nint bStride, in Matrix c, int depth, bool subtract)
    {
        if (depth > Depth)
        {
            InBlocks(a, down, across, b, bStride, c, depth, subtract);
            return;
        }

        var whole = new Product<V>(a, down, across, b, bStride, c.Data, c.Stride, c.Rows, depth, !subtract, -1);
        Panels<V>.ForEach(c.Columns, ref whole);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Run<W>(int column)
        where W : struct, ICount
    {
        if (rows * depth >= 4096 && bStride > 104)
        {
            Packed<W>(column);
            return;
        }

        Tiles<W>(b + column, bStride, c + column);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void InBlocks(double* a, nint down, nint across, double* b, nint bStride, in Matrix c, int depth, bool subtract)
    {
        int blocks = (depth + Depth - 1) / Depth, each = (depth + blocks - 1) / blocks;
        for (int row = 0; row < c.Rows; row += Height)
        {
            for (int k = 0; k < depth; k += each)
            {
                var block = new Product<V>(
                    a + (row * down) + (k * across), down, across, b + (k * bStride), bStride, c.Address(row), c.Stride, Math.Min(Height, c.Rows - row), Math.Min(each, depth - k), !subtract && k == 0, subtract ? -1 : 1);
                Panels<V>.ForEach(c.Columns, ref block);
            }
        }
    }

    // Long rows of b would crowd into a few cache sets, so its panel is first copied together.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Packed<W>(int column)
        where W : struct, ICount
    {
        double* block = stackalloc double[(Depth * 32) + Simd.Padding], packed = Simd.Align(block);
        for (int k = 0; k < depth; k++)
        {
            Strip<V, W>.Load(b + (k * bStride) + column).Store(packed + (k * W.Value * V.Count));
        }

        Tiles<W>(packed, W.Value * V.Count, c + column);
    }

    [MethodImpl(AggressiveInlining)]
    private void Tiles<W>(double* panel, nint stride, double* target)
        where W : struct, ICount
    {
        double* top = a;
        nint step = across, second = down;
        int left = rows;
        for (; left > 2; left -= 4, top += 4 * second, target += 4 * cStride)
        {
            // A tile of three rows repeats its first and drops the result.
            nint fourth = left > 3 ? 3 * second : 0;
            Strip<V, W> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            double* weights = top, source = panel;
            for (int k = depth; k > 0; k--, weights += step, source += stride)
            {
                var row = Strip<V, W>.Load(source);
                sum0.Add(V.All(weights[0]), row);
                sum1.Add(V.All(weights[second]), row);
                sum2.Add(V.All(weights[2 * second]), row);
                sum3.Add(V.All(weights[fourth]), row);
            }

            Write(target, sum0);
            Write(target + cStride, sum1);
            Write(target + (2 * cStride), sum2);
            if (left > 3)
            {
                Write(target + (3 * cStride), sum3);
            }
        }

        if (left > 0)
        {
            second = left > 1 ? second : 0;
            Strip<V, W> sum0 = default, sum1 = default;
            for (int k = depth; k > 0; k--, top += step, panel += stride)
            {
                var row = Strip<V, W>.Load(panel);
                sum0.Add(V.All(top[0]), row);
                sum1.Add(V.All(top[second]), row);
            }

            Write(target, sum0);
            if (left > 1)
            {
                Write(target + cStride, sum1);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Write<W>(double* row, Strip<V, W> sum)
        where W : struct, ICount
    {
        if (overwrite)
        {
            sum.Store(row);
        }
        else
        {
            sum.AddTo(row, V.All(sign));
        }
    }
}
