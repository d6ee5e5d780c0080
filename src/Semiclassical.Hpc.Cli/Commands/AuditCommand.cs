using System.CommandLine;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Cli;

internal static class AuditCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> path = Report.ProblemArgument();
        Option<bool> json = Report.JsonOption();
        var command = new Command("audit", "Estimate the true optimum by simulation, and judge the expansion by it.") { path, json };
        var sampling = new SamplingFlags(command);
        command.SetAction(parsed =>
        {
            var problem = Problem.Load(parsed.GetRequiredValue(path));
            (int? paths, int? steps, long seed) = sampling.Read(parsed);
            var options = new AuditOptions { Paths = paths, Steps = steps, Seed = seed };
            AuditResult audit = terminal.Track("audit", progress => problem.CreateSolver().Audit(problem.State, options with { Progress = progress }, terminal.Interrupt));
            var result = new JsonObject { ["verdict"] = Spelling.Of(audit.Verdict), ["assets"] = Report.Texts(problem.Model.AssetNames) };
            (result["paths"], result["steps"], result["effectiveSampleSize"], result["edgePaths"]) = (audit.Paths, audit.Steps, audit.EffectiveSampleSize, audit.EdgePaths);
            if (audit.Reason is { } reason)
            {
                result["reason"] = reason;
                Report.Print(parsed, json, result, _ => { });
                return Report.Finish(parsed, reason);
            }

            Solution first = audit.Solution, zeroth = new Solver(problem.Model, problem.Utility, problem.Horizon, problem.Rate, problem.Options with { Order = 0 }).Solve(problem.State);
            (result["s"], result["sStandardError"], result["s0"], result["s1"]) = (audit.S, audit.SStandardError, first.S0, first.S1);
            result["certaintyEquivalent"] = Report.Finite(audit.CertaintyEquivalent);
            (result["holdings"], result["holdingsStandardError"]) = (ProblemWriter.List(audit.Holdings), ProblemWriter.List(audit.HoldingsStandardError));
            foreach ((string name, IReadOnlyList<double> holdings) in new[] { ("myopic", first.MyopicHoldings), ("order0", zeroth.Holdings), ("order1", first.Holdings) }.Where(policy => policy.Item2.Count > 0))
            {
                (result[$"{name}Holdings"], result[$"{name}Distance"]) = (ProblemWriter.List(holdings), Report.Finite(audit.DistanceOf(holdings)));
            }

            Report.Warn(parsed, problem.Limits is null ? [] : ["the audit is of the unconstrained holdings; the limits play no part"]);
            Report.Print(parsed, json, result, output => PrintTable(output, problem, audit, zeroth));
            return Application.Done;
        });
        return command;
    }

    private static void PrintTable(TextWriter output, Problem problem, AuditResult audit, Solution zeroth)
    {
        Report.Table(output, [.. problem.Model.AssetNames.Select((name, i) => new JsonObject
        {
            ["asset"] = name,
            ["myopic"] = audit.Solution.MyopicHoldings[i],
            ["order 0"] = zeroth.Holdings.Count > 0 ? zeroth.Holdings[i] : null,
            ["order 1"] = audit.Solution.Holdings[i],
            ["true optimum"] = audit.Holdings[i],
            ["standard error"] = Report.Number(audit.HoldingsStandardError[i], digits: 2),
        })]);
        string advice = audit.Verdict switch
        {
            AuditVerdict.Close => "the expansion holds here",
            AuditVerdict.Far => "the expansion should not be trusted here",
            _ => "that is too uncertain to judge; use more --paths",
        };
        output.WriteLine($"The order-1 holdings are {100 * audit.DistanceOf(audit.Solution.Holdings):F2}% ± {100 * audit.Relative(audit.HoldingsStandardError):F2}% from the true optimum: {advice}.\n");
    }
}
