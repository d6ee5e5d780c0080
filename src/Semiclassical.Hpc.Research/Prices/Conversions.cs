namespace Semiclassical.Hpc.Research;

/// <summary>The changes that a user may ask for between reading a series and fitting it.</summary>
internal static class Conversions
{
    private const double FirstPrice = 100;

    // Kenneth French's files mark a missing return as −99.99%.
    private const double LeastGrowth = 2e-4;

    /// <summary>The value of 100 invested before the first return.</summary>
    public static PriceSeries Compound(PriceSeries returns, ReturnKind kind)
    {
        double[] prices = new double[returns.Prices.Length];
        double price = FirstPrice;
        foreach ((int row, double value) in returns.Prices.Index())
        {
            double growth = kind switch
            {
                ReturnKind.Simple => 1 + value,
                ReturnKind.Percent => 1 + (value / 100),
                ReturnKind.Log => Math.Exp(value),
                _ => value,
            };
            if (growth < LeastGrowth)
            {
                throw new InvalidProblemException(FormattableString.Invariant(
                    $"'{returns.Name}' is {value} on {Wording.Date(returns.Dates[row])}, which as --returns {Spelling.Of(kind)} loses everything"));
            }

            prices[row] = price *= growth;
        }

        return returns with { Prices = prices, Dividends = [], Splits = [], Rolls = [] };
    }

    /// <summary>The reciprocal, which turns units of a currency for one of yours into its price.</summary>
    public static PriceSeries Invert(PriceSeries series)
    {
        if (Array.FindIndex(series.Prices, price => price <= 0) is >= 0 and var row)
        {
            throw new InvalidProblemException($"--invert: '{series.Name}' is zero or negative on {Wording.Date(series.Dates[row])}");
        }

        return series with { Prices = Array.ConvertAll(series.Prices, price => 1 / price), Dividends = [], Currencies = [] };
    }

    /// <summary>The last price of each interval, dated at the interval's end; a whole day keeps its own date.</summary>
    public static PriceSeries Resample(PriceSeries series, TimeSpan interval)
    {
        DateTime Label(DateTime time) =>
            interval.Days == 1 ? time.Date : new DateTime((time.Ticks + interval.Ticks - 1) / interval.Ticks * interval.Ticks);

        DateTime[] labels = Array.ConvertAll(series.Dates, Label);
        int[] lasts = [.. Enumerable.Range(0, labels.Length).Where(row => row == labels.Length - 1 || labels[row] != labels[row + 1])];
        double[] prices = Array.ConvertAll(lasts, row => series.Prices[row]);
        return series with { Dates = Array.ConvertAll(lasts, row => labels[row]), Prices = prices, Volumes = null };
    }
}
