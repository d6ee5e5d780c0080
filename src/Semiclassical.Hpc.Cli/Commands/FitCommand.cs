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
        var prices = new PriceFlags(command, FitDefinitions.Tables);
        command.SetAction(parsed =>
        {
            OutputFiles.Check(prices.Inputs(parsed), parsed.GetRequiredValue(target));
            FitOptions options = FitDefinitions.Read(parsed.Options());
            FitResult fit = prices.Load(parsed, terminal.Interrupt).Fit(options, terminal.Interrupt);
            Report.Warn(parsed, fit.Warnings);
            OutputFiles.Write((parsed.GetRequiredValue(target), fit.Problem.ToJson()));
            parsed.InvocationConfiguration.Output.WriteLine(parsed.GetValue(json) ? fit.ToJson() : fit.ToString());
        });
        return command;
    }
}
