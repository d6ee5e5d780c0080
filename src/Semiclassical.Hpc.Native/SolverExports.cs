using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that make a handle and solve with it. No exception may cross the boundary.</summary>
internal static unsafe class SolverExports
{
    [UnmanagedCallersOnly(EntryPoint = "sc_solver_create")]
    public static Code Create(byte* json, nint* solver)
    {
        try
        {
            if (json == null || solver == null)
            {
                return Errors.BadArgument();
            }

            *solver = GCHandle.ToIntPtr(GCHandle.Alloc(new Handle(Parse(json))));
            return Code.Ok;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_solve")]
    public static Code Solve(nint solver, double time, double* prices, nuint count, double wealth, double* holdings)
    {
        try
        {
            return Handle.Check(solver, prices, count, holdings) is { } policy
                ? Errors.Of(policy.Refresh(time, new(prices, (int)count), wealth, new(holdings, (int)count)))
                : Errors.BadArgument();
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_tick")]
    public static Code Tick(nint solver, double time, double* prices, nuint count, double wealth, double* holdings)
    {
        try
        {
            return Handle.Check(solver, prices, count, holdings) is { } policy
                ? Errors.Of(policy.Tick(time, new(prices, (int)count), wealth, new(holdings, (int)count)))
                : Errors.BadArgument();
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_swap")]
    public static Code Swap(nint solver, byte* json)
    {
        try
        {
            if (Handle.From(solver) is not { } handle || json == null)
            {
                return Errors.BadArgument();
            }

            Problem problem = Parse(json);
            MarketState state = problem.State;
            return Errors.Of(handle.Policy.Swap(problem.CreateSolver(), state.Time, state.Prices, state.Wealth, new double[problem.Model.Count]));
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_batch")]
    public static Code Batch(nint solver, nuint states, double* times, double* prices, nuint count, double* wealths, double* holdings, Code* codes)
    {
        try
        {
            if (Handle.Check(solver, prices, count, holdings) is not { } policy || times == null || wealths == null || codes == null || states > int.MaxValue / count)
            {
                return Errors.BadArgument();
            }

            int rows = (int)states, values = (int)(states * count);
            var summaries = new SolveSummary[rows];
            policy.Solver.SolveBatch(new(times, rows), new(prices, values), new(wealths, rows), new(holdings, values), summaries);
            Code first = Code.Ok;
            for (int i = 0; i < rows; i++)
            {
                codes[i] = Errors.Of(summaries[i].Status);
                first = first == Code.Ok && codes[i] != Code.Ok ? Errors.Fail(codes[i], $"state {i}: {summaries[i].Reason}") : first;
            }

            return first;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_reset")]
    public static void Reset(nint solver) => Handle.From(solver)?.Policy.Reset();

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_destroy")]
    public static void Destroy(nint solver)
    {
        if (solver != 0)
        {
            GCHandle.FromIntPtr(solver).Free();
        }
    }

    private static Problem Parse(byte* json) => Problem.Parse(Marshal.PtrToStringUTF8((nint)json)!);
}
