using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The functions of the C files in Shim/, which are linked into the library.</summary>
internal static unsafe partial class Shim
{
    /// <summary>What sc_last_error and its kin return on this thread.</summary>
    [LibraryImport("shim", EntryPoint = "shim_error")]
    [SuppressGCTransition]
    public static partial ErrorRecord* Error();

    [LibraryImport("shim", EntryPoint = "shim_stack_left")]
    [SuppressGCTransition]
    public static partial nuint StackLeft();

    /// <summary>What pthread_self gives.</summary>
    [LibraryImport("shim", EntryPoint = "shim_current_thread")]
    [SuppressGCTransition]
    public static partial nuint CurrentThread();

    /// <summary>Begins a new epoch, and returns its number.</summary>
    [LibraryImport("shim", EntryPoint = "shim_advance_epoch")]
    public static partial ulong AdvanceEpoch();

    /// <summary>The earliest epoch in which a call that is still running on another thread began.</summary>
    [LibraryImport("shim", EntryPoint = "shim_oldest_epoch")]
    public static partial ulong OldestEpoch();

    /// <summary>False in a forked child, which has lost the thread that runs finalizers.</summary>
    [LibraryImport("shim", EntryPoint = "shim_has_finalizer")]
    [return: MarshalAs(UnmanagedType.U1)]
    public static partial bool HasFinalizer();
}
