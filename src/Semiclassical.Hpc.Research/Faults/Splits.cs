namespace Semiclassical.Hpc.Research;

/// <summary>Finds jumps that look like a share's unadjusted splits. They may be real, so they are only named.</summary>
internal static class Splits
{
    // In median moves, of which 15 are ten standard deviations.
    private const double LeastJump = 15;

    /// <summary>The rows reached by a factor of over 1.8, or of very nearly 1.5. A series that touches zero is no share, and has none.</summary>
    public static int[] Find(PriceSeries series)
    {
        double[] prices = series.Prices;
        if (prices.Any(price => price <= 0))
        {
            return [];
        }

        double[] sizes = Array.ConvertAll(Sequences.Changes(Array.ConvertAll(prices, Math.Log)), Math.Abs);
        int[] steps = [.. Enumerable.Range(0, sizes.Length).Where(step => Math.Exp(sizes[step]) is > 1.8 or (> 1.46 and < 1.54))];
        if (steps.Length == 0)
        {
            return [];
        }

        double least = LeastJump * Sequences.Median(sizes);
        IEnumerable<int> rows = steps.Except(Sampling.Of(series.Dates).Gaps).Where(step => sizes[step] > least).Select(step => step + 1);
        return [.. rows.Where(row => BadPrints.IsLeap(prices, row))];
    }

    /// <summary>Adds one warning for a series that has any, and returns their rows.</summary>
    public static int[] Warn(PriceSeries series, List<string> warnings)
    {
        int[] rows = Find(series);
        if (rows.Length > 0)
        {
            double Factor(int row) => series.Prices[row] / series.Prices[row - 1];
            int largest = rows.MaxBy(row => Math.Abs(Math.Log(Factor(row))));
            string others = rows.Length > 1 ? $", the largest of {rows.Length} such jumps" : "";
            warnings.Add(
                $"'{series.Name}' {Wording.Move(Factor(largest))} on {Wording.Date(series.Dates[largest])}{others}: in a share, "
                + "likely an unadjusted split");
        }

        return rows;
    }
}
