using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Carves zeroed, aligned storage from blocks that never move. The collector frees them with the arena, so nothing needs disposing;
/// whoever holds views must keep the arena reachable while it uses them. The C library frees a model's arenas as soon as the model
/// is swapped out, so an arena must never pass from one solver to another, or into a static field.
/// </summary>
internal sealed unsafe class Arena
{
    private const int SmallestBlock = 1024;

    private readonly IArenaMemory memory = NewMemory();
    private readonly List<(nint Start, int Length)> blocks = [];
    private double* next;
    private long left;

    /// <summary>Gives each new arena its memory.</summary>
    public static Func<IArenaMemory> NewMemory { get; set; } = () => new PinnedArrays();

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

    /// <summary>Turns every NaN into zero. One in the padding of a row is never overwritten, and spoils each later sum.</summary>
    public void ClearNaNs()
    {
        foreach ((nint start, int length) in blocks)
        {
            foreach (ref double value in new Span<double>((double*)start, length))
            {
                value = double.IsNaN(value) ? 0 : value;
            }
        }
    }

    private double* Take(long count)
    {
        if (count > left)
        {
            int usable = checked((int)Math.Max(count, SmallestBlock));
            int length = checked(usable + Simd.Padding);
            next = Simd.Align(memory.Allocate(length));
            left = usable;
            blocks.Add(((nint)next, usable));
            Bytes += (long)length * sizeof(double);
        }

        double* taken = next;
        next += count;
        left -= count;
        return taken;
    }

    private sealed class PinnedArrays : IArenaMemory
    {
        private readonly List<double[]> blocks = [];

        public double* Allocate(int count)
        {
            double[] block = GC.AllocateArray<double>(count, pinned: true);
            blocks.Add(block);
            return (double*)Unsafe.AsPointer(ref block[0]);
        }
    }
}
