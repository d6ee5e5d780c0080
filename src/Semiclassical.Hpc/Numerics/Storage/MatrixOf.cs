namespace Semiclassical.Hpc.Numerics;

/// <summary>A <see cref="Matrix"/> in the precision of a register's lanes, double or single. Its pitch is the bytes from row to row.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct MatrixOf<V>(byte* data, int rows, int columns, nint pitch)
    where V : unmanaged, IRegister<V>
{
    public readonly byte* Data = data;
    public readonly int Rows = rows;
    public readonly int Columns = columns;
    public readonly nint Pitch = pitch;

    /// <summary>The entries from row to row.</summary>
    public int Stride
    {
        [MethodImpl(AggressiveInlining)]
        get => (int)((nuint)Pitch / (nuint)V.EntryBytes);
    }

    /// <summary>All the rows as one, with the padding between them.</summary>
    public RowOf<V> Flat
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Data, Rows * Stride);
    }

    public Operand AsOperand
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Data, Pitch, V.EntryBytes);
    }

    public Operand Transposed
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Data, V.EntryBytes, Pitch);
    }

    public double this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => this[row][column];
        [MethodImpl(AggressiveInlining)]
        set
        {
            RowOf<V> entries = this[row];
            entries[column] = value;
        }
    }

    public RowOf<V> this[int row]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Bounds.Check(row, 1, Rows);
            return new(Data + (row * Pitch), Columns);
        }
    }

    /// <summary>A matrix of the same shape in the storage of one of doubles, whose entries it keeps only if it is of doubles too.</summary>
    [MethodImpl(AggressiveInlining)]
    public static MatrixOf<V> Over(in Matrix storage) =>
        new((byte*)storage.Data, storage.Rows, storage.Columns, (nint)Entry<V>.Pad(storage.Columns) * V.EntryBytes);

    /// <summary>A matrix of doubles as it stands, for a register of doubles.</summary>
    [MethodImpl(AggressiveInlining)]
    public static MatrixOf<V> View(in Matrix matrix) => new((byte*)matrix.Data, matrix.Rows, matrix.Columns, (nint)matrix.Stride * sizeof(double));

    /// <summary>A matrix of doubles in this precision: the matrix itself if that is double, and otherwise a copy.</summary>
    public static MatrixOf<V> Rounded(Arena arena, in Matrix source)
    {
        MatrixOf<V> rounded = Over(Entry<V>.IsSingle ? arena.Matrix(source.Rows, source.Columns) : source);
        for (int row = 0; row < source.Rows; row++)
        {
            rounded[row].Round(source[row]);
        }

        return rounded;
    }

    /// <summary>An entry's address, for kernels.</summary>
    [MethodImpl(AggressiveInlining)]
    public byte* Address(int row, int column) => Data + (row * Pitch) + ((nint)column * V.EntryBytes);

    [MethodImpl(AggressiveInlining)]
    public MatrixOf<V> Slice(int firstRow, int count) => Part(firstRow, 0, count, Columns);

    /// <summary>A block. Kernels write whole registers, so it must start on one, and end on one or at the rows' end.</summary>
    [MethodImpl(AggressiveInlining)]
    public MatrixOf<V> Part(int row, int column, int rows, int columns)
    {
        Bounds.Check(row, rows, Rows);
        Bounds.Check(column, columns, Columns);
        return new(Address(row, column), rows, columns, Pitch);
    }

    /// <summary>Zeroes whole rows, with their padding.</summary>
    public void Clear() => new Span<byte>(Data, (int)(Rows * Pitch)).Clear();

    public void CopyTo(in Matrix destination)
    {
        for (int row = 0; row < Rows; row++)
        {
            Row wide = this[row].Widen(destination[row]);
            if (!Entry<V>.IsSingle)
            {
                wide.CopyTo(destination[row]);
            }
        }
    }
}
