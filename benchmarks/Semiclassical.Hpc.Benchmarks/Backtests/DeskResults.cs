using System.Globalization;
using Semiclassical.Hpc.Research;
using static System.FormattableString;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>What textbook scores earn on real prices after costs, by the trading rule and by one-period optimisation.</summary>
internal static class DeskResults
{
    private static readonly double[] HoldingDays = [0.5, 1, 2, 4, 16, 64, 256];

    /// <param name="folder">It has stocks_close.csv, stocks_volume.csv and futures_index.csv.</param>
    public static void Print(string folder)
    {
        Console.WriteLine("| Book | Sharpe ratio | Volatility | Gain | One period, 1 day | The best period in hindsight |");
        Console.WriteLine("|---|---|---|---|---|---|");

        var stocks = PriceHistory.Load([Path.Combine(folder, "stocks_close.csv")]);
        var volumes = AssetTable.Load(Path.Combine(folder, "stocks_volume.csv"));
        TextbookScores scores = ScoresOf(stocks);
        (ForecastHistory reversal, ForecastHistory momentum) = (scores.Reversal(), scores.Momentum());
        var onStocks = new FitOptions("random-walk") { Factors = 15, Wealth = 1e7, Costs = new() { Proportional = 0.0002 } };
        BacktestOptions With(params ForecastHistory[] forecasts) => new() { Forecasts = forecasts, Volumes = volumes };
        PrintRow("Stocks, reversal, $10 million", stocks, onStocks, With(reversal));
        PrintRow("Stocks, momentum, $10 million", stocks, onStocks, With(momentum));
        PrintRow("Stocks, both, $10 million", stocks, onStocks, With(reversal, momentum));
        PrintRow("Stocks, both, $1 billion", stocks, onStocks with { Wealth = 1e9 }, With(reversal, momentum));

        // The futures close at different hours, so a forecast from one day's closes waits a day.
        var futures = PriceHistory.Load([Path.Combine(folder, "futures_index.csv")]);
        scores = ScoresOf(futures);
        var trends = new BacktestOptions { Forecasts = [scores.FastTrend(), scores.SlowTrend()], Delay = 1 };
        foreach (int basisPoints in (int[])[2, 8])
        {
            var onFutures = new FitOptions("random-walk") { Factors = 8, Costs = new() { Proportional = basisPoints / 1e4 } };
            PrintRow($"Futures, two trends, {basisPoints} bp", futures, onFutures, trends);
        }
    }

    /// <summary>Writes reversal.csv and momentum.csv, with which to run the command.</summary>
    public static void WriteScores(string prices, string folder)
    {
        TextbookScores scores = ScoresOf(PriceHistory.Load([prices]));
        foreach (ForecastHistory forecast in (ForecastHistory[])[scores.Reversal(), scores.Momentum()])
        {
            IReadOnlyList<PriceSeries> columns = forecast.Table.Columns;
            static string Cell(PriceSeries column, DateTime date) =>
                column.RowOf(date) is >= 0 and var row ? column.Prices[row].ToString("F4", CultureInfo.InvariantCulture) : "";
            string Line(DateTime date) => string.Join(',', columns.Select(column => Cell(column, date)).Prepend(Wording.Date(date)));
            IEnumerable<string> lines = columns.SelectMany(column => column.Dates).Distinct().Order().Select(Line);
            File.WriteAllLines(Path.Combine(folder, $"{forecast.Name}.csv"), lines.Prepend($"date,{string.Join(',', forecast.Table.Names)}"));
        }
    }

    private static TextbookScores ScoresOf(PriceHistory prices) => new(new Market(prices.Series, new("random-walk")));

    private static void PrintRow(string name, PriceHistory prices, FitOptions fit, BacktestOptions options)
    {
        var run = new Backtest(prices.Series, new(fit with { MayLeaveOut = true }, options));
        OnePeriodStrategy[] rivals = Array.ConvertAll(HoldingDays, days => new OnePeriodStrategy(days, run));
        Performance rule = run.Walk(progress: null, rivals).Recommended.Performance;

        Performance Of(OnePeriodStrategy rival) => new(rival.Account, run.Market, fit.Rate);
        double Gain(Performance figures) => figures.ExcessReturn - (fit.Gamma / 2 * figures.Volatility * figures.Volatility);
        string Cell(OnePeriodStrategy rival) => Of(rival).MaxLeverage == 0 ? "in cash" : Invariant($"{Of(rival).SharpeRatio:F2}, {Gain(Of(rival)):0.0%}");
        OnePeriodStrategy daily = rivals.Single(rival => rival.HoldingDays == 1);
        OnePeriodStrategy best = rivals.MaxBy(rival => Gain(Of(rival)))!;
        Console.WriteLine(Invariant(
            $"| {name} | {rule.SharpeRatio:F2} ± {rule.SharpeRatioError:F2} | {rule.Volatility:0.0%} | {Gain(rule):0.0%} | {Cell(daily)} | {Cell(best)} ({best.HoldingDays}d) |"));
    }
}
