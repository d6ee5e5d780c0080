namespace Semiclassical.Hpc.Research;

/// <summary>Finds prices that leap away from their neighbours and straight back.</summary>
internal static class BadPrints
{
    private const int LongestRun = 3;

    // A leap is 4.5 times the move that nine in ten of its neighbours stay under: 7.4 standard deviations of normal noise.
    private const double LeapSize = 4.5;
    private const double NeighbourQuantile = 0.9;
    private const int NeighboursEachSide = 30;
    private const int FewestNeighbours = 8;

    // Where there is no way back to confirm it, as at either end, a leap must be this much larger.
    private const double Unconfirmed = 2;

    // The price comes back to within this share of the leap.
    private const double MostLeftOver = 0.3;

    private const double MaterialVariance = 0.05;

    /// <summary>The runs of rows that are bad.</summary>
    public static List<Range> Find(double[] prices)
    {
        var runs = new List<Range>();
        for (int row = 1; row < prices.Length - 1; row++)
        {
            int length = RunFrom(prices, row);
            if (length > 0)
            {
                runs.Add(row..(row + length));
                row += length;
            }
        }

        bool isFirstBad = runs is not [{ Start.Value: 1 }, ..] && IsLeap(prices, 1, Unconfirmed);
        return isFirstBad ? [0..1, .. runs] : runs;
    }

    /// <summary>The prices with a straight line through each bad run.</summary>
    public static double[] Bridge(double[] prices, IEnumerable<Range> runs)
    {
        double[] mended = [.. prices];
        foreach (Range run in runs)
        {
            (int first, int length) = run.GetOffsetAndLength(prices.Length);
            double after = prices[first + length];
            double before = first > 0 ? prices[first - 1] : after;
            for (int i = 0; i < length; i++)
            {
                mended[first + i] = double.Lerp(before, after, (i + 1.0) / (length + 1));
            }
        }

        return mended;
    }

    /// <summary>
    /// Whether bridging removes enough of the moves' variance to matter. Lesser leaps may be real, and then are part of the risk.
    /// </summary>
    public static bool Matter(double[] prices, double[] bridged)
    {
        bool inLogs = prices.All(price => price > 0);
        double Variance(double[] values) => Sequences.Changes(inLogs ? Array.ConvertAll(values, Math.Log) : values).Sum(move => move * move);
        return Variance(bridged) < (1 - MaterialVariance) * Variance(prices);
    }

    public static bool IsLastUnconfirmed(double[] prices) => IsLeap(prices, prices.Length - 1, Unconfirmed);

    /// <summary>Whether the move into a row is far beyond those around it.</summary>
    public static bool IsLeap(double[] prices, int row, double strictness = 1) =>
        DwarfsNeighbours(Math.Abs(prices[row] - prices[row - 1]) / strictness, prices, row, row);

    // The number of bad prices that start at a row; 0 if it is sound.
    private static int RunFrom(double[] prices, int row)
    {
        double away = prices[row] - prices[row - 1];

        // Nearly every row fails this, or the way back, before its neighbours are looked at.
        bool standsOut = row < 2 || Math.Abs(away) > 2 * Math.Abs(prices[row - 1] - prices[row - 2]);
        for (int after = row + 1; standsOut && after <= row + LongestRun && after < prices.Length; after++)
        {
            double back = prices[after] - prices[after - 1];
            bool returns = Math.Abs(prices[after] - prices[row - 1]) < MostLeftOver * Math.Abs(away) && away * back < 0;
            if (returns && DwarfsNeighbours(Math.Min(Math.Abs(away), Math.Abs(back)), prices, row, after))
            {
                return after - row;
            }

            // A real surge goes on moving. A bad price stays where it leapt to.
            standsOut = Math.Abs(prices[after] - prices[row]) < MostLeftOver * Math.Abs(away);
        }

        return 0;
    }

    // From the moves into the rows around first to last. Moves of nothing say only that the tick is coarse.
    private static bool DwarfsNeighbours(double move, double[] prices, int first, int last)
    {
        int count = 0;
        int dwarfed = 0;
        for (int row = Math.Max(1, first - NeighboursEachSide); row <= last + NeighboursEachSide && row < prices.Length; row++)
        {
            if ((row < first || row > last) && prices[row] != prices[row - 1])
            {
                count++;
                dwarfed += move > LeapSize * Math.Abs(prices[row] - prices[row - 1]) ? 1 : 0;
            }
        }

        return count >= FewestNeighbours && dwarfed > (int)(NeighbourQuantile * (count - 1));
    }
}
