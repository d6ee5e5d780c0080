using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Numerics;

/// <summary>A symmetric matrix of four square blocks: the first on its diagonal, the one beside that, and the second on its diagonal.</summary>
internal readonly record struct SaddleMatrix(Matrix First, Matrix Cross, Matrix Second)
{
    /// <summary>The doubles that one block of this size takes.</summary>
    public static int BlockLength(int size) => checked(size * Simd.Pad(size));

    /// <summary>The matrix in the first three blocks of some storage.</summary>
    public static SaddleMatrix In(Row storage, int size)
    {
        int length = BlockLength(size);
        return new(storage.Reshape(0, size, size), storage.Reshape(length, size, size), storage.Reshape(2 * length, size, size));
    }

    /// <summary>
    /// Inverts a matrix in place, whose cross block is given transposed.
    /// False unless the second block is definite with the given sign, and its Schur complement positive definite.
    /// </summary>
    /// <param name="sign">1 or −1.</param>
    /// <param name="room">Another block.</param>
    /// <param name="identity">At least as large as a block.</param>
    [MethodImpl(AggressiveOptimization)]
    public bool Invert<V>(double sign, Matrix room, Identity<V> identity)
        where V : unmanaged, ILanes<V>
    {
        MatrixOf<V> first = MatrixOf<V>.Over(First);
        MatrixOf<V> cross = MatrixOf<V>.Over(Cross);
        MatrixOf<V> second = MatrixOf<V>.Over(Second);
        MatrixOf<V> eliminated = MatrixOf<V>.Over(room);

        // With the blocks A, B and C: E = −B C⁻¹, and the inverse's blocks are S = (A + E Bᵀ)⁻¹, S E and C⁻¹ + Eᵀ S E.
        Rows<V>.Scale(Second.Flat, sign);
        if (!Symmetric<V>.Invert(second, eliminated, identity))
        {
            return false;
        }

        Rows<V>.Scale(Second.Flat, sign);
        Product<V>.Run(cross.Transposed, second, eliminated, -1, accumulate: false);
        Symmetric<V>.Multiply(eliminated.AsOperand, cross, first, accumulate: true);
        if (!Symmetric<V>.Invert(first, cross, identity))
        {
            return false;
        }

        Product<V>.Run(first.AsOperand, eliminated, cross, 1, accumulate: false);
        Symmetric<V>.Multiply(eliminated.Transposed, cross, second, accumulate: true);
        return true;
    }

    /// <summary>(y₁, y₂) = the matrix times (x₁, x₂), with room for one more such part.</summary>
    public void Multiply(Row x1, Row x2, Row y1, Row y2, Row room)
    {
        Kernels.RowTimes(x1, First, y1);
        Kernels.TimesColumn(Cross, x2, room);
        TensorPrimitives.Add<double>(y1, room, y1);
        Kernels.RowTimes(x2, Second, y2);
        Kernels.RowTimes(x1, Cross, room);
        TensorPrimitives.Add<double>(y2, room, y2);
    }
}
