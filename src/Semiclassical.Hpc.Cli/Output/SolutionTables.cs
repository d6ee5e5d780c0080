namespace Semiclassical.Hpc.Cli;

/// <summary>A solution for a person to read, within 80 columns.</summary>
internal static class SolutionTables
{
    private const int HessianColumns = 5;

    public static void Print(TextWriter output, Solution solution, Problem problem, bool hessian)
    {
        SolveSummary summary = solution.Summary;
        if (summary.Status != SolveStatus.Converged)
        {
            Digits.WriteFacts(output, ("Status", Spelling.Of(summary.Status)));
            return;
        }

        PrintHoldings(output, solution, problem);
        if (hessian)
        {
            PrintHessian(output, solution, problem.Model.AssetNames);
        }

        Digits.WriteFacts(
            output,
            ("Status", Spelling.Of(summary.Status)),
            ("Gross exposure", Exposure(solution.GrossExposure)),
            ("Net exposure", Exposure(solution.NetExposure)),
            ("Certainty equivalent", Value(solution.CertaintyEquivalent)),
            ("S0", Value(solution.S0)),
            ("S1", Value(solution.S1)),
            ("S2", Value(solution.S2)),
            ("From the true optimum", Distance(summary)),
            ("Numerical error", Digits.Significant(summary.ErrorEstimate, digits: 2)),
            ("Method", $"{Spelling.Of(summary.Method)}, {summary.Steps} steps, {summary.Iterations} iterations"),
            ("Linear algebra", Spelling.Of(summary.Provider)));
    }

    private static string? Value(double? value) => value is { } known ? Digits.Significant(known) : null;

    private static string? Exposure(double? share) => share is { } known ? $"{Digits.Percent(known, digits: 3)} of wealth" : null;

    private static string? Distance(SolveSummary summary) => summary switch
    {
        { OptimumMethod: OptimumMethod.None, ExpansionError: double.NaN } => null,
        { OptimumMethod: OptimumMethod.None, ExpansionError: 0 } => "no distance: the expansion is exact here",
        { OptimumMethod: OptimumMethod.None } => $"about {Digits.Percent(summary.ExpansionError)}, by a rough estimate",
        _ => $"within {Digits.Percent(summary.OptimumDistance)}, by the {Spelling.Of(summary.OptimumMethod)}",
    };

    private static void PrintHoldings(TextWriter output, Solution solution, Problem problem)
    {
        List<(string Heading, Func<int, string> Cell)> columns =
        [
            ("asset", i => problem.Model.AssetNames[i]),
            ("units to hold", i => Digits.Significant(solution.Holdings[i])),
        ];
        if (solution.Weights.Count > 0)
        {
            columns.Add(("weight", i => Digits.Percent(solution.Weights[i], digits: 3)));
        }

        if (problem.Limits is not null)
        {
            columns.Add(("before limits", i => Digits.Significant(solution.UnconstrainedHoldings[i])));
        }

        columns.Add(("myopic units", i => Digits.Significant(solution.MyopicHoldings[i])));
        IEnumerable<string[]> rows = solution.Holdings.Select((_, i) => columns.Select(column => column.Cell(i)).ToArray());
        Report.Table(output, [.. columns.Select(column => column.Heading)], rows);
    }

    private static void PrintHessian(TextWriter output, Solution solution, IReadOnlyList<string> names)
    {
        foreach (int[] columns in Enumerable.Range(0, names.Count).Chunk(HessianColumns))
        {
            string[] Row(string name, int i) => [name, .. columns.Select(j => Digits.Significant(solution.HessS0(i, j), digits: 4))];
            Report.Table(output, ["Hessian of S0", .. columns.Select(j => names[j])], names.Select(Row));
        }
    }
}
