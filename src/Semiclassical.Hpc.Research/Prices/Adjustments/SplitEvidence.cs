namespace Semiclassical.Hpc.Research;

/// <summary>Decides what a file's column of splits means. Some vendors' closes already allow for them, and some write a 2-for-1 as 0.5.</summary>
internal static class SplitEvidence
{
    // A split by a larger factor than this speaks for itself. A lesser one is lost in a day's move, and goes as the file's others do.
    private const double PlainFactor = 1.4;

    // The powers of a factor that it could stand for: as written, none, and its reciprocal.
    private static readonly int[] Powers = [1, 0, -1];

    /// <summary>A number, or a ratio such as 2:1, 3/2 or 5-for-4. Null if it is neither.</summary>
    public static double? Read(ReadOnlySpan<char> cell, DecimalMark mark)
    {
        if (NumberReader.Read(cell, mark) is >= 0 and var plain)
        {
            return plain;
        }

        double?[] parts = [.. cell.ToString().Split([":", "/", "-for-", " for "], StringSplitOptions.TrimEntries).Select(Number)];
        return parts switch
        {
            [>= 0 and var factor] => factor,
            [> 0 and var after, > 0 and var before] => after / before,
            _ => null,
        };

        // Whole prices may have left the file's mark unsettled.
        static double? Number(string text) => NumberReader.Read(text, DecimalMark.Point) ?? NumberReader.Read(text, DecimalMark.Comma);
    }

    /// <summary>The splits in a column, oldest first. It is 0 or 1 on other days, or else a running product that changes at each.</summary>
    public static Adjustment[] InColumn(IEnumerable<Adjustment> cells)
    {
        Adjustment[] days = [.. cells.OrderBy(cell => cell.Date).DistinctBy(cell => cell.Date.Date)];
        (Adjustment Before, Adjustment After)[] steps = [.. days.Zip(days.Skip(1))];
        bool isRunning = steps.Any(step =>
            step.Before.Factor == step.After.Factor && IsSplit(step.After) && step.After.Date - step.Before.Date < TimeSpan.FromDays(32));
        IEnumerable<Adjustment> splits = isRunning ? steps.Select(step => step.After with { Factor = step.Before.Factor / step.After.Factor }) : days;
        return [.. splits.Where(IsSplit)];
    }

    /// <summary>The series, with only the splits that their prices do not allow for yet. A warning says what was assumed.</summary>
    public static List<PriceSeries> Settle(List<PriceSeries> series, AdjustmentRule rule, List<string> warnings)
    {
        PriceSeries[] split = [.. series.Where(one => one.Splits.Count > 0)];
        if (split.Length == 0 || rule == AdjustmentRule.Apply)
        {
            return series;
        }

        int usualPower = BestPower(split.SelectMany(one => one.Splits.Select(adjustment => (one, adjustment))));
        Adjustment Meant(PriceSeries one, Adjustment written)
        {
            bool isPlain = written.Factor is > PlainFactor or < 1 / PlainFactor && MoveInto(one, written.Date) is not null;
            int power = rule == AdjustmentRule.Ignore || one.IsAdjusted ? 0 : isPlain ? BestPower([(one, written)]) : usualPower;
            return written with { Factor = Math.Pow(written.Factor, power) };
        }

        List<PriceSeries> settled = series.ConvertAll(one => one with { Splits = [.. one.Splits.Select(each => Meant(one, each)).Where(IsSplit)] });
        string[] adjusted = [.. settled.Where(one => one.Splits.Count > 0).Select(one => one.Name)];
        if (adjusted.Length > 0)
        {
            warnings.Add($"the prices of {Wording.List(adjusted)} are adjusted for the file's splits; --splits ignore leaves them as they are");
        }

        string[] left = [.. split.Where(one => !one.IsAdjusted).Select(one => one.Name).Except(adjusted)];
        if (left.Length > 0 && rule == AdjustmentRule.Auto)
        {
            warnings.Add(
                $"the prices of {Wording.List(left)} are assumed to allow for the file's splits already, since they do not jump by them; "
                + "if they do not, use --splits apply");
        }

        return settled;
    }

    private static bool IsSplit(Adjustment cell) => cell.Factor is > 0 and not 1 && double.IsFinite(cell.Factor);

    // The power that leaves the least of the moves on the splits' dates.
    private static int BestPower(IEnumerable<(PriceSeries Series, Adjustment Split)> splits) => Powers.MinBy(power =>
        splits.Sum(one => Math.Pow((MoveInto(one.Series, one.Split.Date) + (power * Math.Log(one.Split.Factor))) ?? 0, 2)));

    // In logarithms; null at either end of the series.
    private static double? MoveInto(PriceSeries series, DateTime date)
    {
        int row = series.FirstRowFrom(date);
        bool isKnown = row > 0 && row < series.Prices.Length && series.Prices[row - 1] > 0 && series.Prices[row] > 0;
        return isKnown ? Math.Log(series.Prices[row] / series.Prices[row - 1]) : null;
    }
}
