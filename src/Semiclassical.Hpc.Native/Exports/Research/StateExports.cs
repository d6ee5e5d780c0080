using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Native;

/// <summary>The C functions that read and check fresh prices and holdings. No exception may cross the boundary.</summary>
internal static unsafe class StateExports
{
    private static readonly KnownKeys Keys = new([StateFileDefinitions.Table], "prices", "holdings", "freezeMissing");

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_read_state")]
    public static Code ReadState(byte* problem, byte* json, nint cancellation, ResultTexts* result) =>
        ReportExports.Run(Read, problem, json, cancellation, result);

    [UnmanagedCallersOnly(EntryPoint = "managed_sc_solver_check_prices")]
    public static Code CheckPrices(nint solver, double time, double* prices, nuint count, ResultTexts* result)
    {
        try
        {
            if (!Argument.AreUsable(solver, prices, count, holdings: prices, out Handle? handle))
            {
                return Code.Argument;
            }

            if (ResearchCall.Refusal(result, ReportExports.ResultType) is { } refusal)
            {
                return refusal;
            }

            Solver current = handle.Policy.Solver;
            if (current.Policy.Reference is not { } known)
            {
                return Errors.Fail(Code.Problem, "the handle's model came from arrays, with no prices to compare these with");
            }

            var problem = new Problem(current.Model, current.Utility, current.Horizon, current.RollingHorizon, known, current.Rate);
            IReadOnlyList<string> warnings = problem.CheckPrices(new(time, new(prices, handle.Count), known.Wealth));
            result->Set(new JsonObject { ["warnings"] = JsonNodes.Texts(warnings) }.ToJsonString(), string.Join('\n', warnings));
            return Code.Ok;
        }
        catch (Exception fault)
        {
            return ResearchCall.CodeOf(fault);
        }
    }

    // The holdings are converted and checked at the fresh prices.
    private static Code Read(Problem problem, string json, ref ResultTexts result, CancellationToken token)
    {
        Field options = ResearchOptions.Parse(json, Keys);
        StateFileOptions reading = StateFileDefinitions.Table.Change(null, options);
        bool freezesMissing = options.Optional("freezeMissing")?.Boolean() ?? false;
        var warnings = new List<string>();

        Update(options.Optional("prices"), (stream, name) => StateFile.UpdatePrices(problem, stream, name, freezesMissing, reading));
        token.ThrowIfCancellationRequested();
        Update(options.Optional("holdings"), (stream, _) => StateFile.UpdateHoldings(problem, stream, reading));

        var report = new JsonObject
        {
            ["prices"] = JsonNodes.Numbers(problem.State.Prices.ToArray()),
            ["holdings"] = JsonNodes.Numbers(problem.State.Holdings.ToArray()),
            ["frozen"] = JsonNodes.Texts(problem.State.Frozen),
            ["warnings"] = JsonNodes.Texts(warnings),
        };
        result.Set(report.ToJsonString(), string.Join('\n', warnings));
        return Code.Ok;

        void Update(Field? file, Func<Stream, string, StateReading> read)
        {
            if (file?.Text() is not { } path)
            {
                return;
            }

            try
            {
                using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                StateReading state = read(stream, Path.GetFileNameWithoutExtension(path));
                problem = state.Problem;
                warnings.AddRange(state.Warnings);
            }
            catch (ArgumentException cause)
            {
                throw new InvalidProblemException($"{path}: {cause.Message}", cause);
            }
        }
    }
}
