namespace Semiclassical.Hpc.Numerics;

/// <summary>The rows of an identity matrix, as windows on one vector with a single one in its middle.</summary>
internal readonly unsafe struct Identity<V>
    where V : unmanaged, IRegister<V>
{
    private readonly byte* one;
    private readonly int size;

    public Identity(Arena arena, int size)
    {
        this.size = size;
        one = RowOf<V>.In(arena, size + Entry<V>.Pad(size)).Data + (size * V.EntryBytes);
        Entry<V>.Write(one, 1);
    }

    public RowOf<V> this[int row]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Bounds.Check(row, 1, size);
            return new(one - ((nint)row * V.EntryBytes), size);
        }
    }
}
