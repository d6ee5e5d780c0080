using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>The reasons to doubt a finished backtest.</summary>
internal static class BacktestWarnings
{
    // Realised volatility beyond this many times the promised one means that the risk was misjudged.
    private const double MisjudgedRisk = 1.5;

    public static IEnumerable<string> OfResults(BacktestResult result, string? equalWeightsObstacle)
    {
        foreach (StrategyResult account in result.RecommendedFirst)
        {
            Performance figures = account.Judged;
            if (account.RuinedOn is { } date)
            {
                yield return $"the {account.Name} account is ruined on {Wording.Date(date)}";
            }
            else if (account.Name != PolicyNames.EqualWeights && Verdict.NeedsSpeed(figures))
            {
                yield return $"most of the {account.Name} account's profit is gone if trades come one row later: "
                    + Invariant($"that delay takes its Sharpe ratio from {figures.SharpeRatio:F2} to {figures.DelayedSharpeRatio:F2}; ")
                    + "the prices may be asynchronous, stale or bouncing between bid and ask";
            }
        }

        Verdict verdict = result.Verdict;
        if (verdict.PromisedVolatility > 0 && verdict.Realised.Volatility > MisjudgedRisk * verdict.PromisedVolatility)
        {
            yield return $"the recommended account realised a volatility of {Wording.Percent(verdict.Realised.Volatility, decimals: 1)}, "
                + $"where the model promised {Wording.Percent(verdict.PromisedVolatility, decimals: 1)}";
        }

        if (equalWeightsObstacle is not null)
        {
            yield return $"equal weights are no benchmark while they stay in cash: {equalWeightsObstacle}";
        }

        foreach (ForecastResult forecast in result.Forecasts.Where(FallsShort))
        {
            yield return $"the forecast '{forecast.Name}' promised {Wording.Percent(forecast.PromisedReturn, decimals: 1)} a year, "
                + $"and paid {Wording.Percent(forecast.RealisedReturn, decimals: 1)}"
                + (forecast.IsScore ? "" : "; if it is too large or not a yearly share, give it as --scores");
        }

        if (result.Options is { Fit: { Model: "random-walk", Processes.Count: 0, HasBenchmark: false }, Forecasts: [] })
        {
            yield return "a random walk earns what cash does, so there is nothing to trade on; give --forecast or --scores";
        }

        Journal journal = result.Journal;
        if (journal.FailedRefits + journal.FailedSolves > 0)
        {
            yield return $"{journal.FailedRefits} of {journal.Refits} refits and {journal.FailedSolves} solves failed; the events say why";
        }

        if (NeverFitted(result) is [_, ..] unused)
        {
            yield return $"{Wording.List(unused)} never entered, for want of {result.Options.RowsToEnter} rows on end of prices that can be fitted";
        }

        // The faults in the last window are among those of the whole history.
        foreach (string warning in journal.LastFitWarnings.Except(Faults(journal.LastWindow, result.Options.Fit)))
        {
            yield return $"in the last fit, {warning}";
        }
    }

    /// <summary>What is amiss in a table of forecasts or volumes.</summary>
    public static IEnumerable<string> OfTable(KnownValues table, Market market, int firstRow, bool areAssetsChosen)
    {
        if (table.Strangers.Length > 0 && !areAssetsChosen)
        {
            yield return $"{table.Label}: there are no prices of {Wording.List(table.Strangers)}, so those columns are ignored";
        }

        if (table.Absent.Length > 0)
        {
            yield return $"{table.Label} has nothing for {Wording.List(table.Absent)}";
        }

        int[] bare = [.. Enumerable.Range(firstRow, market.Dates.Length - firstRow).Where(row => table.At(row) is null)];
        if (bare.Length > 0)
        {
            yield return $"{table.Label} has no recent row on {bare.Length} of the dates traded, "
                + $"from {Wording.Date(market.Dates[bare[0]])} to {Wording.Date(market.Dates[bare[^1]])}";
        }
    }

    public static List<string> OfPrices(BacktestResult result)
    {
        List<string> warnings = Faults(result.Market.History, result.Options.Fit);
        foreach (PriceSeries signal in result.Market.History.Where(series => result.Options.Fit.Signals.Contains(series.Name)))
        {
            SignalSeries.WarnIfCarried(signal, result.Market.Dates, warnings);
        }

        DateTime[] dates = [.. result.Dates];
        if (Sampling.Of(dates).Gaps is [_, ..] gaps)
        {
            string starts = Wording.List(gaps.Select(row => dates[row]));
            warnings.Add($"holdings are carried without trading across gaps in the shared dates, after {starts}");
        }

        return warnings;
    }

    private static bool FallsShort(ForecastResult forecast) =>
        forecast.RealisedReturn < Math.Min(forecast.PromisedReturn / 2, forecast.PromisedReturn - (2 * forecast.RealisedReturnError));

    private static string[] NeverFitted(BacktestResult result) =>
        result.Journal.Fits.Count == 0 ? [] : [.. result.Market.Names.Except(result.Journal.AssetsFitted)];

    private static List<string> Faults(IEnumerable<PriceSeries> history, FitOptions options)
    {
        var warnings = new List<string>();
        foreach (PriceSeries series in history.Where(one => one.Prices.Length > Screening.FewestSteps && !options.Signals.Contains(one.Name)))
        {
            var sampling = Sampling.Of(series.Dates, options.StepsPerYear, options.SessionHours);
            _ = new InspectedSeries(series, sampling, options.MendsPrices, options.SeeksReversion(series.Name), warnings);
        }

        return warnings;
    }
}
