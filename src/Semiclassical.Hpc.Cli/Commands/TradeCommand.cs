using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class TradeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("trade", "Print the trades to make from what is held, under the costs and limits.");
        var file = new ProblemFlags(command, terminal, ProblemUse.Trade);
        Option<bool> json = Report.JsonOption();
        var target = new Option<string>("--output", "-o") { Description = "A CSV file to write the orders to, without the assets that do not trade." };
        var explain = new Option<bool>("--explain") { Description = "Also show why: each asset's band and costs, the forecasts, the risks and the limits' prices." };
        Array.ForEach<Option>([target, explain, json], command.Add);
        command.SetAction(parsed =>
        {
            string[] orders = parsed.GetValue(target) is { } path ? [path] : [];
            OutputFiles.Check(file.Paths(parsed), orders);
            Problem problem = file.Load(parsed);
            TradeResult trade = problem.CreateSolver().Trade(problem.State, terminal.Interrupt);
            terminal.Interrupt.ThrowIfCancellationRequested();
            Report.ThrowIfInvalid(trade.Summary);

            bool hasAnswer = trade.Summary.Status == SolveStatus.Converged;
            bool explains = hasAnswer && parsed.GetValue(explain);
            string Json() => ResultJson.Describe(trade, problem.Model, explains).ToJsonString();
            string Text() => explains ? $"{trade}{Environment.NewLine}{Environment.NewLine}{trade.Explain()}" : trade.ToString();
            string[] written = hasAnswer ? orders : [];
            OutputFiles.Write([.. written.Select(name => (name, OrderList.ToCsv(trade, problem.State)))]);
            Report.PrintWithFiles(parsed, json, Json, Text, [.. written.Select(name => ("output", name))]);
            Report.Warn(parsed, trade.Warnings);
            Report.Warn(parsed, orders.Except(written).Where(File.Exists).Select(name => $"'{name}' is not replaced, so it still holds earlier orders"));
            return Report.Finish(parsed, trade.Summary.Reason);
        });
        return command;
    }
}
