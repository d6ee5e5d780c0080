namespace Semiclassical.Hpc.Cli;

/// <summary>An audit for a person to read, within 80 columns.</summary>
internal static class AuditTables
{
    /// <summary>The policies' holdings are set beside the true ones.</summary>
    public static string Write(AuditResult audit, MarketModel model, AuditedPolicy[] policies)
    {
        var report = new TextReport();
        if (audit.Reason is null)
        {
            AddHoldings(report, audit, model, policies);
            AddVerdict(report, audit);
            report.Fact("True S", $"{Digits.Significant(audit.S)} ± {Digits.Significant(audit.SStandardError, digits: 2)}");
            report.Fact("S0 + S1", Digits.Significant((audit.Solution.S0 + audit.Solution.S1) ?? double.NaN));
            report.Fact("Certainty equivalent", double.IsFinite(audit.CertaintyEquivalent) ? Digits.Significant(audit.CertaintyEquivalent) : null);
        }

        string paths = $"{audit.Paths} of {audit.Steps} steps, worth {audit.EffectiveSampleSize:F0} of equal weight";
        report.Fact("Verdict", Spelling.Of(audit.Verdict));
        report.Fact("Paths", audit.Paths > 0 ? paths : null);
        report.Fact("Paths that met an edge", audit.EdgePaths > 0 ? $"{audit.EdgePaths}" : null);
        return report.ToString();
    }

    private static void AddHoldings(TextReport report, AuditResult audit, MarketModel model, AuditedPolicy[] policies)
    {
        string[] Units(int i) =>
        [
            model.AssetNames[i],
            .. policies.Select(policy => Digits.Significant(policy.Holdings[i], digits: 5)),
            Digits.Significant(audit.Holdings[i], digits: 5),
            Digits.Significant(audit.HoldingsStandardError[i], digits: 2),
        ];

        string[] headings = [.. policies.Select(policy => policy.Label)];
        report.Table(["units", .. headings, "optimum", "± error"], Enumerable.Range(0, model.Count).Where(model.IsTraded).Select(Units));
        report.Table(
            ["distance", .. headings],
            [
                ["in risk", .. policies.Select(policy => Digits.Percent(audit.RiskDistanceOf(policy.Holdings)))],
                ["in units", .. policies.Select(policy => Digits.Percent(audit.DistanceOf(policy.Holdings)))],
            ]);
    }

    private static void AddVerdict(TextReport report, AuditResult audit)
    {
        string distance = Digits.Percent(audit.RiskDistanceOf(audit.Solution.Holdings));
        IEnumerable<double> oneErrorAway = audit.Holdings.Zip(audit.HoldingsStandardError, (units, error) => units + error);
        string error = Digits.Percent(audit.RiskDistanceOf(oneErrorAway), digits: 1);
        report.Paragraph($"In risk, the order-1 holdings are {distance} ± {error} from the true optimum.");
        report.Paragraph(audit.Verdict switch
        {
            AuditVerdict.Close => "So the expansion holds here.",
            AuditVerdict.Far => "So the expansion should not be trusted here; solve with --accuracy.",
            _ => "That is too uncertain to judge; use more --paths.",
        });
        report.Space();
    }
}

/// <summary>Holdings that an audit is compared with, under their JSON key's prefix and their heading.</summary>
internal sealed record AuditedPolicy(string Key, string Label, IReadOnlyList<double> Holdings);
