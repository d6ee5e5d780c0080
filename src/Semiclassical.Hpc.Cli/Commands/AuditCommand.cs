using System.CommandLine;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class AuditCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<bool> json = Report.JsonOption();
        var command = new Command("audit", "Estimate the true optimum by simulation, and judge the expansion by it.") { json };
        var file = new ProblemFlags(command, terminal, ProblemUse.Unconstrained);
        command.AddFlags(SamplingDefinitions.Table);
        command.SetAction(parsed =>
        {
            Problem problem = file.Load(parsed);
            SimulationOptions sampling = SamplingDefinitions.Table.Change(null, parsed.Options());
            var options = new AuditOptions { Paths = sampling.Paths, Steps = sampling.Steps, Seed = sampling.Seed };
            Solver solver = problem.CreateSolver();
            AuditResult audit = terminal.Track(
                "audit", progress => solver.Audit(problem.State, options with { Progress = progress }, terminal.Interrupt));
            AuditedPolicy[] policies = audit.Reason is null ? Policies(problem, audit.Solution) : [];
            if (audit.Reason is null && problem.Limits is not null)
            {
                Report.Warn(parsed, ["the audit is of the unconstrained holdings; the limits play no part"]);
            }

            Report.Print(parsed, json, () => Describe(audit, problem, policies), () => AuditTables.Write(audit, problem.Model, policies));
            return Report.Finish(parsed, audit.Reason);
        });
        return command;
    }

    // Order 0 is left out if its solve fails.
    private static AuditedPolicy[] Policies(Problem problem, Solution firstOrder)
    {
        SolverOptions options = problem.Options with { Order = 0, Accuracy = null };
        var solver = new Solver(problem.Model, problem.Utility, problem.Horizon, problem.RollingHorizon, problem.Rate, options);
        Solution zerothOrder = solver.Solve(problem.State);
        AuditedPolicy[] all =
        [
            new("myopic", "myopic", firstOrder.MyopicHoldings),
            new("order0", "order 0", zerothOrder.Holdings),
            new("order1", "order 1", firstOrder.Holdings),
        ];
        return [.. all.Where(policy => policy.Holdings.Count > 0)];
    }

    private static JsonObject Describe(AuditResult audit, Problem problem, AuditedPolicy[] policies)
    {
        var result = new JsonObject
        {
            ["verdict"] = Spelling.Of(audit.Verdict),
            ["assets"] = JsonNodes.Texts(problem.Model.AssetNames),
            ["paths"] = audit.Paths,
            ["steps"] = audit.Steps,
            ["effectiveSampleSize"] = audit.EffectiveSampleSize,
            ["edgePaths"] = audit.EdgePaths,
        };
        if (audit.Reason is not null)
        {
            result["reason"] = audit.Reason;
            return result;
        }

        result["s"] = audit.S;
        result["sStandardError"] = audit.SStandardError;
        result["s0"] = audit.Solution.S0;
        result["s1"] = audit.Solution.S1;
        result["certaintyEquivalent"] = JsonNodes.Finite(audit.CertaintyEquivalent);
        result["holdings"] = JsonNodes.Numbers(audit.Holdings);
        result["holdingsStandardError"] = JsonNodes.Numbers(audit.HoldingsStandardError);
        foreach (AuditedPolicy policy in policies)
        {
            result[$"{policy.Key}Holdings"] = JsonNodes.Numbers(policy.Holdings);
            result[$"{policy.Key}Distance"] = JsonNodes.Finite(audit.DistanceOf(policy.Holdings));
            result[$"{policy.Key}RiskDistance"] = JsonNodes.Finite(audit.RiskDistanceOf(policy.Holdings));
        }

        return result;
    }
}
