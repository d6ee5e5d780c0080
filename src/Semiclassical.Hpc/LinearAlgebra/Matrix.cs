using System.Numerics.Tensors;

namespace Semiclassical.Hpc;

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

    public ref double this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref Data[((nint)row * Stride) + column];
    }

    /// <summary>The first element of a row.</summary>
    public double* this[int row]
    {
        [MethodImpl(AggressiveInlining)]
        get => Data + ((nint)row * Stride);
    }

    /// <summary>A padded vector seen as a matrix of one row.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Matrix OfRow(double* vector, int count) => new(vector, 1, count, Simd.Pad(count));

    [MethodImpl(AggressiveInlining)]
    public Span<double> Row(int row) => new(this[row], Columns);

    [MethodImpl(AggressiveInlining)]
    public Matrix Slice(int firstRow, int count) => new(this[firstRow], count, Columns, Stride);

    public void Clear()
    {
        for (int row = 0; row < Rows; row++)
        {
            Row(row).Clear();
        }
    }

    public void ClearBelowDiagonal()
    {
        for (int row = 1; row < Rows; row++)
        {
            Row(row)[..row].Clear();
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
            TensorPrimitives.Multiply<double>(Row(row), factor, Row(row));
        }
    }

    /// <summary>The largest absolute value, or NaN if there is one.</summary>
    public double Largest()
    {
        double largest = 0;
        for (int row = 0; row < Rows; row++)
        {
            largest = Math.Max(largest, Math.Abs(TensorPrimitives.MaxMagnitude<double>(Row(row))));
        }

        return largest;
    }

    /// <summary>Writes addend + factor × scaled; either may be this matrix.</summary>
    public void Set(Matrix addend, double factor, Matrix scaled)
    {
        for (int row = 0; row < Rows; row++)
        {
            TensorPrimitives.MultiplyAdd<double>(scaled.Row(row), factor, addend.Row(row), Row(row));
        }
    }

    /// <summary>The sum of the elementwise products: tr(this otherᵀ).</summary>
    public double Dot(Matrix other)
    {
        double sum = 0;
        for (int row = 0; row < Rows; row++)
        {
            sum += TensorPrimitives.Dot<double>(Row(row), other.Row(row));
        }

        return sum;
    }

    /// <summary>A square block. It is neither aligned nor padded, so it must not go to a kernel.</summary>
    public Matrix Block(int row, int column, int size) => new(this[row] + column, size, size, Stride);

    public void CopyTo(Matrix destination)
    {
        for (int row = 0; row < Rows; row++)
        {
            Row(row).CopyTo(destination.Row(row));
        }
    }

    public void RepeatFirstRow()
    {
        for (int row = 1; row < Rows; row++)
        {
            Row(0).CopyTo(Row(row));
        }
    }
}
