using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Semiclassical.Hpc.Numerics;

/// <summary>Copies a square matrix's lower triangle over its upper one, in blocks of four by four.</summary>
internal static unsafe class Mirror
{
    [MethodImpl(AggressiveInlining)]
    public static void Run<V>(MatrixOf<V> square)
        where V : unmanaged, IRegister<V>
    {
        if (Entry<V>.IsSingle)
        {
            Run((float*)square.Data, square.Rows, square.Stride);
        }
        else
        {
            Run((double*)square.Data, square.Rows, square.Stride);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Run<T>(T* square, nint size, nint stride)
        where T : unmanaged
    {
        nint row = 0;
        for (; Avx.IsSupported && row + 4 <= size; row += 4)
        {
            T* from = square + (row * stride);
            T* to = square + row;
            for (; from != to; from += 4, to += 4 * stride)
            {
                if (typeof(T) == typeof(float))
                {
                    TransposeBlock((float*)from, (float*)to, stride);
                }
                else
                {
                    TransposeBlock((double*)from, (double*)to, stride);
                }
            }

            to[1] = from[stride];
            to[2] = from[2 * stride];
            to[3] = from[3 * stride];
            to[stride + 2] = from[(2 * stride) + 1];
            to[stride + 3] = from[(3 * stride) + 1];
            to[(2 * stride) + 3] = from[(3 * stride) + 2];
        }

        for (; row < size; row++)
        {
            T* from = square + (row * stride);
            for (T* to = square + row; from != to; from++, to += stride)
            {
                *to = *from;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void TransposeBlock(double* from, double* to, nint stride)
    {
        Vector256<double> first = Avx.LoadVector256(from);
        Vector256<double> second = Avx.LoadVector256(from + stride);
        Vector256<double> third = Avx.LoadVector256(from + (2 * stride));
        Vector256<double> fourth = Avx.LoadVector256(from + (3 * stride));
        Vector256<double> evenTop = Avx.UnpackLow(first, second);
        Vector256<double> oddTop = Avx.UnpackHigh(first, second);
        Vector256<double> evenBottom = Avx.UnpackLow(third, fourth);
        Vector256<double> oddBottom = Avx.UnpackHigh(third, fourth);
        Avx.Store(to, Avx.Permute2x128(evenTop, evenBottom, 0x20));
        Avx.Store(to + stride, Avx.Permute2x128(oddTop, oddBottom, 0x20));
        Avx.Store(to + (2 * stride), Avx.Permute2x128(evenTop, evenBottom, 0x31));
        Avx.Store(to + (3 * stride), Avx.Permute2x128(oddTop, oddBottom, 0x31));
    }

    [MethodImpl(AggressiveInlining)]
    private static void TransposeBlock(float* from, float* to, nint stride)
    {
        Vector128<float> first = Sse.LoadVector128(from);
        Vector128<float> second = Sse.LoadVector128(from + stride);
        Vector128<float> third = Sse.LoadVector128(from + (2 * stride));
        Vector128<float> fourth = Sse.LoadVector128(from + (3 * stride));
        Vector128<float> leftTop = Sse.UnpackLow(first, second);
        Vector128<float> rightTop = Sse.UnpackHigh(first, second);
        Vector128<float> leftBottom = Sse.UnpackLow(third, fourth);
        Vector128<float> rightBottom = Sse.UnpackHigh(third, fourth);
        Sse.Store(to, Sse.MoveLowToHigh(leftTop, leftBottom));
        Sse.Store(to + stride, Sse.MoveHighToLow(leftBottom, leftTop));
        Sse.Store(to + (2 * stride), Sse.MoveLowToHigh(rightTop, rightBottom));
        Sse.Store(to + (3 * stride), Sse.MoveHighToLow(rightBottom, rightTop));
    }
}
