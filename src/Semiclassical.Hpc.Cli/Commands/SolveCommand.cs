using System.CommandLine;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Cli;

internal static class SolveCommand
{
    private const double DoubtfulExpansion = 0.01;

    public static Command Create(Terminal terminal)
    {
        Argument<string> path = Report.ProblemArgument();
        var order = new Option<int?>("--order") { Description = "0, 1 or 2." };
        var tolerance = new Option<double?>("--tolerance") { Description = "The numerical error allowed, relative to the largest holding." };
        var method = new Option<string>("--method") { Description = "auto, sweep, shooting or closed-form." };
        var provider = new Option<string>("--provider") { Description = "auto, managed, mkl or openblas." };
        var hessian = new Option<bool>("--hessian") { Description = "Also print the Hessian of S0." };
        Option<bool> json = Report.JsonOption();
        var command = new Command("solve", "Print the optimal holdings.") { path, order, tolerance, method, provider, hessian, json };
        command.SetAction(parsed =>
        {
            var problem = Problem.Load(parsed.GetRequiredValue(path));
            var options = new SolverOptions
            {
                Order = parsed.GetValue(order) ?? problem.Options.Order,
                Tolerance = parsed.GetValue(tolerance) ?? problem.Options.Tolerance,
                Method = parsed.GetValue(method) is { } m ? Spelling.Parse<SolveMethod>(m, "--method") : problem.Options.Method,
                Provider = parsed.GetValue(provider) is { } p ? Spelling.Parse<Provider>(p, "--provider") : problem.Options.Provider,
            };
            Solution solution = problem.CreateSolver(options).Solve(problem.State, terminal.Interrupt);
            terminal.Interrupt.ThrowIfCancellationRequested();
            Report.Print(parsed, json, Describe(solution, problem, parsed.GetValue(hessian)), output => PrintTables(output, solution, problem, parsed.GetValue(hessian)));
            if (solution.Summary.ExpansionError is > DoubtfulExpansion and var error)
            {
                Report.Warn(parsed, [$"the expansion may leave these holdings {(error < 1 ? $"about {100 * error:F0}%" : "far")} from the true optimum; check them with semiclassical audit"]);
            }

            return Report.Finish(parsed, solution.Summary.Reason);
        });
        return command;
    }

    private static void PrintTables(TextWriter output, Solution solution, Problem problem, bool hessian)
    {
        IReadOnlyList<string> names = problem.Model.AssetNames;
        if (solution.Summary.Status != SolveStatus.Converged)
        {
            return;
        }

        Report.Table(output, [.. names.Select((name, i) => new JsonObject
        {
            ["asset"] = name,
            ["holdings"] = solution.Holdings[i],
            ["weight"] = solution.Weights.Count > 0 ? solution.Weights[i] : null,
            ["unconstrained holdings"] = problem.Limits is null ? null : solution.UnconstrainedHoldings[i],
            ["myopic holdings"] = solution.MyopicHoldings[i],
        })]);
        if (hessian)
        {
            Report.Table(output, ["Hessian of S0", .. names], names.Select((name, i) => (string[])[name, .. names.Select((_, j) => Report.Number(solution.HessS0(i, j)))]));
        }
    }

    private static JsonObject Describe(Solution solution, Problem problem, bool hessian)
    {
        IReadOnlyList<string> names = problem.Model.AssetNames;
        SolveSummary summary = solution.Summary;
        var result = new JsonObject { ["status"] = Spelling.Of(summary.Status), ["assets"] = Report.Texts(names) };
        if (summary.Status == SolveStatus.Converged)
        {
            result["holdings"] = ProblemWriter.List(solution.Holdings);
            result["weights"] = solution.Weights.Count > 0 ? ProblemWriter.List(solution.Weights) : null;
            result["myopicHoldings"] = ProblemWriter.List(solution.MyopicHoldings);
            if (problem.Limits is not null)
            {
                result["unconstrainedHoldings"] = ProblemWriter.List(solution.UnconstrainedHoldings);
            }

            (result["grossExposure"], result["netExposure"]) = (solution.GrossExposure, solution.NetExposure);
            (result["s0"], result["gradS0"]) = (solution.S0, ProblemWriter.List(solution.GradS0));
            if (solution.S1 is not null)
            {
                (result["s1"], result["gradS1"]) = (solution.S1, ProblemWriter.List(solution.GradS1));
            }

            if (solution.S2 is not null)
            {
                result["s2"] = solution.S2;
            }

            if (hessian)
            {
                result["hessS0"] = ProblemWriter.Square(names.Count, solution.HessS0);
            }

            (result["certaintyEquivalent"], result["expansionError"]) = (solution.CertaintyEquivalent, Report.Finite(summary.ExpansionError));
        }
        else
        {
            result["reason"] = summary.Reason;
        }

        result["errorEstimate"] = Report.Finite(summary.ErrorEstimate);
        (result["iterations"], result["steps"]) = (summary.Iterations, summary.Steps);
        (result["method"], result["provider"]) = (Spelling.Of(summary.Method), Spelling.Of(summary.Provider));
        return result;
    }
}
