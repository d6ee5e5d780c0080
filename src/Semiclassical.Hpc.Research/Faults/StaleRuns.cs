namespace Semiclassical.Hpc.Research;

/// <summary>Finds prices that stand still, as after a delisting, in a halt or under a peg.</summary>
internal static class StaleRuns
{
    // Holidays filled with the last close make short runs. At the end a shorter one counts, since the asset may be dead.
    private const int ShortestRun = 10;
    private const int ShortestLastRun = 5;

    // The chance that the series would have so long a run anywhere, if its other repeats are a guide.
    private const double Unlikely = 1e-3;

    /// <summary>The runs of rows that repeat the price before them.</summary>
    public static List<Range> Find(double[] prices)
    {
        List<Range> runs = Repeats(prices);
        int steps = prices.Length - 1;
        int repeats = runs.Sum(Length);
        bool IsStale(Range run)
        {
            int shortest = run.End.Value == prices.Length ? ShortestLastRun : ShortestRun;
            double chanceOfRepeat = (repeats - Length(run) + 1.0) / (steps - Length(run) + 2);
            return Length(run) >= shortest && steps * Math.Pow(chanceOfRepeat, Length(run)) < Unlikely;
        }

        return runs.FindAll(IsStale);
    }

    public static bool EndsStale(double[] prices) => Find(prices) is [.., var last] && last.End.Value == prices.Length;

    public static int Length(Range run) => run.End.Value - run.Start.Value;

    private static List<Range> Repeats(double[] prices)
    {
        var runs = new List<Range>();
        for (int row = 0; row < prices.Length;)
        {
            int moved = prices.AsSpan(row).IndexOfAnyExcept(prices[row]);
            int end = moved < 0 ? prices.Length : row + moved;
            if (end > row + 1)
            {
                runs.Add((row + 1)..end);
            }

            row = end;
        }

        return runs;
    }
}
