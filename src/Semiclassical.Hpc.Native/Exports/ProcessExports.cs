using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that take no handle.</summary>
internal static unsafe class ProcessExports
{
    private static long allocatedAtLastCollect;

    /// <summary>The shim calls this once, before any other function.</summary>
    [UnmanagedCallersOnly(EntryPoint = "managed_start")]
    public static void Start()
    {
        ModelMemory.Install();

        // This brings the finalizer thread to its usual wait, where a fork knows that it is idle.
        GC.WaitForPendingFinalizers();
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_collect")]
    public static nuint Collect()
    {
        long made = GC.GetTotalAllocatedBytes(precise: true) - Volatile.Read(ref allocatedAtLastCollect);
        ModelMemory.FreeRetired();
        GC.Collect();
        NativeBlocks.FreeAbandoned();

        // The runtime's own finalizers allocate a little after each collection, which must not count against the host's next calls.
        if (Shim.HasFinalizer())
        {
            GC.WaitForPendingFinalizers();
        }

        Volatile.Write(ref allocatedAtLastCollect, GC.GetTotalAllocatedBytes(precise: true));
        return (nuint)Math.Max(made, 0);
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_version")]
    public static byte* Version() => Texts.Version.Address;

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_instruction_set")]
    public static byte* InstructionSet() => Texts.InstructionSet.Address;

    private static class Texts
    {
        public static readonly PinnedText Version = new(typeof(Solver).Assembly.GetName().Version!.ToString(3));

        public static readonly PinnedText InstructionSet = new(Solver.VectorBits switch
        {
            512 => "avx512",
            256 => "avx2",
            _ => AdvSimd.IsSupported ? "neon" : "sse2",
        });
    }
}
