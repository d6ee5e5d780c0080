using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Semiclassical.Hpc.Numerics;

/// <summary>The O(n²) kernels and thin products, which no provider could do faster.</summary>
internal static unsafe class Kernels
{
    /// <summary>y = xᵀa, for padded vectors that do not overlap.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void RowTimes(Row x, in Matrix a, Row y)
    {
        Bounds.Check(0, a.Rows, Simd.Pad(x.Length));
        Bounds.Check(0, a.Columns, Simd.Pad(y.Length));
        if (Simd.Bits == 512)
        {
            RowTimes<Lanes512>(x.Data, a, y.Data);
        }
        else if (Simd.Bits == 256)
        {
            RowTimes<Lanes256>(x.Data, a, y.Data);
        }
        else
        {
            RowTimes<Lanes128>(x.Data, a, y.Data);
        }
    }

    /// <summary>c = factor × a b, or c += that.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Multiply(double factor, in Matrix a, in Matrix b, in Matrix c, bool accumulate)
    {
        if (Simd.Bits == 512)
        {
            Multiply<Lanes512>(factor, a, b, c, accumulate);
        }
        else if (Simd.Bits == 256)
        {
            Multiply<Lanes256>(factor, a, b, c, accumulate);
        }
        else
        {
            Multiply<Lanes128>(factor, a, b, c, accumulate);
        }
    }

    /// <summary>y = a x, for vectors that do not overlap.</summary>
    public static void TimesColumn(in Matrix a, Row x, Row y)
    {
        for (int i = 0; i < a.Rows; i++)
        {
            y[i] = TensorPrimitives.Dot<double>(a[i], x);
        }
    }

    /// <summary>x = U⁻ᵀx, with as much of the upper triangle U as x is long.</summary>
    public static void SolveTransposed(in Matrix upper, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(upper[i].Span[(i + 1)..x.Length], -(x[i] /= upper[i, i]), x[(i + 1)..], x[(i + 1)..]);
        }
    }

    /// <summary>x = (UᵀU)⁻¹x, likewise.</summary>
    public static void SolveFactored(in Matrix upper, Span<double> x)
    {
        SolveTransposed(upper, x);
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] = (x[i] - TensorPrimitives.Dot<double>(upper[i].Span[(i + 1)..x.Length], x[(i + 1)..])) / upper[i, i];
        }
    }

    /// <summary>Writes the mean of a matrix and its transpose.</summary>
    public static void Symmetrise(Matrix source, Matrix destination)
    {
        Transpose(source, destination);
        destination.Set(destination, 1, source);
        destination.Scale(0.5);
    }

    [MethodImpl(AggressiveOptimization)]
    public static void Transpose(Matrix source, Matrix destination)
    {
        if (!Avx.IsSupported)
        {
            for (int at = 0; at < source.Rows * source.Columns; at++)
            {
                destination[at % source.Columns, at / source.Columns] = source[at / source.Columns, at % source.Columns];
            }

            return;
        }

        // Blocks at the edges read the source's padding, and write zeros to the destination's.
        nint down = source.Stride, across = destination.Stride;
        for (int i = 0, rows = source.Rows; rows > 0; i += 4, rows -= 4)
        {
            double* from = source.Address(i), to = destination.Data + i;
            for (int columns = source.Columns; columns > 0; columns -= 4, from += 4, to += 4 * across)
            {
                Vector256<double> first = Avx.LoadVector256(from);
                Vector256<double> second = rows > 1 ? Avx.LoadVector256(from + down) : default;
                Vector256<double> third = rows > 2 ? Avx.LoadVector256(from + (2 * down)) : default;
                Vector256<double> fourth = rows > 3 ? Avx.LoadVector256(from + (3 * down)) : default;
                Vector256<double> evenTop = Avx.UnpackLow(first, second);
                Vector256<double> oddTop = Avx.UnpackHigh(first, second);
                Vector256<double> evenBottom = Avx.UnpackLow(third, fourth);
                Vector256<double> oddBottom = Avx.UnpackHigh(third, fourth);

                // A row past the last is stored over the first, which comes last.
                Avx.Store(to + (columns > 3 ? 3 * across : 0), Avx.Permute2x128(oddTop, oddBottom, 0x31));
                Avx.Store(to + (columns > 2 ? 2 * across : 0), Avx.Permute2x128(evenTop, evenBottom, 0x31));
                Avx.Store(to + (columns > 1 ? across : 0), Avx.Permute2x128(oddTop, oddBottom, 0x20));
                Avx.Store(to, Avx.Permute2x128(evenTop, evenBottom, 0x20));
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Multiply<V>(double factor, in Matrix a, in Matrix b, in Matrix c, bool accumulate)
        where V : unmanaged, ILanes<V> =>
        Product<V>.Run(MatrixOf<V>.View(a).AsOperand, MatrixOf<V>.View(b), MatrixOf<V>.View(c), factor, accumulate);

    [MethodImpl(AggressiveOptimization)]
    private static void RowTimes<V>(double* x, in Matrix a, double* y)
        where V : unmanaged, ILanes<V>
    {
        nint stride = a.Stride;
        int rows = a.Rows, column = 0;
        for (; column + (3 * V.Count) < a.Columns; column += 4 * V.Count)
        {
            V s0 = default, s1 = default, s2 = default, s3 = default;
            double* at = a.Data + column;
            for (int k = 0; k < rows; k++, at += stride)
            {
                V weight = V.All(x[k]);
                s0 = V.MultiplyAdd(weight, V.Load(at), s0);
                s1 = V.MultiplyAdd(weight, V.Load(at + V.Count), s1);
                s2 = V.MultiplyAdd(weight, V.Load(at + (2 * V.Count)), s2);
                s3 = V.MultiplyAdd(weight, V.Load(at + (3 * V.Count)), s3);
            }

            s0.Store(y + column);
            s1.Store(y + column + V.Count);
            s2.Store(y + column + (2 * V.Count));
            s3.Store(y + column + (3 * V.Count));
        }

        for (; column < a.Columns; column += V.Count)
        {
            V sum = default;
            double* at = a.Data + column;
            for (int k = 0; k < rows; k++, at += stride)
            {
                sum = V.MultiplyAdd(V.All(x[k]), V.Load(at), sum);
            }

            sum.Store(y + column);
        }
    }
}
