using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that make, change and end a handle. No exception may cross the boundary.</summary>
internal static unsafe class HandleExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_create")]
    public static Code Create(byte* json, nint* solver)
    {
        try
        {
            if (!Argument.IsGiven(json, "problem_json") || !Argument.IsGiven(solver))
            {
                return Code.Argument;
            }

            if (ProblemText.Parse(json) is not { } problem)
            {
                return Code.Host;
            }

            *solver = new Handle(problem).ToPointer();
            return Code.Ok;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_try_reset")]
    public static Code TryReset(nint solver)
    {
        if (!Argument.IsSolver(solver, out Handle? handle))
        {
            return Code.Argument;
        }

        using var exclusive = new ExclusiveCall(handle);
        if (!exclusive.IsGranted)
        {
            return Errors.Busy();
        }

        handle.Policy.Reset();
        return Code.Ok;
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_cancel")]
    public static void Cancel(nint solver) => Handle.From(solver)?.Calls.Cancel();

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_cancel_thread")]
    public static void CancelThread(nint solver, nuint thread) => Handle.From(solver)?.Calls.CancelCallOf(thread);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_set_timeout")]
    public static Code SetTimeout(nint solver, double seconds)
    {
        try
        {
            if (!Argument.IsSolver(solver, out Handle? handle))
            {
                return Code.Argument;
            }

            if (!(seconds >= 0))
            {
                return Errors.Fail(Code.Argument, "seconds must be positive, or 0 for no timeout");
            }

            handle.Calls.SetTimeout(seconds);
            return Code.Ok;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_destroy")]
    public static void Destroy(nint solver)
    {
        try
        {
            if (solver != 0)
            {
                Handle.Destroy(solver);
            }
        }
        catch (Exception fault)
        {
            Errors.Of(fault);
        }
    }
}
