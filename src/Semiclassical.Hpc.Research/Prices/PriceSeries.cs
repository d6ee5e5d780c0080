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

    /// <summary>Whether that field's heading says that the prices allow for splits, rolls and dividends.</summary>
    public bool IsAdjusted => Field is not null && Headings.IsAdjusted(Field);

    /// <summary>The splits that the prices do not allow for yet.</summary>
    public IReadOnlyList<Adjustment> Splits { get; init; } = [];

    /// <summary>Likewise, the changes of contract.</summary>
    public IReadOnlyList<Roll> Rolls { get; init; } = [];

    /// <summary>The volumes that the file gave, on dates of their own. Cutting the series keeps them all.</summary>
    public PriceSeries? Volumes { get; init; }

    /// <summary>The codes or signs of the currencies that the file gave the prices in.</summary>
    public IReadOnlyList<string> Currencies { get; init; } = [];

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

    /// <summary>The row of a date, or else of the next one; the number of rows if there is none.</summary>
    public int FirstRowFrom(DateTime date) => RowOf(date) is var found && found >= 0 ? found : ~found;

    /// <summary>Null if it is unknown.</summary>
    public double? VolumeOn(DateTime date) => Volumes?.RowOf(date) is >= 0 and int row ? Volumes.Prices[row] : null;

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
            int row = FirstRowFrom(dividend.Date);
            if (row > 0 && row < paid.Length)
            {
                paid[row] += dividend.Amount;
            }
        }

        return paid;
    }
}
