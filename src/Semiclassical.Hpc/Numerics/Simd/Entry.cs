namespace Semiclassical.Hpc.Numerics;

/// <summary>One stored number, in the precision of a register's lanes.</summary>
internal static unsafe class Entry<V>
    where V : unmanaged, IRegister<V>
{
    public static bool IsSingle
    {
        [MethodImpl(AggressiveInlining)]
        get => V.EntryBytes == sizeof(float);
    }

    /// <summary>The entries in a cache line, to which rows are padded.</summary>
    public static int PerLine
    {
        [MethodImpl(AggressiveInlining)]
        get => Simd.Padding * sizeof(double) / V.EntryBytes;
    }

    [MethodImpl(AggressiveInlining)]
    public static int Pad(int count) => (count + PerLine - 1) & -PerLine;

    [MethodImpl(AggressiveInlining)]
    public static double Read(void* address) => IsSingle ? *(float*)address : *(double*)address;

    [MethodImpl(AggressiveInlining)]
    public static void Write(void* address, double value)
    {
        if (IsSingle)
        {
            *(float*)address = (float)value;
        }
        else
        {
            *(double*)address = value;
        }
    }
}
