namespace Semiclassical.Hpc.Research;

/// <summary>A change in what a price is of, by a split or a roll to another contract. One unit held before the date becomes Factor units.</summary>
internal readonly record struct Adjustment(DateTime Date, double Factor)
{
    /// <summary>The series in the units of its last date, so that its last price is as it traded.</summary>
    public static PriceSeries ApplyAll(PriceSeries series)
    {
        Adjustment[] past = [.. series.Splits.Concat(series.Rolls.Select(roll => roll.Adjustment)).Where(one => IsWithin(series, one.Date))];
        if (past.Length == 0)
        {
            return series;
        }

        // The factor of each row is the product of those that follow it.
        double[] factors = [.. series.Prices.Select(_ => 1.0)];
        Array.ForEach(past, one => factors[series.FirstRowFrom(one.Date) - 1] *= one.Factor);
        for (int row = factors.Length - 2; row >= 0; row--)
        {
            factors[row] *= factors[row + 1];
        }

        Dividend Adjusted(Dividend paid) => paid with { Amount = paid.Amount / factors[Math.Min(series.FirstRowFrom(paid.Date), factors.Length - 1)] };
        return series with
        {
            Prices = [.. series.Prices.Zip(factors, (price, factor) => price / factor)],
            Dividends = [.. series.Dividends.Select(Adjusted)],
            Splits = [],
            Rolls = [],
        };
    }

    private static bool IsWithin(PriceSeries series, DateTime date) => series.FirstRowFrom(date) is > 0 and var row && row < series.Dates.Length;
}
