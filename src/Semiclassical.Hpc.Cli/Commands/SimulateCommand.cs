using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var target = new Option<string>("--output", "-o")
        {
            Description = "The SVG chart of final wealth to write.",
            DefaultValueFactory = _ => "wealth.svg",
        };
        Option<bool> json = Report.JsonOption();
        var command = new Command("simulate", "Trade the recommended, dynamic and myopic policies on paths drawn from the model.") { target, json };
        var file = new ProblemFlags(command, terminal, ProblemUse.Trade);
        command.AddFlags(SamplingDefinitions.Table);
        command.SetAction(parsed =>
        {
            string picture = OutputFiles.CheckPicture(file.FileName(parsed), parsed.GetRequiredValue(target));
            Problem problem = file.Load(parsed);
            SimulationOptions options = SamplingDefinitions.Table.Change(null, parsed.Options());
            Simulation simulation = terminal.Track(
                "simulate", progress => Simulation.Run(problem, options with { Progress = progress }, terminal.Interrupt));
            if (simulation.Reason is { } reason)
            {
                return Report.Finish(parsed, reason);
            }

            OutputFiles.Write((picture, simulation.ToSvg()));
            Report.Warn(parsed, simulation.Warnings);
            Report.PrintWithFiles(parsed, json, simulation.ToJson, simulation.ToString, ("output", picture));
            return Application.Done;
        });
        return command;
    }
}
