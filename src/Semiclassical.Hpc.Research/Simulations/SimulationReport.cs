using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>A simulation as JSON, as tables and as a chart.</summary>
internal static class SimulationReport
{
    public static JsonObject Json(Simulation simulation) => simulation.Reason is { } reason
        ? new() { ["reason"] = reason }
        : new()
        {
            ["policies"] = new JsonArray([.. simulation.Policies.Select(Describe)]),
            ["predicted"] = simulation.Predicted,
            ["paths"] = simulation.Paths,
            ["steps"] = simulation.Steps,
            ["failedSolves"] = simulation.FailedSolves,
            ["edgeMoves"] = simulation.EdgeMoves,
            ["warnings"] = JsonNodes.Texts(simulation.Warnings),
        };

    public static string Text(Simulation simulation)
    {
        static string[] Worth(PolicyResult policy) => [Name(policy), Money(policy.CertaintyEquivalent.Value), Range(policy.CertaintyEquivalent)];
        static string[] Gain(PolicyResult policy) => [Name(policy), Money(policy.Advantage.Value), Range(policy.Advantage)];
        static string[] Usual(PolicyResult policy) =>
            [Name(policy), Money(MedianWealth(policy)), Money(policy.MeanCosts), Money(Math.Round(policy.EffectiveSampleSize))];

        PolicyResult[] bestFirst = [.. simulation.Policies.Reverse()];
        var report = new TextReport();
        report.Table(["policy", "certainty equivalent", "95% range"], bestFirst.Select(Worth));
        report.Table(["policy", "gain over myopic", "95% range"], bestFirst.SkipLast(1).Select(Gain));
        report.Table(["policy", "median wealth", "mean costs", "effective paths"], bestFirst.Select(Usual));
        report.Fact("Predicted for dynamic", simulation.Predicted is { } predicted ? $"{Money(predicted)}, without limits or costs" : null);
        report.Fact("Paths", $"{simulation.Paths} of {Digits.Count(simulation.Steps, "step")}");
        return report.ToString();
    }

    /// <summary>The share of paths that end below each wealth, without the outer hundredths.</summary>
    public static string Svg(Simulation simulation)
    {
        static Line Distribution(PolicyResult policy)
        {
            (double, double) Point(int percent) => (SortedArrayStatistics.Percentile(policy.SortedWealths, percent), percent);
            return new(policy.Name, [.. Enumerable.Range(1, 99).Select(Point)]);
        }

        var chart = new Chart("Paths that end below each wealth", new("final wealth"), new("% of paths"), [.. simulation.Policies.Reverse().Select(Distribution)]);
        return Chart.Svg(columns: 1, width: 720, height: 420, chart);
    }

    private static string Name(PolicyResult policy) => PolicyNames.Of(policy.Name);

    private static string Money(double value) => Digits.Trimmed(value, digits: 5);

    private static string Range(Interval interval) => $"{Money(interval.Low)} to {Money(interval.High)}";

    private static double MedianWealth(PolicyResult policy) => SortedArrayStatistics.Median(policy.SortedWealths);

    private static JsonObject Describe(PolicyResult policy) => new()
    {
        ["name"] = policy.Name,
        ["certaintyEquivalent"] = JsonNodes.Finite(policy.CertaintyEquivalent.Value),
        ["low"] = JsonNodes.Finite(policy.CertaintyEquivalent.Low),
        ["high"] = JsonNodes.Finite(policy.CertaintyEquivalent.High),
        ["advantage"] = JsonNodes.Finite(policy.Advantage.Value),
        ["advantageLow"] = JsonNodes.Finite(policy.Advantage.Low),
        ["advantageHigh"] = JsonNodes.Finite(policy.Advantage.High),
        ["medianWealth"] = MedianWealth(policy),
        ["costs"] = JsonNodes.Finite(policy.MeanCosts),
        ["effectiveSampleSize"] = Math.Round(policy.EffectiveSampleSize),
    };
}
