namespace Semiclassical.Hpc;

/// <summary>The register-blocked product that every managed kernel is built on: tiles of four rows by up to four registers.</summary>
internal static unsafe class Product<V>
    where V : unmanaged, ILanes<V>
{
    private interface IWidth
    {
        static abstract int Registers { get; }
    }

    // AVX-512 has 32 registers; the narrower sets have room for 12 sums only.
    public static int PanelColumns => V.Count * (V.Count == 8 ? 4 : 3);

    /// <summary>c = a b, or c −= a b. Element (i, k) of a is at i × down + k × across, so a may be transposed.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(double* a, nint down, nint across, double* b, nint bStride, in Matrix c, int depth, bool subtract)
    {
        for (int column = 0; column < c.Columns; column += PanelColumns)
        {
            int left = Math.Min(c.Columns - column, PanelColumns);
            if (left > 3 * V.Count)
            {
                Panel<Four>(a, down, across, b + column, bStride, c.Data + column, c.Stride, c.Rows, depth, subtract);
            }
            else if (left > 2 * V.Count)
            {
                Panel<Three>(a, down, across, b + column, bStride, c.Data + column, c.Stride, c.Rows, depth, subtract);
            }
            else if (left > V.Count)
            {
                Panel<Two>(a, down, across, b + column, bStride, c.Data + column, c.Stride, c.Rows, depth, subtract);
            }
            else
            {
                Panel<One>(a, down, across, b + column, bStride, c.Data + column, c.Stride, c.Rows, depth, subtract);
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Panel<W>(double* a, nint down, nint across, double* b, nint bStride, double* c, nint cStride, int rows, int depth, bool subtract)
        where W : struct, IWidth
    {
        for (; rows > 0; rows -= 4, a += 4 * down, c += 4 * cStride)
        {
            // A short tile repeats its first row and drops the result.
            nint second = rows > 1 ? down : 0, third = rows > 2 ? 2 * down : 0, fourth = rows > 3 ? 3 * down : 0;
            V c00 = default, c01 = default, c02 = default, c03 = default, c10 = default, c11 = default, c12 = default, c13 = default;
            V c20 = default, c21 = default, c22 = default, c23 = default, c30 = default, c31 = default, c32 = default, c33 = default;
            double* left = a, right = b;
            for (int k = depth; k > 0; k--, left += across, right += bStride)
            {
                V b0 = V.Load(right), b1 = W.Registers > 1 ? V.Load(right + V.Count) : default;
                V b2 = W.Registers > 2 ? V.Load(right + (2 * V.Count)) : default, b3 = W.Registers > 3 ? V.Load(right + (3 * V.Count)) : default;
                Accumulate<W>(V.All(left[0]), b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
                Accumulate<W>(V.All(left[second]), b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13);
                Accumulate<W>(V.All(left[third]), b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23);
                Accumulate<W>(V.All(left[fourth]), b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33);
            }

            Write<W>(c, true, subtract, c00, c01, c02, c03);
            Write<W>(c + cStride, rows > 1, subtract, c10, c11, c12, c13);
            Write<W>(c + (2 * cStride), rows > 2, subtract, c20, c21, c22, c23);
            Write<W>(c + (3 * cStride), rows > 3, subtract, c30, c31, c32, c33);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Accumulate<W>(V a, V b0, V b1, V b2, V b3, ref V c0, ref V c1, ref V c2, ref V c3)
        where W : struct, IWidth
    {
        c0 = V.MultiplyAdd(a, b0, c0);
        if (W.Registers > 1)
        {
            c1 = V.MultiplyAdd(a, b1, c1);
        }

        if (W.Registers > 2)
        {
            c2 = V.MultiplyAdd(a, b2, c2);
        }

        if (W.Registers > 3)
        {
            c3 = V.MultiplyAdd(a, b3, c3);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Write<W>(double* row, bool wanted, bool subtract, V c0, V c1, V c2, V c3)
        where W : struct, IWidth
    {
        if (!wanted)
        {
            return;
        }

        Put(row, subtract, c0);
        if (W.Registers > 1)
        {
            Put(row + V.Count, subtract, c1);
        }

        if (W.Registers > 2)
        {
            Put(row + (2 * V.Count), subtract, c2);
        }

        if (W.Registers > 3)
        {
            Put(row + (3 * V.Count), subtract, c3);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Put(double* at, bool subtract, V value) => (subtract ? V.Load(at) - value : value).Store(at);

    private struct One : IWidth
    {
        public static int Registers => 1;
    }

    private struct Two : IWidth
    {
        public static int Registers => 2;
    }

    private struct Three : IWidth
    {
        public static int Registers => 3;
    }

    private struct Four : IWidth
    {
        public static int Registers => 4;
    }
}
