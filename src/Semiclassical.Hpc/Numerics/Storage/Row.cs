namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// A view of a vector in an <see cref="Arena"/> or on the stack. It is padded with zeros to a whole cache line,
/// and loops over registers may run into the padding, so that they need no scalar tail.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Row(double* data, int length)
{
    public readonly double* Data = data;
    public readonly int Length = length;

    public Span<double> Span
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Data, Length);
    }

    /// <summary>The row as a matrix of one row.</summary>
    public Matrix AsMatrix
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Data, 1, Length, Simd.Pad(Length));
    }

    public ref double this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Bounds.Check(index, 1, Simd.Pad(Length));
            return ref Data[index];
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Span<double>(Row row) => row.Span;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator ReadOnlySpan<double>(Row row) => row.Span;

    /// <summary>The register of entries from an index on.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Load<V>(int index)
        where V : unmanaged, ILanes<V>
    {
        Bounds.Check(index, V.Count, Simd.Pad(Length));
        return V.Load(Data + index);
    }

    [MethodImpl(AggressiveInlining)]
    public void Store<V>(int index, V value)
        where V : unmanaged, ILanes<V>
    {
        Bounds.Check(index, V.Count, Simd.Pad(Length));
        value.Store(Data + index);
    }

    /// <summary>A part of the row. It has no padding of its own unless it starts on a cache line and ends on one, or at the row's end.</summary>
    [MethodImpl(AggressiveInlining)]
    public Row Slice(int first, int count)
    {
        Bounds.Check(first, count, Simd.Pad(Length));
        return new(Data + first, count);
    }

    /// <summary>A part of the row, from a cache line on, as a matrix with padded rows.</summary>
    [MethodImpl(AggressiveInlining)]
    public Matrix Reshape(int first, int rows, int columns) => Reshape(first, rows, columns, Simd.Pad(columns));

    [MethodImpl(AggressiveInlining)]
    public Matrix Reshape(int first, int rows, int columns, int stride)
    {
        Bounds.Check(first, ((rows - 1L) * stride) + columns, Simd.Pad(Length));
        return new(Data + first, rows, columns, stride);
    }

    /// <summary>The same storage as whole registers.</summary>
    [MethodImpl(AggressiveInlining)]
    public Registers<V> AsRegisters<V>()
        where V : unmanaged, ILanes<V> => new((V*)Data, Simd.Pad(Length) / V.Count);

    [MethodImpl(AggressiveInlining)]
    public void Clear() => Span.Clear();

    /// <summary>Restores the zeros past the end, where a loop over registers has left something else.</summary>
    [MethodImpl(AggressiveInlining)]
    public void ClearPadding()
    {
        for (int i = Length; i < Simd.Pad(Length); i++)
        {
            Data[i] = 0;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Fill(double value) => Span.Fill(value);

    [MethodImpl(AggressiveInlining)]
    public void CopyTo(Span<double> destination) => Span.CopyTo(destination);

    public double[] ToArray() => Span.ToArray();
}
