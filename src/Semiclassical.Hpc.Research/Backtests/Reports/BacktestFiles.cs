using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>A backtest as a CSV table, and how to know its files again.</summary>
internal static class BacktestFiles
{
    private const string TableOpening = "date,strategy,wealth,drawdown,gross,net,turnover,costs,";

    /// <summary>Whether a file that opens with this text is a backtest's table or page.</summary>
    public static bool Wrote(string opening) =>
        opening.StartsWith(TableOpening, StringComparison.Ordinal) || opening.StartsWith(BacktestPage.Opening, StringComparison.Ordinal);

    /// <summary>A row for each date and account.</summary>
    public static string Csv(BacktestResult result)
    {
        // A heading that starts with a word is never taken for a formula, a date or a number.
        int[] traded = result.Market.Traded;
        string[] headings = Array.ConvertAll(traded, asset => $"units of {result.Market.Names[asset]}");
        using SepWriter writer = Sep.New(',').Writer(options => options with { Escape = true }).ToText();
        for (int step = 0; step < result.Recommended.History.Count; step++)
        {
            foreach (StrategyResult account in result.Strategies)
            {
                AccountState close = account.History[step];
                using SepWriter.Row row = writer.NewRow();
                row["date"].Set(Wording.Date(close.Date));
                row["strategy"].Set(account.Name);
                row["wealth", "drawdown", "gross", "net"].Format([close.Wealth, close.Drawdown, close.GrossExposure, close.NetExposure]);
                row["turnover", "costs"].Format([close.Turnover, close.Costs]);
                row[headings].Format<double>(Vectors.Pick(close.Units, traded));
                if (result.HasImpact)
                {
                    row["impact"].Format(close.Impact);
                }

                if (result.BenchmarkWealth.Count > 0)
                {
                    row["benchmark"].Format(result.BenchmarkWealth[step]);
                }
            }
        }

        return writer.ToString();
    }
}
