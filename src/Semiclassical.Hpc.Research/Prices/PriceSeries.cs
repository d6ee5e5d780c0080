namespace Semiclassical.Hpc.Research;

/// <summary>Money paid for each unit held, on the first date that the price no longer includes it.</summary>
internal readonly record struct Dividend(DateTime Date, double Amount);

/// <summary>One asset's prices, oldest first. A missing value is simply absent.</summary>
internal sealed record PriceSeries(string Name, DateTime[] Dates, double[] Prices)
{
    /// <summary>What is paid on top of the prices. Cutting the series keeps them all; those outside its dates do not count.</summary>
    public IReadOnlyList<Dividend> Dividends { get; init; } = [];

    /// <summary>The field of a quote that the prices were read from, such as Close.</summary>
    public string? Field { get; init; }

    /// <summary>The dates on which every series has a price.</summary>
    public static DateTime[] SharedDates(IReadOnlyList<PriceSeries> series)
    {
        DateTime[] shared = series[0].Dates;
        foreach (PriceSeries one in series.Skip(1))
        {
            shared = shared.SequenceEqual(one.Dates) ? shared : [.. shared.Where(date => one.RowOf(date) >= 0)];
        }

        return shared;
    }

    /// <summary>Negative if there is no price on the date.</summary>
    public int RowOf(DateTime date) => Array.BinarySearch(Dates, date);

    /// <summary>The series on some of its own dates.</summary>
    public PriceSeries On(DateTime[] dates) =>
        dates.Length == Dates.Length ? this : this with { Dates = dates, Prices = Array.ConvertAll(dates, date => Prices[RowOf(date)]) };

    public PriceSeries Slice(Range rows) => this with { Dates = Dates[rows], Prices = Prices[rows] };

    /// <summary>For each row, the dividends since the row before.</summary>
    public double[] DividendsByRow()
    {
        double[] paid = new double[Dates.Length];
        foreach (Dividend dividend in Dividends)
        {
            int found = RowOf(dividend.Date);
            int row = found >= 0 ? found : ~found;
            if (row > 0 && row < paid.Length)
            {
                paid[row] += dividend.Amount;
            }
        }

        return paid;
    }
}
