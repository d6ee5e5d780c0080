using System.CommandLine;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class TradeCommand
{
    private const int MostLimitsShown = 2;

    public static Command Create(Terminal terminal)
    {
        Argument<string> path = Report.ProblemArgument();
        var holdings = new Option<string>("--holdings") { Description = "A CSV file of the units held now, in place of the problem's state.holdings." };
        Option<bool> json = Report.JsonOption();
        var command = new Command("trade", "Print the trades to make from what is held, under the costs and limits.") { path, holdings, json };
        var costs = new CostFlags(command);
        command.SetAction(parsed =>
        {
            var file = Problem.Load(parsed.GetRequiredValue(path));
            MarketState state = file.State;
            if (parsed.GetValue(holdings) is { } positions)
            {
                state = new(state.Time, state.Prices, state.Wealth) { Holdings = HoldingsFile.Read(positions, file.Model.AssetNames) };
            }

            var problem = new Problem(file.Model, file.Utility, file.Horizon, state, file.Rate, file.Options)
            {
                Limits = file.Limits,
                Costs = costs.Read(parsed, file.Costs),
            };
            TradeResult trade = problem.CreateSolver().Trade(state, terminal.Interrupt);
            terminal.Interrupt.ThrowIfCancellationRequested();
            if (trade.Summary.Status == SolveStatus.InvalidInput)
            {
                throw new InvalidProblemException(trade.Summary.Reason!);
            }

            TextWriter output = parsed.InvocationConfiguration.Output;
            if (parsed.GetValue(json))
            {
                output.WriteLine(Describe(trade, problem).ToJsonString());
            }
            else if (trade.Summary.Status == SolveStatus.Converged)
            {
                Print(output, trade, problem);
            }

            return Report.Finish(parsed, trade.Summary.Reason);
        });
        return command;
    }

    private static JsonObject Describe(TradeResult trade, Problem problem)
    {
        var result = new JsonObject { ["status"] = Spelling.Of(trade.Summary.Status), ["assets"] = Report.Texts(problem.Model.AssetNames) };
        if (trade.Summary.Reason is { } reason)
        {
            result["reason"] = reason;
            return result;
        }

        result["holdings"] = ProblemWriter.List(trade.Holdings);
        result["weights"] = trade.Weights.Count > 0 ? ProblemWriter.List(trade.Weights) : null;
        result["trades"] = ProblemWriter.List(trade.Trades);
        result["cost"] = trade.Cost;
        result["volatility"] = Report.Finite(trade.Volatility);
        result["hedgeShare"] = trade.HedgeShare;
        result["binding"] = Report.Texts(trade.Binding);
        result["expansionError"] = Report.Finite(trade.Summary.ExpansionError);
        return result;
    }

    private static void Print(TextWriter output, TradeResult trade, Problem problem)
    {
        string[] Row(int i) =>
        [
            problem.Model.AssetNames[i],
            Report.Number(trade.Holdings[i] - trade.Trades[i]),
            trade.Trades[i] == 0 ? "none" : $"{(trade.Trades[i] > 0 ? "buy" : "sell")} {Report.Number(Math.Abs(trade.Trades[i]))}",
            Report.Number(trade.Holdings[i]),
            trade.Weights.Count > 0 ? $"{100 * trade.Weights[i]:F1}%" : "",
        ];

        IEnumerable<int> traded = Enumerable.Range(0, problem.Model.Count).Where(problem.Model.IsTraded);
        Report.Table(output, ["asset", "units held", "trade", "units after", "weight after"], traded.Select(Row));
        output.WriteLine($"Cost of the trades    {Report.Number(trade.Cost, digits: 4)}");
        output.WriteLine($"Volatility after      {(double.IsFinite(trade.Volatility) ? $"{100 * trade.Volatility:F1}% a year" : "none without wealth")}");
        output.WriteLine($"Share of the hedge    {100 * trade.HedgeShare:F0}%");
        output.WriteLine($"Limits that bind      {(trade.Binding.Count > 0 ? ListBriefly(trade.Binding) : "none")}");
    }

    private static string ListBriefly(IReadOnlyList<string> limits) =>
        string.Join(", ", limits.Take(MostLimitsShown)) + (limits.Count > MostLimitsShown ? $" and {limits.Count - MostLimitsShown} more" : "");
}
