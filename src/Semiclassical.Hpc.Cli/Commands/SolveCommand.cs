using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("solve", "Print the optimal holdings.");
        var file = new ProblemFlags(command, terminal, ProblemUse.Solve);
        var hessian = new Option<bool>("--hessian") { Description = "Also print the Hessian of S0." };
        var verbose = new Option<bool>("--verbose", "-v") { Description = "Also print the terms of S, the method and the linear algebra." };
        Option<bool> json = Report.JsonOption();
        command.Add(hessian);
        command.Add(verbose);
        command.Add(json);
        command.SetAction(parsed =>
        {
            Problem problem = file.Load(parsed);
            MarketState state = problem.State;

            // A workspace goes on from its solve to the value, where a solution would start again.
            Workspace workspace = problem.CreateSolver().CreateWorkspace();
            workspace.Solve(state.Time, state.Prices, state.Wealth, new double[problem.Model.Count], terminal.Interrupt);
            terminal.Interrupt.ThrowIfCancellationRequested();
            workspace.Read(SolutionPart.Values, new double[4]);
            Solution solution = workspace.GetSolution();
            Report.ThrowIfInvalid(solution.Summary);

            bool withHessian = parsed.GetValue(hessian) && solution.Summary.Status == SolveStatus.Converged;
            string Text() => parsed.GetValue(verbose) ? solution.ToVerboseString() : solution.ToString();
            Report.Print(
                parsed,
                json,
                () => ResultJson.Describe(solution, problem, withHessian),
                () => withHessian ? string.Join(Environment.NewLine, Text(), "", WriteHessian(solution, problem.Model.AssetNames)) : Text());
            Report.Warn(parsed, solution.Warnings);
            return Report.Finish(parsed, solution.Summary.Reason);
        });
        return command;
    }

    private static string WriteHessian(Solution solution, IReadOnlyList<string> names)
    {
        string[] Row(string name, int i) => [name, .. names.Select((_, j) => Digits.Significant(solution.HessS0(i, j), digits: 4))];
        var hessian = new TextReport();
        hessian.Table(["Hessian of S0", .. names], names.Select(Row));
        return hessian.ToString();
    }
}
