using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions of an sc_cancellation. No exception may cross the boundary.</summary>
internal static unsafe class CancellationExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_sc_cancellation_create")]
    public static Code Create(nint* cancellation)
    {
        try
        {
            if (!Argument.IsGiven(cancellation))
            {
                return Code.Argument;
            }

            *cancellation = GCHandle<CancellationTokenSource>.ToIntPtr(new(new CancellationTokenSource()));
            return Code.Ok;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_cancellation_request")]
    public static void Request(nint cancellation)
    {
        try
        {
            SourceOf(cancellation)?.Cancel();
        }
        catch (Exception fault)
        {
            Errors.Of(fault);
        }
    }

    // The source has no timer, so the collector can have it as it is.
    [UnmanagedCallersOnly(EntryPoint = "managed_sc_cancellation_destroy")]
    public static void Destroy(nint cancellation) => GCHandle<CancellationTokenSource>.FromIntPtr(cancellation).Dispose();

    public static CancellationToken TokenOf(nint cancellation) => SourceOf(cancellation)?.Token ?? CancellationToken.None;

    private static CancellationTokenSource? SourceOf(nint cancellation) =>
        cancellation == 0 ? null : GCHandle<CancellationTokenSource>.FromIntPtr(cancellation).Target;
}
