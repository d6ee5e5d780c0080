namespace Semiclassical.Hpc.Research;

/// <summary>Finds lasting jumps by a large factor, and tells a share's unadjusted splits from real moves. Either is only named.</summary>
internal static class Jumps
{
    // In median moves, of which 15 are ten standard deviations.
    private const double LeastJump = 15;

    // Any jump by more than this factor is named, and a lesser one only if it looks like a split.
    private const double LargeFactor = 1.8;
    private const double LeastFactor = 1.4;

    // The day's own move leaves a split's ratio off by up to this share of its logarithm: 4% for two shares for one.
    private const double ShareOff = 0.06;

    // Volumes are compared over this many rows on either side. After a split their level is within this factor of what it implies.
    private const int RowsCompared = 40;
    private const int FewestVolumes = 10;
    private const double VolumeTolerance = 1.25;

    // News brings at least this many times the usual volume on the day, and a split does not.
    private const double Surge = 3;

    // With pence for pounds, and the like.
    private static readonly double[] UsualRatios = [1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100, 1000];

    /// <summary>Adds a warning for a series' splits and one for its other jumps, and returns the rows that the splits reach.</summary>
    public static int[] Warn(PriceSeries series, List<string> warnings)
    {
        double[] prices = series.Prices;
        double Factor(int row) => prices[row] / prices[row - 1];
        double Size(int row) => Math.Abs(Math.Log(Factor(row)));
        IEnumerable<int> rows = Enumerable.Range(1, prices.Length - 1);

        // A series that touches zero is no share.
        int[] large = prices.Any(price => price <= 0) ? [] : [.. rows.Where(row => Factor(row) is > LeastFactor or < 1 / LeastFactor)];
        if (large.Length == 0)
        {
            return [];
        }

        double usualMove = Sequences.Median(rows.Select(Size));
        IEnumerable<int> afterGaps = Sampling.Of(series.Dates).Gaps.Select(step => step + 1);
        int[] jumps = [.. large.Except(afterGaps).Where(row => Size(row) > LeastJump * usualMove && BadPrints.IsLeap(prices, row))];
        int[] splits = Array.FindAll(jumps, row => VolumeShowsSplit(series, row, Factor(row)) ?? IsUsualRatio(Size(row)));

        void Name(int[] found, string verdict)
        {
            if (found.Length > 0)
            {
                int largest = found.MaxBy(Size);
                string others = found.Length > 1 ? $", the largest of {found.Length} such jumps" : "";
                warnings.Add($"'{series.Name}' {Wording.Move(Factor(largest))} on {Wording.Date(series.Dates[largest])}{others}{verdict}");
            }
        }

        Name(splits, ": in a share, likely an unadjusted split");
        Name([.. jumps.Except(splits).Where(row => Size(row) > Math.Log(LargeFactor))], ", which is taken for a real move");
        return splits;
    }

    private static bool IsUsualRatio(double logFactor) => UsualRatios.Any(ratio => Math.Abs((logFactor / Math.Log(ratio)) - 1) < ShareOff);

    // Null if the volumes are unknown, or do not tell.
    private static bool? VolumeShowsSplit(PriceSeries series, int row, double factor)
    {
        double? Level(int first)
        {
            DateTime[] dates = series.Dates[Math.Max(first, 0)..Math.Min(first + RowsCompared, series.Dates.Length)];
            double[] volumes = [.. dates.Select(series.VolumeOn).OfType<double>().Where(volume => volume > 0)];
            return volumes.Length < FewestVolumes ? null : Sequences.Median(volumes);
        }

        if (Level(row - RowsCompared) is not { } before || series.VolumeOn(series.Dates[row]) is not { } onTheDay)
        {
            return null;
        }

        if (onTheDay > Surge * before * Math.Max(1 / factor, 1))
        {
            return false;
        }

        return Level(row + 1) * factor / before is > 1 / VolumeTolerance and < VolumeTolerance ? true : null;
    }
}
