using System.Runtime.Intrinsics;

namespace Semiclassical.Hpc.Numerics;

/// <summary>The vector width in use. DOTNET_PreferredVectorBitWidth narrows it.</summary>
internal static unsafe class Simd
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

    /// <summary>The first cache line at or after an address.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double* Align(double* address) => (double*)(((nint)address + (Padding * sizeof(double)) - 1) & -(Padding * sizeof(double)));
}
