using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Carves zeroed, aligned storage from pinned arrays. The collector frees it with the arena, so nothing needs disposing
/// and a reader can never outlive its data; whoever holds views must keep the arena reachable while it uses them.
/// </summary>
internal sealed unsafe class Arena
{
    private const int SmallestBlock = 1024;

    private readonly List<double[]> blocks = [];
    private double* next;
    private long left;

    public long Bytes { get; private set; }

    /// <summary>A vector padded with zeros to a whole cache line.</summary>
    public Row Row(int count) => new(Take(Simd.Pad(count)), count);

    public Row Row(ReadOnlySpan<double> values)
    {
        Row row = Row(values.Length);
        values.CopyTo(row);
        return row;
    }

    public Registers<V> Registers<V>(int count)
        where V : unmanaged, ILanes<V> => Row(count * V.Count).AsRegisters<V>();

    public Matrix Matrix(int rows, int columns) => new(Take((long)rows * Simd.Pad(columns)), rows, columns, Simd.Pad(columns));

    public Matrix Matrix(double[,] values)
    {
        Matrix matrix = Matrix(values.GetLength(0), values.GetLength(1));
        for (int row = 0; row < matrix.Rows; row++)
        {
            MemoryMarshal.CreateReadOnlySpan(ref values[row, 0], matrix.Columns).CopyTo(matrix[row]);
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
            next = Simd.Align((double*)Unsafe.AsPointer(ref block[0]));
        }

        double* taken = next;
        next += count;
        left -= count;
        return taken;
    }
}
