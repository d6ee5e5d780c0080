using System.Runtime.InteropServices;

namespace Semiclassical.Hpc;

/// <summary>
/// Carves zeroed, aligned storage from pinned arrays. The collector frees it with the arena, so nothing needs disposing
/// and a reader can never outlive its data; whoever holds pointers must keep the arena reachable while it uses them.
/// </summary>
internal sealed unsafe class Arena
{
    private const int SmallestBlock = 1024;
    private const int CacheLine = 64;

    private readonly List<double[]> blocks = [];
    private double* next;
    private long left;

    public long Bytes { get; private set; }

    /// <summary>A vector padded with zeros to a whole cache line.</summary>
    public double* Vector(int count) => Take(Simd.Pad(count));

    public double* Vector(ReadOnlySpan<double> values)
    {
        double* vector = Vector(values.Length);
        values.CopyTo(new Span<double>(vector, values.Length));
        return vector;
    }

    public Matrix Matrix(int rows, int columns) => new(Take((long)rows * Simd.Pad(columns)), rows, columns, Simd.Pad(columns));

    public Matrix Matrix(double[,] values)
    {
        Matrix matrix = Matrix(values.GetLength(0), values.GetLength(1));
        for (int row = 0; row < matrix.Rows; row++)
        {
            MemoryMarshal.CreateReadOnlySpan(ref values[row, 0], matrix.Columns).CopyTo(matrix.Row(row));
        }

        return matrix;
    }

    private double* Take(long count)
    {
        if (count > left)
        {
            left = Math.Max(count, SmallestBlock);
            double[] block = GC.AllocateArray<double>(checked((int)left + Simd.Padding), pinned: true);
            blocks.Add(block);
            Bytes += (long)block.Length * sizeof(double);
            next = (double*)(((nint)Unsafe.AsPointer(ref block[0]) + CacheLine - 1) & -CacheLine);
        }

        double* taken = next;
        next += count;
        left -= count;
        return taken;
    }
}
