using System.Runtime.Intrinsics;

namespace Semiclassical.Hpc.Numerics;

/// <summary>A <see cref="Row"/> in the precision of a register's lanes, double or single.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct RowOf<V>(byte* data, int length)
    where V : unmanaged, IRegister<V>
{
    public readonly byte* Data = data;
    public readonly int Length = length;

    public double this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => Entry<V>.Read(Address(index, 1));
        [MethodImpl(AggressiveInlining)]
        set => Entry<V>.Write(Address(index, 1), value);
    }

    public static RowOf<V> In(Arena arena, int length) => new((byte*)arena.Row(length).Data, length);

    [MethodImpl(AggressiveInlining)]
    public V Load(int index) => V.Load(Address(index, V.Count));

    /// <summary>One entry in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Broadcast(int index) => V.Broadcast(Address(index, 1));

    [MethodImpl(AggressiveInlining)]
    public void Store(int index, V value) => value.Store(Address(index, V.Count));

    /// <summary>A row of doubles in this precision: the row itself if that is double, and otherwise this one, overwritten.</summary>
    [MethodImpl(AggressiveInlining)]
    public RowOf<V> Round(Row source)
    {
        if (!Entry<V>.IsSingle)
        {
            return new((byte*)source.Data, source.Length);
        }

        for (int i = 0; i < source.Length; i += Simd.Padding)
        {
            Vector256<float> narrow = Vector256.Narrow(Vector256.Load(source.Data + i), Vector256.Load(source.Data + i + 4));
            narrow.Store((float*)Address(i, Simd.Padding));
        }

        return this;
    }

    /// <summary>This row as doubles: itself if it is double, and otherwise the given one, overwritten.</summary>
    [MethodImpl(AggressiveInlining)]
    public Row Widen(Row room)
    {
        if (!Entry<V>.IsSingle)
        {
            return new((double*)Data, Length);
        }

        for (int i = 0; i < room.Length; i += Simd.Padding)
        {
            var narrow = Vector256.Load((float*)Address(i, Simd.Padding));
            Vector256.WidenLower(narrow).Store(room.Data + i);
            Vector256.WidenUpper(narrow).Store(room.Data + i + 4);
        }

        return room;
    }

    [MethodImpl(AggressiveInlining)]
    private byte* Address(int index, int count)
    {
        Bounds.Check(index, count, Entry<V>.Pad(Length));
        return Data + ((nint)index * V.EntryBytes);
    }
}
