using System.Runtime.Intrinsics;

namespace Semiclassical.Hpc;

/// <summary>The vector width in use. DOTNET_PreferredVectorBitWidth narrows it.</summary>
internal static class Simd
{
    /// <summary>Rows are padded to this many doubles: one cache line, and the widest register.</summary>
    public const int Padding = 8;

    public static int Bits
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
    }

    [MethodImpl(AggressiveInlining)]
    public static int Pad(int count) => (count + Padding - 1) & -Padding;
}
