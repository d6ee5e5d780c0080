namespace Semiclassical.Hpc.Research;

/// <summary>
/// What is known of a table at each of a market's closes: its latest row. That stands until the next, or until the next is overdue.
/// </summary>
internal sealed class KnownValues
{
    // A row lapses once it is this many times as old as the median of so many steps before it.
    private const double Overdue = 1.25;
    private const int StepsCompared = 5;

    private readonly double[]?[] known;

    /// <param name="label">What messages call the table.</param>
    /// <exception cref="InvalidProblemException">It has none of the traded assets, or no row by the last close.</exception>
    public KnownValues(AssetTable table, Market market, string label)
    {
        Dictionary<string, int> places = market.Traded.ToDictionary(asset => market.Names[asset]);
        PriceSeries[] columns = [.. table.Columns.Where(column => places.ContainsKey(column.Name) && column.Dates.Length > 0)];
        if (columns.Length == 0)
        {
            throw Require.Invalid($"{label} has no numbers for any traded asset; its columns are {Wording.List(table.Names)}");
        }

        Label = label;
        Strangers = [.. table.Names.Except(market.Names)];
        Absent = [.. places.Keys.Except(columns.Select(column => column.Name))];
        DateTime[] dates = [.. columns.SelectMany(column => column.Dates).Distinct().Order()];
        double[][] rows = Array.ConvertAll(dates, _ => Vectors.Of(market.Count, _ => double.NaN));
        foreach (PriceSeries column in columns)
        {
            int asset = places[column.Name];
            for (int entry = 0, row = 0; entry < column.Dates.Length; entry++)
            {
                row += dates.AsSpan(row).IndexOf(column.Dates[entry]);
                rows[row][asset] = column.Prices[entry];
            }
        }

        known = Hold(rows, FirstCloses(dates, market.Dates), market.Dates.Length);
        if (known.All(row => row is null))
        {
            throw Require.Invalid($"{label} starts on {Wording.Date(dates[0])}, after the last prices");
        }
    }

    public string Label { get; }

    /// <summary>The table's columns that have no prices.</summary>
    public string[] Strangers { get; }

    /// <summary>The traded assets that it has no numbers for.</summary>
    public string[] Absent { get; }

    /// <summary>For each of the market's assets, with NaN for a blank. Null if no row stands.</summary>
    public double[]? At(int row) => known[row];

    // The market's row at which each date is first known. A date without a time of day stands for its close, on either side.
    private static int[] FirstCloses(DateTime[] dates, DateTime[] closes)
    {
        static bool AreBare(DateTime[] moments) => moments.All(moment => moment.TimeOfDay == TimeSpan.Zero);
        bool byDay = AreBare(dates) || AreBare(closes);
        bool IsLastOfDay(int row) => row == closes.Length - 1 || closes[row + 1].Date > closes[row].Date;
        bool Knows(int row, DateTime date) =>
            byDay ? date.Date < closes[row].Date || (date.Date == closes[row].Date && IsLastOfDay(row)) : date <= closes[row];

        int[] first = new int[dates.Length];
        for (int entry = 0, row = 0; entry < dates.Length; entry++)
        {
            while (row < closes.Length && !Knows(row, dates[entry]))
            {
                row++;
            }

            first[entry] = row;
        }

        return first;
    }

    private static double[]?[] Hold(double[][] rows, int[] firstCloses, int closes)
    {
        double[]?[] held = new double[]?[closes];
        var steps = new List<double>();
        for (int entry = 0; entry < rows.Length; entry++)
        {
            int first = firstCloses[entry];
            if (entry > 0 && first > firstCloses[entry - 1])
            {
                steps.Add(first - firstCloses[entry - 1]);
            }

            int next = entry + 1 < rows.Length ? firstCloses[entry + 1] : closes;
            int oldest = steps.Count > 0 ? (int)(Overdue * Sequences.Median(steps.TakeLast(StepsCompared))) : closes;
            held.AsSpan(first..Math.Min(next, first + oldest + 1)).Fill(rows[entry]);
        }

        return held;
    }
}
