using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that only read.</summary>
internal static unsafe class QueryExports
{
    private static readonly PinnedText[] ProviderTexts = [.. Enum.GetNames<Provider>().Select(name => new PinnedText(name.ToLowerInvariant()))];

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_summary")]
    public static Code ReadSummary(nint solver, Summary* summary)
    {
        if (!Argument.IsSolver(solver, out Handle? handle) || !Argument.IsGiven(summary))
        {
            return Code.Argument;
        }

        using var exclusive = new ExclusiveCall(handle);
        if (!exclusive.IsGranted)
        {
            return Errors.Busy();
        }

        // A solve that failed has no values, and leaves these as they are.
        Span<double> values = [double.NaN, double.NaN, double.NaN, double.NaN];
        if (Read(handle, SolutionPart.Values, values, out _) is { } failure)
        {
            return failure;
        }

        SolveSummary run = handle.Policy.Summary;
        int closedForm = run.Method == SolveMethod.ClosedForm ? 1 : 0;
        Code status = Errors.Of(run.Status);
        *summary = new(status, run.Iterations, run.Steps, closedForm, run.ErrorEstimate, values[0], values[1], values[2], values[3]);
        return Code.Ok;
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_result")]
    public static Code ReadResult(nint solver, SolutionPart which, double* values, nuint count)
    {
        if (!Argument.IsSolver(solver, out Handle? handle) || !Argument.IsGiven(values))
        {
            return Code.Argument;
        }

        if (which is < SolutionPart.Holdings or > SolutionPart.UnconstrainedHoldings)
        {
            return Errors.Fail(Code.Argument, $"which is {(int)which}, but must be from SC_HOLDINGS to SC_UNCONSTRAINED_HOLDINGS");
        }

        using var exclusive = new ExclusiveCall(handle);
        if (!exclusive.IsGranted)
        {
            return Errors.Busy();
        }

        int length = which == SolutionPart.HessS0 ? handle.Count * handle.Count : handle.Count;
        return Read(handle, which, new(values, count == (nuint)length ? length : 0), out SolveStatus status) ?? status switch
        {
            SolveStatus.Converged => Code.Ok,
            SolveStatus.InvalidInput => Errors.Fail(Code.Argument, $"count is {count}, but that result's length is {length}"),
            _ => NotProduced(),
        };
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_accuracy")]
    public static Code ReadAccuracy(nint solver, AccuracyReport* report)
    {
        if (!Argument.IsSolver(solver, out Handle? handle) || !Argument.IsGiven(report) || !Argument.IsSized(report, "sc_accuracy_report"))
        {
            return Code.Argument;
        }

        using var exclusive = new ExclusiveCall(handle);
        if (!exclusive.IsGranted)
        {
            return Errors.Busy();
        }

        SolveSummary run = handle.Policy.Summary;
        *report = new(report->Size, run.OptimumDistance, run.OptimumMethod, run.ReusedCorrection ? 1 : 0);
        return Code.Ok;
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_lost_to_limits")]
    public static Code ReadLostToLimits(nint solver, double* share)
    {
        if (!Argument.IsSolver(solver, out Handle? handle) || !Argument.IsGiven(share))
        {
            return Code.Argument;
        }

        using var exclusive = new ExclusiveCall(handle);
        if (!exclusive.IsGranted)
        {
            return Errors.Busy();
        }

        if (handle.Policy.LostToLimits is not { } lost)
        {
            return NotProduced();
        }

        *share = lost;
        return Code.Ok;
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_expansion_error")]
    public static double ExpansionError(nint solver) => Handle.From(solver)?.Policy.Summary.ExpansionError ?? double.NaN;

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_asset_count")]
    public static nuint AssetCount(nint solver) => (nuint)(Handle.From(solver)?.Count ?? 0);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_asset_name")]
    public static byte* AssetName(nint solver, nuint index) =>
        Handle.From(solver) is { } handle && index < (nuint)handle.Count ? handle.Names[index].Address : null;

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_problem_warning")]
    public static byte* ProblemWarning(nint solver, nuint index) =>
        Handle.From(solver) is { } handle && index < (nuint)handle.Warnings.Length ? handle.Warnings[index].Address : null;

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_provider")]
    public static byte* ProviderName(nint solver) =>
        Handle.From(solver) is { } handle ? ProviderTexts[(int)handle.Policy.Solver.Provider].Address : null;

    // The values, and a factor model's Hessian, may take more of a solve. Null unless that found no stack or memory.
    private static Code? Read(Handle handle, SolutionPart part, Span<double> values, out SolveStatus status)
    {
        status = SolveStatus.NotConverged;
        if (part is SolutionPart.Values or SolutionPart.HessS0 && !Stack.Has(handle.Needs.Solve))
        {
            return Code.Host;
        }

        try
        {
            using ModelMemory.Recording scratch = handle.RecordScratch();
            status = handle.Policy.Read(part, values);
            return null;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    private static Code NotProduced() => Errors.Fail(Code.NoSolution, "the last solve did not produce that result");

    /// <summary>The layout of sc_accuracy_report.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal readonly record struct AccuracyReport(nuint Size, double OptimumDistance, OptimumMethod OptimumMethod, int ReusedCorrection);

    /// <summary>The layout of sc_summary.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal readonly record struct Summary(
        Code Status,
        int Iterations,
        int Steps,
        int ClosedForm,
        double ErrorEstimate,
        double S0,
        double S1,
        double S2,
        double CertaintyEquivalent);
}
