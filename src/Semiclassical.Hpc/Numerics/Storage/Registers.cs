using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Semiclassical.Hpc.Numerics;

/// <summary>A view of an array whose every entry is a whole register: one number for each of several problems.</summary>
internal readonly unsafe struct Registers<V>
    where V : unmanaged, ILanes<V>
{
    private readonly V* data;

    // Without its length, a release build keeps the view in one machine register.
#if DEBUG
    private readonly int length;
#endif

    [MethodImpl(AggressiveInlining)]
    public Registers(V* data, int length)
    {
        Bounds.Check(0, length, int.MaxValue);
        this.data = data;
#if DEBUG
        this.length = length;
#endif
    }

    public ref V this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Check(index, 1);
            return ref data[index];
        }
    }

    [MethodImpl(AggressiveInlining)]
    public Registers<V> Slice(int first, int count)
    {
        Check(first, count);
        return new(data + first, count);
    }

    /// <summary>The lanes of one entry.</summary>
    [MethodImpl(AggressiveInlining)]
    public Row Lanes(int index)
    {
        Check(index, 1);
        return new((double*)(data + index), V.Count);
    }

    [MethodImpl(AggressiveInlining)]
    public Span<V> First(int count)
    {
        Check(0, count);
        return new(data, count);
    }

    /// <summary>The first of a run of entries, for kernels.</summary>
    [MethodImpl(AggressiveInlining)]
    public V* Address(int first, int count)
    {
        Check(first, count);
        return data + first;
    }

    [Conditional("DEBUG")]
    [SuppressMessage("Performance", "CA1822", Justification = "A debug build reads the length.")]
    private void Check(int first, int count)
    {
#if DEBUG
        Bounds.Check(first, count, length);
#endif
    }
}
