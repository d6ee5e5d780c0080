using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>A backtest's verdict and accounts, for a terminal of 80 columns.</summary>
internal static class BacktestTables
{
    private const int Width = 80;

    public static void Print(TextWriter output, BacktestResult result, string page, string table)
    {
        var summary = new BacktestSummary(result);
        PrintWrapped(output, result.Verdict.Text);
        foreach (TextTable figures in (TextTable[])[summary.Promise(), summary.Accounts()])
        {
            Report.Table(output, figures.Headings, figures.Rows);
        }

        PrintWrapped(output, summary.Limits);
        output.WriteLine($"Dates    {summary.Dates}");
        output.WriteLine($"Refits   {result.Journal.Refits}, of which {result.Journal.FailedRefits} failed");
        output.WriteLine($"Report   {page}");
        output.WriteLine($"Table    {table}");
    }

    private static void PrintWrapped(TextWriter output, string text)
    {
        while (text.Length > Width && text.LastIndexOf(' ', Width) is > 0 and var space)
        {
            output.WriteLine(text[..space]);
            text = text[(space + 1)..];
        }

        output.WriteLine(text);
    }
}
