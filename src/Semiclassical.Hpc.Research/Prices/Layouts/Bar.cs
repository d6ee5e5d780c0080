namespace Semiclassical.Hpc.Research;

/// <summary>The columns of one asset's bars: a high, a low, and the prices between them.</summary>
/// <param name="Close">The column of closes; null if the numbers cannot tell it from the open.</param>
internal sealed record Bar(int[] Columns, int? Close)
{
    // A bar's columns stand this near each other.
    private const int Reach = 6;

    // Real files have a few rows whose open or close is outside the range.
    private const double LeastShareInside = 0.97;

    // The range is at most this many typical moves of the close.
    private const double WidestRange = 20;

    // The share of rows on which a rising bar follows a falling one or the reverse. Distinct assets keep their order far longer.
    private const double LeastTurns = 0.25;

    // The range changes by this share of itself from row to row. The gap between two assets does not.
    private const double LeastRangeChange = 0.2;

    // An open is this much nearer to the close before it than a close is to the open before it.
    private const double ClearlyNearer = 0.8;

    // In fewer rows than this, distinct assets can look like a bar by chance, so the columns must also stand together,
    // and each open lie within this share of a move from the close before. Chance has fewer tries where there are no other columns.
    private const int ShortSample = 60;
    private const int ShortSampleAlone = 20;
    private const double LargestOpeningGap = 0.7;

    /// <summary>The bars among some columns, by their numbers alone.</summary>
    public static List<Bar> Find(int[] columns, NumberSample numbers)
    {
        List<int> free = [.. columns.Where(column => !numbers.IsIdle(column) && !numbers.IsErratic(column))];
        var bars = new List<Bar>();
        foreach (int high in free.ToArray())
        {
            int[] near = [.. free.Where(column => column != high && Math.Abs(column - high) <= Reach)];
            Bar? bar = free.Contains(high)
                ? near.Select(low => Between(high, low, near, numbers)).FirstOrDefault(found => found is not null)
                : null;
            if (bar is not null)
            {
                bars.Add(bar);
                free.RemoveAll(bar.Columns.Contains);
            }
        }

        return bars.Count == 0 && free.Count == 3
            ? [.. free.Select(edge => WithOneEdge(edge, [.. free.Except([edge])], numbers)).OfType<Bar>()]
            : bars;
    }

    // An open and a close with only a high, or only a low.
    private static Bar? WithOneEdge(int edge, int[] inner, NumberSample numbers)
    {
        bool bounds = inner.All(column => IsAbove(numbers[edge], numbers[column]))
            || inner.All(column => IsAbove(numbers[column], numbers[edge]));
        int[] columns = [edge, edge, .. inner];
        double[][] values = numbers.Complete(columns);
        if (!bounds || values[0].Length < NumberSample.FewestRows || values[2].SequenceEqual(values[3]))
        {
            return null;
        }

        double[] wicks = [.. values[0].Zip(values[2], (bound, price) => Math.Abs(bound - price))];
        return IsUnsteady(wicks) && WithOpen(columns, values, ShortSample) is { Close: not null } bar
            ? bar with { Columns = [edge, .. inner] }
            : null;
    }

    private static Bar? Between(int high, int low, int[] near, NumberSample numbers)
    {
        if (!IsAbove(numbers[high], numbers[low]))
        {
            return null;
        }

        int[] inner =
            [.. near.Where(column => column != low && IsAbove(numbers[high], numbers[column]) && IsAbove(numbers[column], numbers[low]))];
        int[] columns = [high, low, .. inner];
        double[][] values = numbers.Complete(columns);
        if (inner.Length == 0 || values[0].Length < NumberSample.FewestRows)
        {
            return null;
        }

        double[] ranges = [.. values[0].Zip(values[1], (top, bottom) => top - bottom)];
        if (ranges.All(range => range == 0))
        {
            return inner.Length >= 2 ? new(columns, inner[^1]) : null;
        }

        if (ranges.Average() > WidestRange * MeanMove(values[2]))
        {
            return null;
        }

        bool hasOpen = values[3..].Any(other => !other.SequenceEqual(values[2]));
        bool hasRivals = near.Length > columns.Length;
        return hasOpen ? WithOpen(columns, values, hasRivals ? ShortSample : ShortSampleAlone) : WithoutOpen(columns, values, ranges);
    }

    // The open and the close are the two inner columns of which one starts nearest to where the other ended.
    private static Bar? WithOpen(int[] columns, double[][] values, int shortSample)
    {
        int[] inner = [.. Enumerable.Range(2, columns.Length - 2)];
        double Gap(int from, int to) => values[from].Zip(values[to].Skip(1), (ended, started) => Math.Abs(started - ended)).Average();
        (int open, int close) = inner
            .SelectMany(open => inner.Select(close => (Open: open, Close: close)))
            .Where(pair => !values[pair.Open].SequenceEqual(values[pair.Close]))
            .MinBy(pair => Gap(pair.Close, pair.Open));

        bool isClear = Gap(close, open) < ClearlyNearer * Gap(open, close);
        bool opensFollowCloses = isClear && Gap(close, open) < LargestOpeningGap * MeanMove(values[close]);
        bool standTogether = columns.Max() - columns.Min() < columns.Length;
        bool turnsOften = Turns(values[close].Zip(values[open], (last, first) => last - first)) >= LeastTurns;
        if (!turnsOften || (values[0].Length < shortSample && !(opensFollowCloses && standTogether)))
        {
            return null;
        }

        int first = Math.Min(columns[open], columns[close]);
        int last = Math.Max(columns[open], columns[close]);
        bool isUsualOrder = first < columns[0] && columns[0] < columns[1] && columns[1] < last;
        int? usualClose = isUsualOrder ? last : null;
        return new(columns, isClear ? columns[close] : usualClose);
    }

    // A lone close wanders between the halves of a range that is itself unsteady. Some vendors copy it into the open.
    private static Bar? WithoutOpen(int[] columns, double[][] values, double[] ranges)
    {
        IEnumerable<double> aboveMiddle = values[2].Select((close, row) => close - ((values[0][row] + values[1][row]) / 2));
        bool isBar = ranges.Length >= ShortSample && Turns(aboveMiddle) >= LeastTurns && IsUnsteady(ranges);
        bool openRepeatsClose = values.Length > 3;
        return isBar || openRepeatsClose ? new(columns, columns[^1]) : null;
    }

    private static bool IsUnsteady(double[] ranges) => MeanMove(ranges) >= LeastRangeChange * ranges.Average();

    private static bool IsAbove(double[] upper, double[] lower) =>
        upper.Zip(lower).Count(pair => pair.First < pair.Second) <= (1 - LeastShareInside) * upper.Length;

    // The largest moves are left out, since the sample's runs of rows do not join.
    private static double MeanMove(double[] values) => Sequences.Changes(values).Select(Math.Abs).Order().SkipLast(values.Length / 20).Average();

    // The share of neighbours that differ in sign, zeros aside.
    private static double Turns(IEnumerable<double> values)
    {
        bool[] signs = [.. values.Where(value => value != 0).Select(value => value > 0)];
        return signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second) / Math.Max(signs.Length - 1.0, NumberSample.FewestRows - 1);
    }
}
