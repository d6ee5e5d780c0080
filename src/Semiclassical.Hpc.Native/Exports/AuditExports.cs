using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Native;

/// <summary>The C function that estimates the true optimum by simulation. No exception may cross the boundary.</summary>
internal static unsafe class AuditExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_audit")]
    public static Code Audit(
        nint solver,
        double time,
        double* prices,
        nuint count,
        double wealth,
        Options* options,
        double* holdings,
        double* standardErrors,
        double* auditedHoldings,
        Report* report)
    {
        try
        {
            if (!Argument.AreUsable(solver, prices, count, holdings, out Handle? handle)
                || !Argument.IsSized(options, "sc_audit_options")
                || !Argument.IsSized(report, "sc_audit_report"))
            {
                return Code.Argument;
            }

            if (!Stack.Has(handle.Needs.Build))
            {
                return Code.Host;
            }

            if (Read(options) is not { } chosen)
            {
                return Code.Argument;
            }

            var state = new MarketState(time, new(prices, handle.Count), wealth);
            if (Run(handle, state, chosen, out Code code) is not { } audit)
            {
                return code;
            }

            Copy(audit.Holdings, holdings);
            Copy(audit.HoldingsStandardError, standardErrors);
            Copy(audit.Solution.Holdings, auditedHoldings);
            if (report != null)
            {
                *report = Describe(audit, report->Size);
            }

            return Code.Ok;
        }
        catch (Exception fault)
        {
            return Errors.Of(fault);
        }
    }

    // Null, with the message set, if one is out of range.
    private static AuditOptions? Read(Options* options)
    {
        try
        {
            return options == null ? new() : new()
            {
                Seed = options->Seed,
                Paths = options->Paths == 0 ? null : options->Paths,
                Steps = options->Steps == 0 ? null : options->Steps,
                Threads = options->Threads,
            };
        }
        catch (InvalidProblemException fault)
        {
            Errors.Fail(Code.Argument, $"options->{fault.Message}");
            return null;
        }
    }

    // Null, with the code and the message set, if there are no estimates.
    private static AuditResult? Run(Handle handle, MarketState state, AuditOptions options, out Code code)
    {
        using RunningCall call = handle.Calls.Begin();
        try
        {
            AuditResult audit = handle.Policy.Solver.Audit(state, options, call.Token);
            code = call.Report(audit.Solution.Summary);
            if (code == Code.Ok && audit.Verdict == AuditVerdict.Unreliable)
            {
                code = Errors.Fail(Code.Unreliable, audit.Reason);
            }

            return code == Code.Ok ? audit : null;
        }
        catch (OperationCanceledException)
        {
            code = call.ReportStop("the audit was cancelled");
            return null;
        }
    }

    private static void Copy(IReadOnlyList<double> values, double* target)
    {
        for (int i = 0; i < values.Count && target != null; i++)
        {
            target[i] = values[i];
        }
    }

    private static Report Describe(AuditResult audit, nuint size) => new(
        size,
        audit.S,
        audit.SStandardError,
        audit.CertaintyEquivalent,
        audit.DistanceOf(audit.Solution.Holdings),
        audit.RiskDistanceOf(audit.Solution.Holdings),
        audit.EffectiveSampleSize,
        audit.Verdict,
        audit.Paths,
        audit.Steps,
        audit.EdgePaths);

    /// <summary>The layout of sc_audit_options.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal readonly record struct Options(nuint Size, long Seed, int Paths, int Steps, int Threads);

    /// <summary>The layout of sc_audit_report.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal readonly record struct Report(
        nuint Size,
        double S,
        double SStandardError,
        double CertaintyEquivalent,
        double Distance,
        double RiskDistance,
        double EffectiveSampleSize,
        AuditVerdict Verdict,
        int Paths,
        int Steps,
        int EdgePaths);
}
