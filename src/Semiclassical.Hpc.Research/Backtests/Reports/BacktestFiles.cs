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
        string[] headings = Array.ConvertAll(result.Market.Names, name => $"units of {name}");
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
                foreach (int asset in result.Market.Traded)
                {
                    row[headings[asset]].Format(close.Holdings[asset]);
                }
            }
        }

        return writer.ToString();
    }
}
