namespace Semiclassical.Hpc.Research;

/// <summary>One asset's prices, oldest first. A missing value is simply absent.</summary>
internal sealed record PriceSeries(string Name, DateTime[] Dates, double[] Prices)
{
    /// <summary>The dates on which every series has a price.</summary>
    public static DateTime[] SharedDates(IReadOnlyList<PriceSeries> series) =>
        series.Skip(1).Aggregate(series[0].Dates, (shared, one) => shared.SequenceEqual(one.Dates) ? shared : [.. shared.Where(date => Array.BinarySearch(one.Dates, date) >= 0)]);

    /// <summary>The series on some of its own dates.</summary>
    public PriceSeries On(DateTime[] dates) => dates.Length == Dates.Length ? this : new(Name, dates, [.. dates.Select(date => Prices[Array.BinarySearch(Dates, date)])]);

    public PriceSeries Slice(Range rows) => new(Name, Dates[rows], Prices[rows]);
}
