using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// Keeps what each forecast promised the recommended account and what it paid. The account's holdings are split among the forecasts
/// by regressing them on the forecasts' ideal books. Those books are also followed on their own, to show how fast their profits fade.
/// </summary>
internal sealed class ForecastRecord(ForecastDesk desk, Market market, BacktestPlan options)
{
    // Enough to part forecasts that are nearly alike evenly, rather than into large opposite parts.
    private const double Ridge = 1e-3;

    private static readonly int[] Lags = [0, 1, 2, 3, 5, 10, 15, 21, 31, 42, 63];

    private readonly Tally[] tallies = Array.ConvertAll(desk.Sources, _ => new Tally());
    private double yearsPerRow;

    /// <summary>Call it at the close of each row, after any trade.</summary>
    /// <param name="unitsPerWealth">The account's holdings beyond any benchmark's.</param>
    public void Advance(Today today, double[] unitsPerWealth)
    {
        if (tallies.Length == 0)
        {
            return;
        }

        double[] gains = market.ExcessGains(today.Row, options.Rate);
        Array.ForEach(tallies, tally => tally.Settle(gains));
        if (today.Model is not { } model)
        {
            Array.ForEach(tallies, tally => tally.Hold(book: null, multiple: 0, promised: 0));
            return;
        }

        yearsPerRow = today.Book!.YearsPerRow;
        IdealBook[] books = Array.ConvertAll(today.ForecastsInForce, model.BookFor);
        double[] values = Vectors.Multiply(unitsPerWealth, market.Prices(today.Row));
        var covariance = new Cholesky(books.Length, (i, j) => books[i].ProfitOn(books[j]) * (i == j ? 1 + Ridge : 1));
        double[] multiples = covariance.Solve(Array.ConvertAll(today.ForecastsInForce, returns => Vectors.Dot(returns, values)));
        foreach ((int i, IdealBook book) in books.Index())
        {
            tallies[i].Hold(book.Profit > 0 ? book : null, multiples[i], promised: multiples[i] * books.Sum(book.ProfitOn));
        }
    }

    public ForecastResult[] Results(double years) => desk.Calibrations.Length == 0 ? [] : [.. tallies.Select((tally, i) => Result(i, years))];

    private ForecastResult Result(int forecast, double years)
    {
        Tally tally = tallies[forecast];
        Calibration last = desk.Calibrations[forecast];
        double rowsPerYear = tally.Earned.Count / years;
        DecayPoint At(int lag, RunningStatistics late) => new(
            lag,
            tally.SharpeRatios.Mean * Math.Pow(0.5, lag * yearsPerRow / last.HalfLife),
            late.Mean / late.StandardDeviation * Math.Sqrt(rowsPerYear));

        return new(desk.Sources[forecast].Given, last)
        {
            PromisedReturn = tally.Promised.Mean,
            RealisedReturn = tally.Earned.Mean * rowsPerYear,
            RealisedReturnError = tally.Earned.StandardDeviation * Math.Sqrt(rowsPerYear / years),
            Decay = [.. Lags.Zip(tally.Late, At).Where(point => double.IsFinite(point.RealisedSharpeRatio))],
        };
    }

    /// <summary>One forecast's record.</summary>
    private sealed class Tally
    {
        // Its ideal books of unit risk, the latest first; null where it had no view.
        private readonly List<double[]?> books = [];
        private double[]? part;
        private double promise;

        /// <summary>By its part of the holdings: by the year, and in a row.</summary>
        public RunningStatistics Promised { get; } = new();

        public RunningStatistics Earned { get; } = new();

        /// <summary>Promised by its ideal books.</summary>
        public RunningStatistics SharpeRatios { get; } = new();

        /// <summary>What those earned in a row, at each lag.</summary>
        public RunningStatistics[] Late { get; } = Array.ConvertAll(Lags, _ => new RunningStatistics());

        public void Settle(double[] gains)
        {
            if (books.Count > 0)
            {
                Promised.Push(promise);
                Earned.Push(part is null ? 0 : Vectors.Dot(part, gains));
            }

            foreach ((int lag, RunningStatistics late) in Lags.Zip(Late))
            {
                if (books.ElementAtOrDefault(lag) is { } units)
                {
                    late.Push(Vectors.Dot(units, gains));
                }
            }
        }

        public void Hold(IdealBook? book, double multiple, double promised)
        {
            promise = promised;
            part = book is null ? null : Vectors.Scale(book.Units, multiple);
            books.Insert(0, book is null ? null : Vectors.Scale(book.Units, 1 / Math.Sqrt(book.Profit)));
            if (books.Count > Lags[^1] + 1)
            {
                books.RemoveAt(books.Count - 1);
            }

            if (book is not null)
            {
                SharpeRatios.Push(Math.Sqrt(book.Profit));
            }
        }
    }
}
