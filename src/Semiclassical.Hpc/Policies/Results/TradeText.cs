using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Policies;

/// <summary>Trades for a person to read.</summary>
internal static class TradeText
{
    public static string Of(TradeResult trade)
    {
        if (trade.Summary is not { Status: SolveStatus.Converged, Model: { } model })
        {
            return ResultText.Failure(trade.Summary);
        }

        string[] Row(int asset) =>
        [
            model.AssetNames[asset],
            Units(trade.Holdings[asset] - trade.Trades[asset]),
            Order(trade.Trades[asset]),
            Units(trade.Holdings[asset]),
            trade.Weights.Count > 0 ? ResultText.Weight(trade.Weights[asset]) : "",
        ];

        var report = new TextReport();
        report.Table(["asset", "units held", "trade", "units after", "weight after"], ResultText.Traded(model).Select(Row));
        report.Fact("Cost of the trades", Money(trade.Cost));
        report.Fact("Of which price impact", trade.ImpactCost > 0 ? Money(trade.ImpactCost) : null);
        report.Fact(trade.HasBenchmark ? "Tracking error after" : "Volatility after", Yearly(trade.Volatility));
        report.Fact("Share of the hedge", Digits.Percent(trade.HedgeShare));
        report.Fact("Limits that bind", ResultText.ListBriefly(trade.Binding));
        report.Fact("Limits still broken", trade.Broken.Count > 0 ? ResultText.ListBriefly(trade.Broken) : null);
        report.Fact("From the true optimum", trade.Summary.OptimumMethod == OptimumMethod.None ? null : ResultText.Distance(trade.Summary));
        return report.ToString();
    }

    public static string Explain(TradeResult trade)
    {
        if (trade.Summary is not { Status: SolveStatus.Converged, Model: { } model })
        {
            return ResultText.Failure(trade.Summary);
        }

        TradeExplanation why = trade.Explanation;
        string[] Row(int asset) =>
        [
            model.AssetNames[asset],
            .. new[] { why.FreeHoldings, why.BandLow, why.BandHigh }.Select(units => Digits.Trimmed(units[asset], digits: 5)),
            Digits.Trimmed(why.HoldingTimes[asset] * CostSchedule.DaysInYear, digits: 3),
            Money(why.SpreadCosts[asset]),
            Money(why.ImpactCosts[asset]),
        ];

        (string, double)[] returns = [("the model", why.ModelReturn), .. why.ForecastReturns.Select(entry => (entry.Key, entry.Value))];
        (string, double)[] risks = [.. why.FactorRisks.Select(entry => (entry.Key, entry.Value)), ("specific", why.SpecificRisk)];
        string?[] tables =
        [
            Table(["asset", "if free", "band from", "band to", "days held", "spread", "impact"], ResultText.Traded(model).Select(Row)),
            Shares("forecast", "return a year", returns),
            Shares("factor", "part of the volatility", risks),
            Shares("limit that binds", "yearly gain for 0.01 more", why.LimitPrices.Select(entry => (entry.Key, entry.Value / 100))),
        ];
        return string.Join("\n\n", tables.OfType<string>());
    }

    private static string? Shares(string name, string meaning, IEnumerable<(string Name, double Share)> entries)
    {
        string[][] rows = [.. entries.Where(entry => double.IsFinite(entry.Share)).Select(entry => new[] { entry.Name, ResultText.Weight(entry.Share) })];
        return rows.Length > 0 ? Table([name, meaning], rows) : null;
    }

    private static string Table(string[] headings, IEnumerable<string[]> rows)
    {
        var report = new TextReport();
        report.Table(headings, rows);
        return report.ToString().TrimEnd();
    }

    private static string Units(double units) => Digits.Trimmed(units, digits: 7);

    private static string Money(double money) => Digits.Trimmed(money, digits: 4);

    private static string? Yearly(double share) => double.IsFinite(share) ? $"{Digits.Percent(share, digits: 3)} a year" : null;

    private static string Order(double units) => units switch
    {
        > 0 => $"buy {Units(units)}",
        < 0 => $"sell {Units(-units)}",
        _ => "none",
    };
}
