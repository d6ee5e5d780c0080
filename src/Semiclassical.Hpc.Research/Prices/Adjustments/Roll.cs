namespace Semiclassical.Hpc.Research;

/// <summary>A future's change of contract. The gap between two contracts' prices is no profit.</summary>
/// <param name="IsMeasured">Whether both contracts have a price on one date. If not, the whole move into the new one is taken for the gap.</param>
internal readonly record struct Roll(Adjustment Adjustment, bool IsMeasured)
{
    /// <summary>The series, with only the rolls to adjust their prices for. A warning says what was assumed.</summary>
    public static List<PriceSeries> Settle(List<PriceSeries> series, AdjustmentRule rule, List<string> warnings)
    {
        bool IsLeft(PriceSeries one) => rule == AdjustmentRule.Ignore || (rule == AdjustmentRule.Auto && one.IsAdjusted);
        series = series.ConvertAll(one => IsLeft(one) ? one with { Rolls = [] } : one);
        foreach (IGrouping<string, PriceSeries> alike in series.Where(one => one.Rolls.Count > 0).GroupBy(Outcome))
        {
            int count = alike.Sum(one => one.Rolls.Count);
            string times = count == 1 ? "once" : $"{count} times";
            warnings.Add($"the contract of {Wording.List(alike.Select(one => one.Name))} changes {times}; {alike.Key}");
        }

        return series.ConvertAll(one => one with { Rolls = [.. one.Rolls.Where(roll => roll.HasRatio)] });
    }

    private bool HasRatio => Adjustment.Factor > 0 && double.IsFinite(Adjustment.Factor);

    private static string Outcome(PriceSeries series)
    {
        const string Remedy = "if they are adjusted already, use --rolls ignore";
        if (!series.Rolls.All(roll => roll.HasRatio))
        {
            return $"where a price is not positive the gap at a roll stays in, and passes for a profit or loss; the others are taken out; {Remedy}";
        }

        return series.Rolls.All(roll => roll.IsMeasured)
            ? $"the earlier prices are scaled to those of a position that is rolled; {Remedy}"
            : "what a rolled position earns cannot be known without both contracts' prices on one date, so the move at such a roll counts as "
                + $"nothing, and the earlier prices are scaled; {Remedy}";
    }
}
