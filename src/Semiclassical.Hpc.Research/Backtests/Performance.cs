using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>An account's record up to its end or its ruin. Rates are by the calendar year, and the Sharpe ratio is in excess of cash.</summary>
internal static class Performance
{
    /// <summary>The figures under their JSON keys. One that does not exist is NaN.</summary>
    public static (string Key, double Value)[] Of(Account account, double rate)
    {
        Snapshot[] rows = [.. account.History.TakeWhile(row => !(row.Date > account.RuinedOn))];
        static double Years(Snapshot from, Snapshot to) => (to.Date - from.Date).TotalDays / 365.25;
        double years = Years(rows[0], rows[^1]), perYear = (rows.Length - 1) / years;

        // The opening trade's cost belongs to the first step.
        double[] excess = [.. rows.Skip(1).Select((row, i) => (row.Wealth / (i == 0 ? account.OpeningWealth : rows[i].Wealth)) - Math.Exp(rate * Years(rows[i], row)))];
        double volatility = excess.StandardDeviation() * Math.Sqrt(perYear);
        return
        [
            ("finalWealth", rows[^1].Wealth),
            ("annualReturn", account.RuinedOn is null ? Math.Pow(rows[^1].Wealth / account.OpeningWealth, 1 / years) - 1 : -1),
            ("volatility", volatility),
            ("sharpeRatio", volatility > 1e-12 ? excess.Mean() * perYear / volatility : double.NaN),
            ("maxDrawdown", rows.Max(row => row.Drawdown)),
            ("turnover", rows.Sum(row => row.Turnover) / years),
            ("meanLeverage", rows.Average(row => row.Gross)),
            ("maxLeverage", rows.Max(row => row.Gross)),
            ("costs", rows.Sum(row => row.Costs)),
        ];
    }
}
