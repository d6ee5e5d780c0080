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
        var accuracy = new Option<double?>("--accuracy") { Description = "The distance allowed from the true optimum, such as 0.005." };
        var method = new Option<string>("--method") { Description = "auto, sweep, shooting or closed-form." };
        var provider = new Option<string>("--provider") { Description = "auto, managed, mkl or openblas." };
        var hessian = new Option<bool>("--hessian") { Description = "Also print the Hessian of S0." };
        Option<bool> json = Report.JsonOption();
        var command = new Command("solve", "Print the optimal holdings.") { path, order, tolerance, accuracy, method, provider, hessian, json };
        command.SetAction(parsed =>
        {
            var problem = Problem.Load(parsed.GetRequiredValue(path));
            SolverOptions filed = problem.Options;
            SolverOptions options = filed with
            {
                Order = parsed.GetValue(order) ?? filed.Order,
                Tolerance = parsed.GetValue(tolerance) ?? filed.Tolerance,
                Accuracy = parsed.GetValue(accuracy) ?? filed.Accuracy,
                Method = parsed.GetValue(method) is { } m ? Spelling.Parse<SolveMethod>(m, "--method") : filed.Method,
                Provider = parsed.GetValue(provider) is { } p ? Spelling.Parse<Provider>(p, "--provider") : filed.Provider,
            };
            Solution solution = problem.CreateSolver(options).Solve(problem.State, terminal.Interrupt);
            terminal.Interrupt.ThrowIfCancellationRequested();
            TextWriter output = parsed.InvocationConfiguration.Output;
            if (parsed.GetValue(json))
            {
                output.WriteLine(Describe(solution, problem, parsed.GetValue(hessian)).ToJsonString());
            }
            else
            {
                SolutionTables.Print(output, solution, problem, parsed.GetValue(hessian));
            }

            Report.Warn(parsed, options.Accuracy is null ? Doubts(solution.Summary, problem.Model) : []);
            return Report.Finish(parsed, solution.Summary.Reason);
        });
        return command;
    }

    private static IEnumerable<string> Doubts(SolveSummary summary, MarketModel model)
    {
        double error = summary.ExpansionError;
        if (!(error > DoubtfulExpansion))
        {
            yield break;
        }

        string distance = error < 1 ? $"about {100 * error:F0}%" : "far";
        yield return $"the expansion may leave these holdings {distance} from the true optimum; "
            + "correct them with --accuracy 0.005 (solver.accuracy in the file), or check them with semiclassical audit";

        int asset = summary.LeastCertainAsset;
        if (model is SeparableModel separable && DomainEdge.CanReachZero(separable.Assets[asset].Process))
        {
            yield return $"most of that doubt comes from asset '{model.AssetNames[asset]}', whose price can reach zero in this model";
        }
    }

    private static JsonObject Describe(Solution solution, Problem problem, bool hessian)
    {
        SolveSummary summary = solution.Summary;
        var result = new JsonObject { ["status"] = Spelling.Of(summary.Status), ["assets"] = Report.Texts(problem.Model.AssetNames) };
        if (summary.Status == SolveStatus.Converged)
        {
            AddHoldings(result, solution, problem);
            AddValue(result, solution, hessian);
            result["expansionError"] = Report.Finite(summary.ExpansionError);
        }
        else
        {
            result["reason"] = summary.Reason;
        }

        if (summary.OptimumMethod != OptimumMethod.None)
        {
            result["optimumDistance"] = Report.Finite(summary.OptimumDistance);
            result["optimumMethod"] = Spelling.Of(summary.OptimumMethod);
        }

        result["errorEstimate"] = Report.Finite(summary.ErrorEstimate);
        result["iterations"] = summary.Iterations;
        result["steps"] = summary.Steps;
        result["method"] = Spelling.Of(summary.Method);
        result["provider"] = Spelling.Of(summary.Provider);
        return result;
    }

    private static void AddHoldings(JsonObject result, Solution solution, Problem problem)
    {
        result["holdings"] = ProblemWriter.List(solution.Holdings);
        result["weights"] = solution.Weights.Count > 0 ? ProblemWriter.List(solution.Weights) : null;
        result["myopicHoldings"] = ProblemWriter.List(solution.MyopicHoldings);
        if (problem.Limits is not null)
        {
            result["unconstrainedHoldings"] = ProblemWriter.List(solution.UnconstrainedHoldings);
        }

        result["grossExposure"] = solution.GrossExposure;
        result["netExposure"] = solution.NetExposure;
    }

    private static void AddValue(JsonObject result, Solution solution, bool hessian)
    {
        result["s0"] = solution.S0;
        result["gradS0"] = ProblemWriter.List(solution.GradS0);
        if (solution.S1 is not null)
        {
            result["s1"] = solution.S1;
            result["gradS1"] = ProblemWriter.List(solution.GradS1);
        }

        if (solution.S2 is not null)
        {
            result["s2"] = solution.S2;
        }

        if (hessian)
        {
            result["hessS0"] = ProblemWriter.Square(solution.Holdings.Count, solution.HessS0);
        }

        result["certaintyEquivalent"] = solution.CertaintyEquivalent;
    }
}
