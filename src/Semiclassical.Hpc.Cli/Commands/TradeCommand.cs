using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

internal static class TradeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("trade", "Print the trades to make from what is held, under the costs and limits.");
        var file = new ProblemFlags(command, terminal, ProblemUse.Trade);
        Option<bool> json = Report.JsonOption();
        command.Add(json);
        command.SetAction(parsed =>
        {
            Problem problem = file.Load(parsed);
            TradeResult trade = problem.CreateSolver().Trade(problem.State, terminal.Interrupt);
            terminal.Interrupt.ThrowIfCancellationRequested();
            Report.ThrowIfInvalid(trade.Summary);

            Report.Print(parsed, json, () => ResultJson.Describe(trade, problem), trade.ToString);
            Report.Warn(parsed, trade.Warnings);
            return Report.Finish(parsed, trade.Summary.Reason);
        });
        return command;
    }
}
