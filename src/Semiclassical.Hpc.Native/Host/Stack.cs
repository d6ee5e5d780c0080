using System.Runtime.CompilerServices;

namespace Semiclassical.Hpc.Native;

/// <summary>Refuses a call that would overflow its thread's stack. The shim has already checked for the least that any call needs.</summary>
internal static class Stack
{
    /// <summary>Whether this many bytes are left. If not, it sets this thread's message. Zero costs no time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has(int bytes) => bytes == 0 || Shim.StackLeft() >= (nuint)bytes || Refuse(bytes);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool Refuse(int bytes)
    {
        Errors.Fail(Code.Host, $"this call needs {(bytes >> 10) + 1} KiB of stack, but its thread has {Shim.StackLeft() >> 10} KiB left");
        return false;
    }
}
