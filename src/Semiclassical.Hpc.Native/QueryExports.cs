using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that only read.</summary>
internal static unsafe class QueryExports
{
    private static readonly byte[] VersionText = Handle.PinnedText(typeof(Solver).Assembly.GetName().Version!.ToString(3));
    private static readonly byte[][] ProviderTexts = [.. Enum.GetNames<Provider>().Select(name => Handle.PinnedText(name.ToLowerInvariant()))];
    private static readonly byte[] InstructionText = Handle.PinnedText(Solver.VectorBits switch { 512 => "avx512", 256 => "avx2", _ => "sse2" });

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_summary")]
    public static Code ReadSummary(nint solver, Summary* summary)
    {
        try
        {
            if (Handle.From(solver)?.Policy.GetSolution() is not { } solution || summary == null)
            {
                return Errors.BadArgument();
            }

            SolveSummary run = solution.Summary;
            *summary = new(
                Errors.Of(run.Status), run.Iterations, run.Steps, run.Method == SolveMethod.ClosedForm ? 1 : 0, run.ErrorEstimate,
                solution.S0 ?? double.NaN, solution.S1 ?? double.NaN, solution.S2 ?? double.NaN, solution.CertaintyEquivalent ?? double.NaN);
            return Code.Ok;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_result")]
    public static Code ReadResult(nint solver, int which, double* values, nuint count)
    {
        try
        {
            if (Handle.From(solver)?.Policy.GetSolution() is not { } solution || values == null || which is < 0 or > 6)
            {
                return Errors.BadArgument();
            }

            int n = solution.Holdings.Count;
            IEnumerable<double>[] parts =
            [
                solution.Holdings, solution.MyopicHoldings, solution.Weights, solution.GradS0, solution.GradS1,
                Enumerable.Range(0, n * n).Select(at => solution.HessS0(at / n, at % n)), solution.UnconstrainedHoldings,
            ];
            double[] part = [.. parts[which]];
            if (part.Length == 0 || count != (nuint)part.Length)
            {
                return part.Length == 0 ? Errors.Fail(Code.NoSolution, "the last solve did not produce that result") : Errors.BadArgument();
            }

            part.CopyTo(new Span<double>(values, part.Length));
            return Code.Ok;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_expansion_error")]
    public static double ExpansionError(nint solver) => Handle.From(solver)?.Policy.Summary.ExpansionError ?? double.NaN;

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_asset_count")]
    public static nuint AssetCount(nint solver) => (nuint)(Handle.From(solver)?.Names.Length ?? 0);

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_asset_name")]
    public static byte* AssetName(nint solver, nuint index) =>
        Handle.From(solver) is { } handle && index < (nuint)handle.Names.Length ? Handle.AddressOf(handle.Names[index]) : null;

    [UnmanagedCallersOnly(EntryPoint = "sc_solver_provider")]
    public static byte* ProviderName(nint solver) => Handle.From(solver) is { } handle ? Handle.AddressOf(ProviderTexts[(int)handle.Policy.Solver.Provider]) : null;

    [UnmanagedCallersOnly(EntryPoint = "sc_last_error")]
    public static byte* LastError() => Handle.AddressOf(Errors.Text);

    [UnmanagedCallersOnly(EntryPoint = "sc_version")]
    public static byte* Version() => Handle.AddressOf(VersionText);

    [UnmanagedCallersOnly(EntryPoint = "sc_instruction_set")]
    public static byte* InstructionSet() => Handle.AddressOf(InstructionText);

    /// <summary>The layout of sc_summary.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal readonly record struct Summary(
        Code Status, int Iterations, int Steps, int ClosedForm, double ErrorEstimate, double S0, double S1, double S2, double CertaintyEquivalent);
}
