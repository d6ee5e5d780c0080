namespace Semiclassical.Hpc.Research;

/// <summary>
/// When one asset can be traded. It is halted on a row with no price, or with an unchanged price and no volume, or with a stale price.
/// Each of those is known on the day. Only that a halt never ends is taken as known in advance, as a delisting is announced.
/// </summary>
internal sealed class Listing
{
    // A break is no holiday if it is longer than both this many days and this many of the asset's usual steps.
    private const double MostDaysMissed = 14;
    private const double MostStepsMissed = 5;

    // The prices that tell whether a repeat is stale.
    private const int RowsCompared = 252;

    private readonly int start;

    // The halted rows before each row.
    private readonly int[] haltsBefore;

    /// <param name="rows">The market's dates.</param>
    /// <param name="haltsWhenStale">Whether a price that stands still for too long is taken for a halt.</param>
    public Listing(PriceSeries series, DateTime[] rows, bool haltsWhenStale)
    {
        bool[] isIdle = IdleRows(series, haltsWhenStale);
        bool Trades(int row) => series.RowOf(rows[row]) is >= 0 and var own && !isIdle[own];
        int[] open = [.. Enumerable.Range(0, rows.Length).Where(Trades)];
        start = open.FirstOrDefault(rows.Length);

        // A short break at the end of the history may be only a holiday.
        bool isDelisted = open.Length > 0 && rows[^1] - rows[open[^1]] > LongestHoliday(series.Dates);
        End = isDelisted ? open[^1] + 1 : rows.Length;
        haltsBefore = new int[rows.Length + 1];
        for (int row = 0; row < rows.Length; row++)
        {
            haltsBefore[row + 1] = haltsBefore[row] + (RowsListed(row) > 0 && !Trades(row) ? 1 : 0);
        }
    }

    /// <summary>The row on which it is delisted; the number of rows if it never is.</summary>
    public int End { get; }

    public static TimeSpan LongestHoliday(DateTime[] dates) =>
        TimeSpan.FromDays(Math.Max(MostDaysMissed, MostStepsMissed * Sequences.Median(Sequences.DaysBetween(dates))));

    public int RowsListed(int row) => row >= start && row < End ? row - start + 1 : 0;

    public bool IsHalted(int row) => RowsHalted(row..(row + 1)) > 0;

    public int RowsHalted(Range rows) => haltsBefore[rows.End.Value] - haltsBefore[rows.Start.Value];

    // By the series' own rows, each judged from those up to it. An index has no volume at all, and is not halted for that.
    private static bool[] IdleRows(PriceSeries series, bool haltsWhenStale)
    {
        double[] prices = series.Prices;
        bool[] isIdle = new bool[prices.Length];
        bool hadVolume = false;
        bool isStale = false;
        for (int row = 0; row < prices.Length; row++)
        {
            double? volume = series.VolumeOn(series.Dates[row]);
            bool repeats = row > 0 && prices[row] == prices[row - 1];
            isStale = haltsWhenStale && repeats && (isStale || StaleRuns.EndsStale(prices[Math.Max(row - RowsCompared, 0)..(row + 1)]));
            isIdle[row] = isStale || (repeats && hadVolume && volume == 0);
            hadVolume = volume > 0 || (hadVolume && repeats);
        }

        return isIdle;
    }
}
