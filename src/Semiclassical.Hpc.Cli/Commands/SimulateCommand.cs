using System.CommandLine;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

internal static class SimulateCommand
{
    private const double FewestEffective = 200;

    public static Command Create(Terminal terminal)
    {
        Argument<string> path = Report.ProblemArgument();
        var target = new Option<string>("--output", "-o") { Description = "The SVG chart of final wealth to write.", DefaultValueFactory = _ => "wealth.svg" };
        Option<bool> json = Report.JsonOption();
        var command = new Command("simulate", "Trade the myopic, order-0, order-1 and trading policies on paths drawn from the model.") { path, target, json };
        var sampling = new SamplingFlags(command);
        command.SetAction(parsed =>
        {
            string picture = OutputFiles.CheckPicture(parsed.GetRequiredValue(path), parsed.GetRequiredValue(target));
            var problem = Problem.Load(parsed.GetRequiredValue(path));
            Solution predicted = problem.CreateSolver().Solve(problem.State, terminal.Interrupt);
            terminal.Interrupt.ThrowIfCancellationRequested();
            if (predicted.Summary.Reason is { } reason)
            {
                return Report.Finish(parsed, reason);
            }

            (int? paths, int? steps, long seed) = sampling.Read(parsed);
            Simulation simulation = terminal.Track("simulate", progress => new Simulation(problem, paths, steps, seed, progress, terminal.Interrupt));
            if (!simulation.Policies.All(policy => policy.SortedWealths.All(wealth => Math.Abs(wealth) < 1e150)))
            {
                return Report.Finish(parsed, "the simulated wealth overflows; add limits, or shorten the horizon");
            }

            OutputFiles.Write((picture, Chart.Svg(1, 720, 420, simulation.Chart())));
            Report.Warn(parsed, Warnings(simulation, problem));
            JsonObject[] policies = [.. simulation.Policies.Select(Describe)];
            var result = new JsonObject
            {
                ["policies"] = new JsonArray(policies),
                ["predicted"] = predicted.CertaintyEquivalent,
                ["paths"] = simulation.Paths,
                ["steps"] = simulation.Steps,
                ["failedSolves"] = simulation.FailedSolves,
                ["edgeMoves"] = simulation.EdgeMoves,
                ["output"] = picture,
            };
            Report.Print(parsed, json, result, output => Report.Table(output, policies, digits: 4));
            return Application.Done;
        });
        return command;
    }

    private static JsonObject Describe(PolicyResult policy) => new()
    {
        ["name"] = policy.Name,
        ["certaintyEquivalent"] = Report.Finite(policy.CertaintyEquivalent.Value),
        ["low"] = Report.Finite(policy.CertaintyEquivalent.Low),
        ["high"] = Report.Finite(policy.CertaintyEquivalent.High),
        ["advantage"] = Report.Finite(policy.Advantage.Value),
        ["advantageLow"] = Report.Finite(policy.Advantage.Low),
        ["advantageHigh"] = Report.Finite(policy.Advantage.High),
        ["medianWealth"] = SortedArrayStatistics.Median(policy.SortedWealths),
        ["costs"] = Report.Finite(policy.MeanCosts),
        ["effectiveSampleSize"] = Math.Round(policy.EffectiveSampleSize),
    };

    private static IEnumerable<string> Warnings(Simulation simulation, Problem problem)
    {
        if (simulation.Policies.Where(policy => policy.EffectiveSampleSize < FewestEffective).Select(policy => policy.Name).ToArray() is [_, ..] thin)
        {
            yield return $"a few paths decide the certainty equivalent of {Wording.List(thin)}, so its interval is too narrow; use more --paths";
        }

        if (simulation.FailedSolves + simulation.EdgeMoves > 0)
        {
            yield return $"{simulation.FailedSolves} states had no solution and were traded myopically, and {simulation.EdgeMoves} moves out of a price's domain were not made";
        }

        if (problem.Limits is not null || problem.Costs is not null)
        {
            yield return "the policies meet any limits and pay any costs, but the predicted value is that without either";
        }
    }
}
