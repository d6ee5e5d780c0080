using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that only read.</summary>
internal static unsafe class QueryExports
{
    private static readonly PinnedText[] ProviderTexts = [.. Enum.GetNames<Provider>().Select(name => new PinnedText(name.ToLowerInvariant()))];

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_summary")]
    public static Code ReadSummary(nint solver, Summary* summary)
    {
        if (Handle.From(solver) is not { } handle || summary == null)
        {
            return Errors.BadArgument();
        }

        using var exclusive = new ExclusiveCall(handle);
        if (!exclusive.IsGranted)
        {
            return Errors.Busy();
        }

        // A solve that failed has no values, and leaves these as they are.
        Span<double> values = [double.NaN, double.NaN, double.NaN, double.NaN];
        handle.Policy.Read(SolutionPart.Values, values);
        SolveSummary run = handle.Policy.Summary;
        int closedForm = run.Method == SolveMethod.ClosedForm ? 1 : 0;
        *summary = new(Errors.Of(run.Status), run.Iterations, run.Steps, closedForm, run.ErrorEstimate, values[0], values[1], values[2], values[3]);
        return Code.Ok;
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_result")]
    public static Code ReadResult(nint solver, SolutionPart which, double* values, nuint count)
    {
        bool isListed = which is >= SolutionPart.Holdings and <= SolutionPart.UnconstrainedHoldings;
        if (Handle.From(solver) is not { } handle || values == null || !isListed || count > int.MaxValue)
        {
            return Errors.BadArgument();
        }

        using var exclusive = new ExclusiveCall(handle);
        if (!exclusive.IsGranted)
        {
            return Errors.Busy();
        }

        return handle.Policy.Read(which, new(values, (int)count)) switch
        {
            SolveStatus.Converged => Code.Ok,
            SolveStatus.InvalidInput => Errors.BadArgument(),
            _ => Errors.Fail(Code.NoSolution, "the last solve did not produce that result"),
        };
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_expansion_error")]
    public static double ExpansionError(nint solver) => Handle.From(solver)?.Policy.Summary.ExpansionError ?? double.NaN;

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_asset_count")]
    public static nuint AssetCount(nint solver) => (nuint)(Handle.From(solver)?.Names.Length ?? 0);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_asset_name")]
    public static byte* AssetName(nint solver, nuint index) =>
        Handle.From(solver) is { } handle && index < (nuint)handle.Names.Length ? handle.Names[index].Address : null;

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_provider")]
    public static byte* ProviderName(nint solver) => Handle.From(solver) is { } handle ? ProviderTexts[(int)handle.Policy.Solver.Provider].Address : null;

    /// <summary>The layout of sc_summary.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal readonly record struct Summary(
        Code Status, int Iterations, int Steps, int ClosedForm, double ErrorEstimate, double S0, double S1, double S2, double CertaintyEquivalent);
}
