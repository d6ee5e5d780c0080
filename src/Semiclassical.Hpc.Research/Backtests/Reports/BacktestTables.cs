namespace Semiclassical.Hpc.Research;

/// <summary>A backtest's verdict and accounts, for a terminal of 80 columns.</summary>
internal static class BacktestTables
{
    public static string Write(BacktestResult result)
    {
        var summary = new BacktestSummary(result);
        var report = new TextReport(labelWidth: 9);
        report.Paragraph(result.Verdict.Text);
        foreach (TextTable figures in (TextTable[])[summary.Promise(), summary.Accounts(), summary.Forecasts(), summary.Capacity()])
        {
            report.Table(figures.Headings, figures.Rows);
        }

        report.Paragraph(summary.Limits);
        report.Fact("Dates", summary.Dates);
        report.Fact("Refits", $"{result.Journal.Refits}, of which {result.Journal.FailedRefits} failed");
        return report.ToString();
    }
}
