using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>Solves for a person to read.</summary>
internal static class ResultText
{
    private const int MostNamesShown = 5;

    public static string Of(SolveSummary summary)
    {
        if (summary.Status != SolveStatus.Converged)
        {
            return $"{Spelling.Of(summary.Status)}: {summary.Reason}";
        }

        string distance = Distance(summary) is { } known ? $"; from the true optimum: {known}" : "";
        return $"converged ({Method(summary)}); numerical error {Digits.Significant(summary.ErrorEstimate, digits: 2)}{distance}";
    }

    public static string Of(Solution solution, bool isLimited, bool isVerbose)
    {
        SolveSummary summary = solution.Summary;
        if (summary is not { Status: SolveStatus.Converged, Model: { } model })
        {
            return Failure(summary);
        }

        var report = new TextReport();
        AddHoldings(report, solution, model, isLimited);
        report.Fact("Status", Spelling.Of(summary.Status));
        report.Fact("Gross exposure", Exposure(solution.GrossExposure));
        report.Fact("Net exposure", Exposure(solution.NetExposure));
        report.Fact("Lost to the limits", isLimited ? $"{Digits.Percent(solution.LostToLimits ?? 0)} of the gain" : null);
        report.Fact("Certainty equivalent", Value(solution.CertaintyEquivalent));
        report.Fact("From the true optimum", Distance(summary));
        if (isVerbose)
        {
            report.Fact("S0", Value(solution.S0));
            report.Fact("S1", Value(solution.S1));
            report.Fact("S2", Value(solution.S2));
            report.Fact("Numerical error", Digits.Significant(summary.ErrorEstimate, digits: 2));
            report.Fact("Method", Method(summary));
            report.Fact("Linear algebra", Spelling.Of(summary.Provider));
        }

        return report.ToString();
    }

    public static string Failure(SolveSummary summary)
    {
        var report = new TextReport();
        report.Fact("Status", Spelling.Of(summary.Status));
        report.Fact("Reason", summary.Reason);
        return report.ToString();
    }

    private static void AddHoldings(TextReport report, Solution solution, MarketModel model, bool isLimited)
    {
        List<(string Heading, Func<int, string> Cell)> columns =
        [
            ("asset", asset => model.AssetNames[asset]),
            ("units to hold", asset => Digits.Significant(solution.Holdings[asset])),
        ];
        if (solution.Weights.Count > 0)
        {
            columns.Add(("weight", asset => Weight(solution.Weights[asset])));
        }

        if (isLimited)
        {
            columns.Add(("before limits", asset => Digits.Significant(solution.UnconstrainedHoldings[asset])));
        }

        columns.Add(("myopic units", asset => Digits.Significant(solution.MyopicHoldings[asset])));
        string[] Row(int asset) => [.. columns.Select(column => column.Cell(asset))];
        report.Table([.. columns.Select(column => column.Heading)], Traded(model).Select(Row));
    }

    public static IEnumerable<int> Traded(MarketModel model) => Enumerable.Range(0, model.Count).Where(model.IsTraded);

    public static string Weight(double share) => Digits.Percent(share, digits: 3);

    private static string? Value(double? value) => value is { } known ? Digits.Significant(known) : null;

    private static string? Exposure(double? share) => share is { } known ? $"{Weight(known)} of wealth" : null;

    private static string Method(SolveSummary summary) => summary.Steps == 0
        ? Spelling.Of(summary.Method)
        : $"{Spelling.Of(summary.Method)}, {Digits.Count(summary.Steps, "step")}, {Digits.Count(summary.Iterations, "iteration")}";

    public static string? Distance(SolveSummary summary) => summary switch
    {
        { OptimumMethod: OptimumMethod.None, ExpansionError: double.NaN } => null,
        { OptimumMethod: OptimumMethod.None, ExpansionError: 0 } => "no distance: the expansion is exact here",
        { OptimumMethod: OptimumMethod.None } => $"about {Digits.Percent(summary.ExpansionError)}, by a rough estimate",
        _ => $"within {Digits.Percent(summary.OptimumDistance)}, by the {Spelling.Of(summary.OptimumMethod)}",
    };

    public static string ListBriefly(IReadOnlyList<string> names) => names.Count switch
    {
        0 => "none",
        <= MostNamesShown => string.Join(", ", names),
        _ => $"{string.Join(", ", names.Take(MostNamesShown))} and {names.Count - MostNamesShown} more",
    };
}
