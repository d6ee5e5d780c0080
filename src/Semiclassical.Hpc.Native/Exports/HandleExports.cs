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
            if (json == null || solver == null)
            {
                return Errors.BadArgument();
            }

            Problem problem = ProblemText.Parse(json);
            if (!FitsStack(problem))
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

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_swap")]
    public static Code Swap(nint solver, byte* json)
    {
        try
        {
            if (Handle.From(solver) is not { } handle || json == null)
            {
                return Errors.BadArgument();
            }

            using var exclusive = new ExclusiveCall(handle);
            if (!exclusive.IsGranted)
            {
                return Errors.Busy();
            }

            using RunningCall call = handle.Calls.Begin();
            Problem problem = ProblemText.Parse(json);
            return FitsStack(problem) ? handle.Swap(problem, call) : Code.Host;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_try_reset")]
    public static Code TryReset(nint solver)
    {
        if (Handle.From(solver) is not { } handle)
        {
            return Errors.BadArgument();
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

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_set_timeout")]
    public static Code SetTimeout(nint solver, double seconds)
    {
        try
        {
            if (Handle.From(solver) is not { } handle)
            {
                return Errors.BadArgument();
            }

            if (!(seconds >= 0))
            {
                return Errors.Fail(Code.Argument, "the timeout must be a positive number of seconds, or 0 for none");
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

    private static bool FitsStack(Problem problem) => Stack.SuitsSolve(problem.Model.Count, problem.Options.Provider);
}
