using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class FitCommand
{
    public static Command Create(Terminal terminal)
    {
        var target = new Option<string>("--output", "-o") { Description = "The problem file to write.", Required = true };
        Option<bool> json = Report.JsonOption();
        var command = new Command("fit", "Fit a model to price files and write a problem file.") { target, json };
        var prices = new PriceFlags(command);
        var investor = new InvestorFlags(command);
        var costFlags = new CostFlags(command);
        command.SetAction(parsed =>
        {
            OutputFiles.Check(prices.Paths(parsed), parsed.GetRequiredValue(target));
            (Utility utility, double horizon, double rate, double wealth, Limits? limits) = investor.Read(parsed);
            Costs? costs = costFlags.Read(parsed);
            FitOptions options = prices.Fit(parsed) with { Rate = rate };
            PriceHistory history = prices.Load(parsed, terminal.Interrupt);
            var warnings = new List<string>();
            ModelFit fit;
            try
            {
                fit = new ModelFit(history.Series, options, warnings, terminal.Interrupt);
            }
            finally
            {
                Report.Warn(parsed, warnings);
            }

            var state = new MarketState(0, fit.Panel.State, wealth);
            var problem = new Problem(fit.Model, utility, horizon, state, rate) { Limits = limits, Costs = costs };
            terminal.Interrupt.ThrowIfCancellationRequested();
            OutputFiles.Write((parsed.GetRequiredValue(target), problem.ToJson()));

            TextWriter output = parsed.InvocationConfiguration.Output;
            if (parsed.GetValue(json))
            {
                output.WriteLine(FitJson.Describe(fit, history, warnings).ToJsonString());
            }
            else
            {
                new FitTables(fit, output).Print();
            }
        });
        return command;
    }
}
