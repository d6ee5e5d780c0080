namespace Semiclassical.Hpc.Research;

/// <summary>
/// The prices that a backtest walks through. Its rows are the dates on which every listed asset has a price,
/// so one asset's holiday is no row, but its late start, halt or end holds up no other. A signal holds its value until the next.
/// </summary>
internal sealed class Market
{
    public const double DaysInYear = 365.25;

    private readonly FitOptions options;

    // By row, and then by asset.
    private readonly double[][] prices;
    private readonly double[][] incomes;
    private readonly Listing[] listings;

    /// <param name="payouts">What a delisted asset pays, as a share of its last price; all of it if null.</param>
    public Market(IReadOnlyList<PriceSeries> history, FitOptions options, AssetValues? payouts = null)
    {
        this.options = options;
        History = history;
        Names = [.. history.Select(series => series.Name)];
        Traded = [.. Enumerable.Range(0, Count).Where(asset => !options.Signals.Contains(Names[asset]))];
        Dates = RowsOf([.. Traded.Select(asset => history[asset])]);
        prices = Array.ConvertAll(Dates, _ => new double[Count]);
        incomes = Array.ConvertAll(Dates, _ => new double[Count]);
        listings = new Listing[Count];
        for (int asset = 0; asset < Count; asset++)
        {
            LayOut(asset, payouts?[Names[asset]] ?? 1);
        }
    }

    /// <summary>The series as they were given.</summary>
    public IReadOnlyList<PriceSeries> History { get; }

    public string[] Names { get; }

    public int Count => Names.Length;

    /// <summary>The assets that are not signals.</summary>
    public int[] Traded { get; }

    public DateTime[] Dates { get; }

    /// <summary>Each asset's latest price on a row; 0 before its first, and what it paid once it is delisted.</summary>
    public double[] Prices(int row) => prices[row];

    /// <summary>For how many rows on end, up to and with this one, an asset has been listed, halts included.</summary>
    public int RowsListed(int row, int asset) => listings[asset].RowsListed(row);

    /// <summary>Whether an asset is listed but cannot be traded on a row. It is valued at its last price until it reopens.</summary>
    public bool IsHalted(int row, int asset) => listings[asset].IsHalted(row);

    /// <summary>On how many of some rows an asset is halted.</summary>
    public int RowsHalted(Range rows, int asset) => listings[asset].RowsHalted(rows);

    /// <summary>The calendar years from the row before.</summary>
    public double YearsInto(int row) => (Dates[row] - Dates[row - 1]).TotalDays / DaysInYear;

    /// <summary>The dividends or yield that one unit is paid between the row before and this one.</summary>
    public double Income(int row, int asset) => incomes[row][asset];

    /// <summary>What one unit makes between the row before and this one, from its price and its income.</summary>
    public double Gain(int row, int asset) => prices[row][asset] - prices[row - 1][asset] + incomes[row][asset];

    /// <summary>What one unit of cash becomes between the row before and this one.</summary>
    public double CashGrowth(int row, double rate) => Math.Exp(rate * YearsInto(row));

    /// <summary>Each asset's <see cref="Gain"/>, less the interest on its price. It is 0 for one that was not listed on the row before.</summary>
    public double[] ExcessGains(int row, double rate)
    {
        double interest = CashGrowth(row, rate) - 1;
        return Vectors.Of(Count, asset => RowsListed(row - 1, asset) > 0 ? Gain(row, asset) - (interest * prices[row - 1][asset]) : 0);
    }

    /// <summary>An asset's prices on rows on which it is listed.</summary>
    public double[] Path(int asset, Range rows) => Array.ConvertAll(prices[rows], row => row[asset]);

    public PriceSeries Series(int asset, Range rows) => History[asset] with { Dates = Dates[rows], Prices = Path(asset, rows) };

    private static DateTime[] RowsOf(IReadOnlyList<PriceSeries> history)
    {
        DateTime[] all = [.. history.SelectMany(series => series.Dates).Distinct().Order()];
        bool[] isHoliday = new bool[all.Length];
        foreach (DateTime[] dates in history.Select(series => series.Dates))
        {
            TimeSpan longest = Listing.LongestHoliday(dates);
            int[] places = Array.ConvertAll(dates, date => Array.BinarySearch(all, date));
            foreach (int step in Enumerable.Range(0, Math.Max(dates.Length - 1, 0)).Where(step => dates[step + 1] - dates[step] <= longest))
            {
                isHoliday.AsSpan((places[step] + 1)..places[step + 1]).Fill(true);
            }
        }

        return [.. all.Where((_, place) => !isHoliday[place])];
    }

    private void LayOut(int asset, double payout)
    {
        PriceSeries given = History[asset];
        bool isTraded = Traded.Contains(asset);
        PriceSeries series = isTraded ? given : SignalSeries.AsOf(given, SignalSeries.Covered(Dates, [given]));
        Listing listing = listings[asset] = new(series with { Volumes = isTraded ? series.Volumes : null }, Dates, isTraded && options.MendsPrices);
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

            prices[row][asset] = seen > 0 ? series.Prices[seen - 1] * (row < listing.End ? 1 : payout) : 0;
            if (row > 0)
            {
                incomes[row][asset] = (yield * YearsInto(row) * prices[row - 1][asset]) ?? dividends[before..seen].Sum();
            }
        }
    }
}
