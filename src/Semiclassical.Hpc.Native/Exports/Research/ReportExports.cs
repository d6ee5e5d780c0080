using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that give an sc_report, as the commands of their names do. No exception may cross the boundary.</summary>
internal static unsafe class ReportExports
{
    public const string ResultType = "sc_report";

    public delegate Code Work(Problem problem, string json, ref ResultTexts result, CancellationToken token);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_plot")]
    public static Code Plot(byte* problem, byte* json, nint cancellation, ResultTexts* result) => Run(RunPlot, problem, json, cancellation, result);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_simulate")]
    public static Code Simulate(byte* problem, byte* json, nint cancellation, ResultTexts* result) =>
        Run(RunSimulation, problem, json, cancellation, result);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_bench")]
    public static Code Bench(byte* problem, byte* json, nint cancellation, ResultTexts* result) => Run(RunBench, problem, json, cancellation, result);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_info")]
    public static Code Info(ResultTexts* result)
    {
        try
        {
            if (ResearchCall.Refusal(result, ResultType) is { } refusal)
            {
                return refusal;
            }

            result->Set(MachineReport.Json().ToJsonString(), MachineReport.Text());
            return Code.Ok;
        }
        catch (Exception fault)
        {
            return ResearchCall.CodeOf(fault);
        }
    }

    /// <summary>Checks the arguments, reads the problem, and does the work.</summary>
    public static Code Run(Work work, byte* problemJson, byte* json, nint cancellation, ResultTexts* result)
    {
        try
        {
            if (!Argument.IsGiven(problemJson, "problem_json"))
            {
                return Code.Argument;
            }

            if (ResearchCall.Refusal(json, result, ResultType) is { } refusal)
            {
                return refusal;
            }

            CancellationToken token = ResearchCall.Start(cancellation);
            return ProblemText.Parse(problemJson) is { } problem ? work(problem, ResearchCall.Text(json), ref *result, token) : Code.Host;
        }
        catch (Exception fault)
        {
            return ResearchCall.CodeOf(fault);
        }
    }

    private static Code RunPlot(Problem problem, string json, ref ResultTexts result, CancellationToken token)
    {
        IReadOnlyList<string> assets = PlotDefinitions.Table.Change(null, ResearchOptions.Parse(json, PlotDefinitions.Table));
        var plot = HoldingsPlot.Draw(problem, assets, progress: null, token);
        if (plot.Reason is { } reason)
        {
            return Errors.Fail(Code.NotConverged, reason);
        }

        var report = new JsonObject { ["assets"] = JsonNodes.Texts(plot.Assets), ["warnings"] = JsonNodes.Texts(plot.Warnings) };
        result.Set(report.ToJsonString(), $"Holdings against price and time left: {Wording.List(plot.Assets)}", plot.ToSvg());
        return Code.Ok;
    }

    private static Code RunSimulation(Problem problem, string json, ref ResultTexts result, CancellationToken token)
    {
        SimulationOptions options = SamplingDefinitions.Table.Change(null, ResearchOptions.Parse(json, SamplingDefinitions.Table));
        var simulation = Simulation.Run(problem, options, token);
        if (simulation.Reason is { } reason)
        {
            return Errors.Fail(Code.NotConverged, reason);
        }

        result.Set(simulation.ToJson(), simulation.ToString(), simulation.ToSvg());
        return Code.Ok;
    }

    private static Code RunBench(Problem problem, string json, ref ResultTexts result, CancellationToken token)
    {
        ResearchOptions.Parse(json);
        var times = CallTimes.Measure(problem, token);
        token.ThrowIfCancellationRequested();
        if (times is null)
        {
            return Errors.Fail(Code.NotConverged, CallTimes.Failure);
        }

        result.Set(times.ToJson().ToJsonString(), times.ToString());
        return Code.Ok;
    }
}
