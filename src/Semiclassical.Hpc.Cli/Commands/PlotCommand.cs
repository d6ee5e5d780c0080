using System.CommandLine;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class PlotCommand
{
    public static Command Create(Terminal terminal)
    {
        var target = new Option<string>("--output", "-o") { Description = "The SVG file to write.", DefaultValueFactory = _ => "holdings.svg" };
        Option<bool> json = Report.JsonOption();
        var command = new Command("plot", "Draw holdings against price and against time left, with the no-trade band.") { target, json };
        command.AddFlags(PlotDefinitions.Table);
        var file = new ProblemFlags(command, terminal, ProblemUse.Trade);
        command.SetAction(parsed =>
        {
            string picture = OutputFiles.CheckPicture(file.FileName(parsed), parsed.GetRequiredValue(target));
            Problem problem = file.Load(parsed);
            IReadOnlyList<string> chosen = PlotDefinitions.Table.Change(null, parsed.Options());
            HoldingsPlot plot = terminal.Track("plot", progress => HoldingsPlot.Draw(problem, chosen, progress, terminal.Interrupt));
            if (plot.Reason is { } reason)
            {
                return Report.Finish(parsed, reason);
            }

            OutputFiles.Write((picture, plot.ToSvg()));
            Report.Warn(parsed, plot.Warnings);
            var result = new JsonObject { ["assets"] = JsonNodes.Texts(plot.Assets), ["output"] = picture };
            Report.Print(parsed, json, () => result, () => $"Wrote {picture}");
            return Application.Done;
        });
        return command;
    }
}
