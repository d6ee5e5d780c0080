using System.CommandLine;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class PlotCommand
{
    private const int DefaultAssets = 3;

    public static Command Create(Terminal terminal)
    {
        Argument<string> path = Report.ProblemArgument();
        var assets = new Option<string>("--assets") { Description = "The assets to draw, separated by commas; the three largest positions by default." };
        var target = new Option<string>("--output", "-o") { Description = "The SVG file to write.", DefaultValueFactory = _ => "holdings.svg" };
        Option<bool> json = Report.JsonOption();
        var command = new Command("plot", "Draw holdings against price and against time left, with the no-trade band.") { path, assets, target, json };
        command.SetAction(parsed =>
        {
            string picture = OutputFiles.CheckPicture(parsed.GetRequiredValue(path), parsed.GetRequiredValue(target));
            var problem = Problem.Load(parsed.GetRequiredValue(path));
            List<string> names = [.. problem.Model.AssetNames];
            var charts = new PolicyCharts(problem, terminal.Interrupt);
            string[] chosen = PriceFlags.Items(parsed.GetValue(assets)) is [_, ..] listed ? listed : [.. charts.LargestPositions(DefaultAssets).Select(asset => names[asset])];
            if (chosen.Except(names).FirstOrDefault() is { } stranger)
            {
                throw new InvalidProblemException($"--assets: the problem has no asset '{stranger}'");
            }

            Chart[] panels = terminal.Track<Chart[]>("plot", progress => [.. chosen.Select(name => names.IndexOf(name)).SelectMany((asset, done) =>
            {
                progress((double)done / chosen.Length);
                return new[] { charts.AgainstPrice(asset), charts.AgainstTime(asset) };
            })]);
            if (panels[0].Lines[0].Points.All(point => double.IsNaN(point.Y)))
            {
                return Report.Finish(parsed, charts.Failures.First());
            }

            OutputFiles.Write((picture, Chart.Svg(2, 460, 320, panels)));
            Report.Warn(parsed, charts.Failures.Select(reason => $"some points are left blank: {reason}"));
            Report.Print(parsed, json, new JsonObject { ["assets"] = Report.Texts(chosen), ["output"] = picture }, _ => { });
            return Application.Done;
        });
        return command;
    }
}
