using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// A view of row-major storage in an <see cref="Arena"/>. Rows start on cache lines. The padding after a row's last
/// column is zero, and kernels may read it and write zeros to it, so that loops need no scalar tail.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Matrix(double* data, int rows, int columns, int stride)
{
    public readonly double* Data = data;
    public readonly int Rows = rows;
    public readonly int Columns = columns;
    public readonly int Stride = stride;

    /// <summary>All the rows as one, with the padding between them.</summary>
    public Row Flat
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Data, Rows * Stride);
    }

    public ref double this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Bounds.Check(row, 1, Rows);
            Bounds.Check(column, 1, Simd.Pad(Columns));
            return ref Data[((nint)row * Stride) + column];
        }
    }

    public Row this[int row]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Bounds.Check(row, 1, Rows);
            return new(Data + ((nint)row * Stride), Columns);
        }
    }

    /// <summary>The doubles that <see cref="OnStack"/> needs.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int StackSize(int rows, int columns) => (rows * Simd.Pad(columns)) + Simd.Padding;

    /// <summary>A matrix in the caller's stackalloc, which must outlive it. Its entries and padding start undefined.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Matrix OnStack(Span<double> stack, int rows, int columns)
    {
        Bounds.Check(0, StackSize(rows, columns), stack.Length);
        return new(Simd.Align((double*)Unsafe.AsPointer(ref stack[0])), rows, columns, Simd.Pad(columns));
    }

    /// <summary>A row's first entry, for kernels.</summary>
    [MethodImpl(AggressiveInlining)]
    public double* Address(int row) => Data + ((nint)row * Stride);

    [MethodImpl(AggressiveInlining)]
    public Matrix Slice(int firstRow, int count)
    {
        Bounds.Check(firstRow, count, Rows);
        return new(Address(firstRow), count, Columns, Stride);
    }

    /// <summary>Some of the columns, from a cache line on. They have padding of their own only if they end on one, or at the rows' end.</summary>
    [MethodImpl(AggressiveInlining)]
    public Matrix Band(int firstColumn, int count)
    {
        Bounds.Check(firstColumn, count, Columns);
        return new(Data + firstColumn, Rows, count, Stride);
    }

    public void Clear()
    {
        for (int row = 0; row < Rows; row++)
        {
            this[row].Clear();
        }
    }

    public void ClearBelowDiagonal()
    {
        for (int row = 1; row < Rows; row++)
        {
            this[row].Span[..row].Clear();
        }
    }

    public void SetIdentity()
    {
        Clear();
        AddToDiagonal(1);
    }

    public void AddToDiagonal(double value)
    {
        for (int row = 0; row < Rows; row++)
        {
            this[row, row] += value;
        }
    }

    public void Scale(double factor)
    {
        for (int row = 0; row < Rows; row++)
        {
            TensorPrimitives.Multiply<double>(this[row], factor, this[row]);
        }
    }

    /// <summary>The largest absolute value, or NaN if there is one.</summary>
    public double Largest()
    {
        double largest = 0;
        for (int row = 0; row < Rows; row++)
        {
            largest = Math.Max(largest, Math.Abs(TensorPrimitives.MaxMagnitude<double>(this[row])));
        }

        return largest;
    }

    /// <summary>Writes addend + factor × scaled; either may be this matrix.</summary>
    public void Set(Matrix addend, double factor, Matrix scaled)
    {
        for (int row = 0; row < Rows; row++)
        {
            TensorPrimitives.MultiplyAdd<double>(scaled[row], factor, addend[row], this[row]);
        }
    }

    /// <summary>The sum of the elementwise products: tr(this otherᵀ).</summary>
    public double Dot(Matrix other)
    {
        double sum = 0;
        for (int row = 0; row < Rows; row++)
        {
            sum += TensorPrimitives.Dot<double>(this[row], other[row]);
        }

        return sum;
    }

    /// <summary>A square block. It is neither aligned nor padded, so it must not go to a kernel.</summary>
    public Matrix Block(int row, int column, int size)
    {
        Bounds.Check(row, size, Rows);
        Bounds.Check(column, size, Columns);
        return new(Address(row) + column, size, size, Stride);
    }

    public void CopyTo(Matrix destination)
    {
        for (int row = 0; row < Rows; row++)
        {
            this[row].CopyTo(destination[row]);
        }
    }

    public void RepeatFirstRow()
    {
        for (int row = 1; row < Rows; row++)
        {
            this[0].CopyTo(this[row]);
        }
    }
}
