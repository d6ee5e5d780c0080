namespace Semiclassical.Hpc.Numerics;

/// <summary>A matrix that a kernel reads one entry at a time, so that it may be transposed or reversed. Its two strides are in bytes.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Operand(byte* data, nint down, nint across)
{
    public readonly byte* Data = data;
    public readonly nint Down = down;
    public readonly nint Across = across;

    /// <summary>The part from an entry on.</summary>
    [MethodImpl(AggressiveInlining)]
    public Operand From(int row, int column) => new(Data + (row * Down) + (column * Across), Down, Across);
}
