using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that find holdings. No exception may cross the boundary.</summary>
internal static unsafe class SolverExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_solve")]
    public static Code Solve(nint solver, double time, double* prices, nuint count, double wealth, double* holdings)
    {
        try
        {
            if (Handle.From(solver, prices, count, holdings) is not { } handle)
            {
                return Errors.BadArgument();
            }

            using var exclusive = new ExclusiveCall(handle);
            if (!exclusive.IsGranted)
            {
                return Errors.Busy();
            }

            if (!handle.SolveFitsStack)
            {
                return Code.Host;
            }

            using RunningCall call = handle.Calls.Begin();
            return call.Report(handle.Policy.Refresh(time, new(prices, (int)count), wealth, new(holdings, (int)count), call.Token));
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_tick")]
    public static Code Tick(nint solver, double time, double* prices, nuint count, double wealth, double* holdings)
    {
        try
        {
            if (Handle.From(solver, prices, count, holdings) is not { } handle)
            {
                return Errors.BadArgument();
            }

            return Stack.SuitsTick((int)count)
                ? Errors.Of(handle.Policy.Tick(time, new(prices, (int)count), wealth, new(holdings, (int)count)))
                : Code.Host;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_batch")]
    public static Code Batch(nint solver, nuint states, double* times, double* prices, nuint count, double* wealths, double* holdings, Code* codes)
    {
        try
        {
            bool hasArrays = times != null && wealths != null && codes != null;
            if (Handle.From(solver, prices, count, holdings) is not { } handle || !hasArrays || states > int.MaxValue / count)
            {
                return Errors.BadArgument();
            }

            if (!handle.SolveFitsStack)
            {
                return Code.Host;
            }

            int rows = (int)states;
            int values = (int)(states * count);
            using RunningCall call = handle.Calls.Begin();
            Span<SolveSummary> summaries = call.Summaries(rows);
            handle.Policy.Solver.SolveBatch(
                new(times, rows), new(prices, values), new(wealths, rows), new(holdings, values), summaries, threads: 0, call.Token);
            Code result = WriteCodes(call, summaries, new(codes, rows));

            // A summary would keep its model alive after a swap.
            summaries.Clear();
            return result;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    // Reports the first failure.
    private static Code WriteCodes(RunningCall call, ReadOnlySpan<SolveSummary> summaries, Span<Code> codes)
    {
        Code first = Code.Ok;
        for (int state = 0; state < codes.Length; state++)
        {
            codes[state] = call.CodeOf(summaries[state].Status);
            if (first == Code.Ok && codes[state] != Code.Ok)
            {
                first = Errors.Fail(codes[state], $"state {state}: {call.ReasonOf(summaries[state])}");
            }
        }

        return first;
    }
}
