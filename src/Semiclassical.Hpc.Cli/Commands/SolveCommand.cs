using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("solve", "Print the optimal holdings.");
        var file = new ProblemFlags(command, terminal, ProblemUse.Solve);
        var hessian = new Option<bool>("--hessian") { Description = "Also print the Hessian of S0." };
        Option<bool> json = Report.JsonOption();
        command.Add(hessian);
        command.Add(json);
        command.SetAction(parsed =>
        {
            Problem problem = file.Load(parsed);
            Solution solution = problem.CreateSolver().Solve(problem.State, terminal.Interrupt);
            terminal.Interrupt.ThrowIfCancellationRequested();
            Report.ThrowIfInvalid(solution.Summary);

            bool withHessian = parsed.GetValue(hessian) && solution.Summary.Status == SolveStatus.Converged;
            Report.Print(
                parsed,
                json,
                () => ResultJson.Describe(solution, problem, withHessian),
                () => withHessian ? WriteWithHessian(solution, problem.Model.AssetNames) : solution.ToString());
            Report.Warn(parsed, solution.Warnings);
            return Report.Finish(parsed, solution.Summary.Reason);
        });
        return command;
    }

    private static string WriteWithHessian(Solution solution, IReadOnlyList<string> names)
    {
        string[] Row(string name, int i) => [name, .. names.Select((_, j) => Digits.Significant(solution.HessS0(i, j), digits: 4))];
        var hessian = new TextReport();
        hessian.Table(["Hessian of S0", .. names], names.Select(Row));
        return string.Join(Environment.NewLine, solution, "", hessian);
    }
}
