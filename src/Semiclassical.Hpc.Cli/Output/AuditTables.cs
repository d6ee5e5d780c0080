namespace Semiclassical.Hpc.Cli;

/// <summary>An audit for a person to read, within 80 columns.</summary>
internal static class AuditTables
{
    /// <param name="output">Where to write.</param>
    /// <param name="audit">The audit.</param>
    /// <param name="names">The assets' names.</param>
    /// <param name="policies">The holdings to set beside the true ones.</param>
    public static void Print(TextWriter output, AuditResult audit, IReadOnlyList<string> names, AuditedPolicy[] policies)
    {
        if (audit.Reason is null)
        {
            PrintHoldings(output, audit, names, policies);
            PrintVerdict(output, audit);
            Digits.WriteFacts(
                output,
                ("True S", $"{Digits.Significant(audit.S)} ± {Digits.Significant(audit.SStandardError, digits: 2)}"),
                ("S0 + S1", Digits.Significant((audit.Solution.S0 + audit.Solution.S1) ?? double.NaN)),
                ("Certainty equivalent", double.IsFinite(audit.CertaintyEquivalent) ? Digits.Significant(audit.CertaintyEquivalent) : null));
        }

        string paths = $"{audit.Paths} of {audit.Steps} steps, worth {audit.EffectiveSampleSize:F0} of equal weight";
        Digits.WriteFacts(
            output,
            ("Verdict", Spelling.Of(audit.Verdict)),
            ("Paths", audit.Paths > 0 ? paths : null),
            ("Paths that met an edge", audit.EdgePaths > 0 ? $"{audit.EdgePaths}" : null));
    }

    private static void PrintHoldings(TextWriter output, AuditResult audit, IReadOnlyList<string> names, AuditedPolicy[] policies)
    {
        string[] Units(string name, int i) =>
        [
            name,
            .. policies.Select(policy => Digits.Significant(policy.Holdings[i], digits: 5)),
            Digits.Significant(audit.Holdings[i], digits: 5),
            Digits.Significant(audit.HoldingsStandardError[i], digits: 2),
        ];

        string[] headings = [.. policies.Select(policy => policy.Label)];
        Report.Table(output, ["units", .. headings, "optimum", "± error"], names.Select(Units));
        Report.Table(
            output,
            ["distance", .. headings],
            [
                ["in risk", .. policies.Select(policy => Digits.Percent(audit.RiskDistanceOf(policy.Holdings)))],
                ["in units", .. policies.Select(policy => Digits.Percent(audit.DistanceOf(policy.Holdings)))],
            ]);
    }

    private static void PrintVerdict(TextWriter output, AuditResult audit)
    {
        string distance = Digits.Percent(audit.RiskDistanceOf(audit.Solution.Holdings));
        string error = Digits.Percent(audit.RelativeRisk(audit.HoldingsStandardError), digits: 1);
        output.WriteLine($"In risk, the order-1 holdings are {distance} ± {error} from the true optimum.");
        output.WriteLine(audit.Verdict switch
        {
            AuditVerdict.Close => "So the expansion holds here.",
            AuditVerdict.Far => "So the expansion should not be trusted here; solve with --accuracy.",
            _ => "That is too uncertain to judge; use more --paths.",
        });
        output.WriteLine();
    }
}

/// <summary>Holdings that an audit is compared with, under their JSON key's prefix and their heading.</summary>
internal sealed record AuditedPolicy(string Key, string Label, IReadOnlyList<double> Holdings);
