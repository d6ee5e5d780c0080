namespace Semiclassical.Hpc.Research;

/// <summary>
/// The prices that a backtest walks through. Its rows are the dates on which every listed asset has a price,
/// so one asset's holiday is no row, but its late start, long absence or end holds up no other. A signal holds its value until the next.
/// </summary>
internal sealed class Market
{
    public const double DaysInYear = 365.25;

    // An asset is not listed during a break that is longer than both this many days and this many of its usual steps.
    private const double LongestHoliday = 14;
    private const double MostStepsMissed = 5;

    private readonly FitOptions options;

    // By row, and then by asset.
    private readonly double[][] prices;
    private readonly double[][] incomes;
    private readonly int[][] rowsListed;

    public Market(IReadOnlyList<PriceSeries> history, FitOptions options)
    {
        this.options = options;
        History = history;
        Names = [.. history.Select(series => series.Name)];
        Traded = [.. Enumerable.Range(0, Count).Where(asset => !options.Signals.Contains(Names[asset]))];
        Dates = RowsOf([.. Traded.Select(asset => history[asset])]);
        prices = Array.ConvertAll(Dates, _ => new double[Count]);
        incomes = Array.ConvertAll(Dates, _ => new double[Count]);
        rowsListed = Array.ConvertAll(Dates, _ => new int[Count]);
        for (int asset = 0; asset < Count; asset++)
        {
            LayOut(asset);
        }
    }

    /// <summary>The series as they were given.</summary>
    public IReadOnlyList<PriceSeries> History { get; }

    public string[] Names { get; }

    public int Count => Names.Length;

    /// <summary>The assets that are not signals.</summary>
    public int[] Traded { get; }

    public DateTime[] Dates { get; }

    /// <summary>Each asset's latest price on a row; 0 before its first.</summary>
    public double[] Prices(int row) => prices[row];

    /// <summary>For how many rows on end, up to and with this one, an asset has had a price.</summary>
    public int RowsListed(int row, int asset) => rowsListed[row][asset];

    /// <summary>The calendar years from the row before.</summary>
    public double YearsInto(int row) => (Dates[row] - Dates[row - 1]).TotalDays / DaysInYear;

    /// <summary>The dividends or yield that one unit is paid between the row before and this one.</summary>
    public double Income(int row, int asset) => incomes[row][asset];

    /// <summary>What one unit makes between the row before and this one, from its price and its income.</summary>
    public double Gain(int row, int asset) => prices[row][asset] - prices[row - 1][asset] + incomes[row][asset];

    /// <summary>An asset's prices on rows on which it is listed.</summary>
    public double[] Path(int asset, Range rows) => Array.ConvertAll(prices[rows], row => row[asset]);

    public PriceSeries Series(int asset, Range rows) => History[asset] with { Dates = Dates[rows], Prices = Path(asset, rows) };

    private static DateTime[] RowsOf(IReadOnlyList<PriceSeries> history)
    {
        DateTime[] all = [.. history.SelectMany(series => series.Dates).Distinct().Order()];
        bool[] isHoliday = new bool[all.Length];
        foreach (DateTime[] dates in history.Select(series => series.Dates))
        {
            double[] steps = [.. dates.Zip(dates.Skip(1), (from, to) => (to - from).TotalDays)];
            double longest = Math.Max(LongestHoliday, MostStepsMissed * Sequences.Median(steps));
            int[] places = Array.ConvertAll(dates, date => Array.BinarySearch(all, date));
            foreach (int step in Enumerable.Range(0, steps.Length).Where(step => steps[step] <= longest))
            {
                isHoliday.AsSpan((places[step] + 1)..places[step + 1]).Fill(true);
            }
        }

        return [.. all.Where((_, place) => !isHoliday[place])];
    }

    private void LayOut(int asset)
    {
        PriceSeries given = History[asset];
        PriceSeries series = Traded.Contains(asset) ? given : SignalSeries.AsOf(given, SignalSeries.Covered(Dates, [given]));
        double? yield = options.YieldOf(series.Name);
        double[] dividends = series.DividendsByRow();
        int seen = 0;
        for (int row = 0; row < Dates.Length; row++)
        {
            // Prices and dividends on dates that are no rows count toward the next row.
            int before = seen;
            while (seen < series.Dates.Length && series.Dates[seen] <= Dates[row])
            {
                seen++;
            }

            prices[row][asset] = seen > 0 ? series.Prices[seen - 1] : 0;
            if (seen > 0 && series.Dates[seen - 1] == Dates[row])
            {
                rowsListed[row][asset] = row > 0 ? rowsListed[row - 1][asset] + 1 : 1;
            }

            if (row > 0)
            {
                incomes[row][asset] = (yield * YearsInto(row) * prices[row - 1][asset]) ?? dividends[before..seen].Sum();
            }
        }
    }
}
