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
            if (!Argument.AreUsable(solver, prices, count, holdings, out Handle? handle))
            {
                return Code.Argument;
            }

            using var exclusive = new ExclusiveCall(handle);
            if (!exclusive.IsGranted)
            {
                return Errors.Busy();
            }

            if (!Stack.Has(handle.Needs.Solve))
            {
                return Code.Host;
            }

            using RunningCall call = handle.Calls.Begin();
            using ModelMemory.Recording scratch = handle.RecordScratch();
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
            if (!Argument.AreUsable(solver, prices, count, holdings, out Handle? handle))
            {
                return Code.Argument;
            }

            if (!Stack.Has(handle.Needs.Tick))
            {
                return Code.Host;
            }

            var given = new ReadOnlySpan<double>(prices, (int)count);
            TickStatus status = handle.Policy.Tick(time, given, wealth, new(holdings, (int)count));
            return status == TickStatus.Accepted ? Code.Ok : Errors.OfTick(status, handle.Policy.Solver, time, given, wealth);
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_batch")]
    public static Code Batch(
        nint solver, nuint states, double* times, double* prices, nuint count, double* wealths, double* holdings, Code* codes)
    {
        try
        {
            if (!Argument.AreUsable(solver, prices, count, holdings, out Handle? handle)
                || !Argument.IsGiven(times)
                || !Argument.IsGiven(wealths)
                || !Argument.IsGiven(codes))
            {
                return Code.Argument;
            }

            nuint mostStates = int.MaxValue / count;
            if (states > mostStates)
            {
                return Errors.Fail(Code.Argument, $"states is {states}, but a batch of this model can hold at most {mostStates}");
            }

            if (!Stack.Has(handle.Needs.Solve))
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
