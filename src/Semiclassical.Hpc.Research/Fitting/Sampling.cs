namespace Semiclassical.Hpc.Research;

/// <summary>The steps between neighbouring dates that count as one sampling interval, and that interval in years.</summary>
/// <param name="Starts">The index of each such step's first date.</param>
/// <param name="Years">Their mean calendar length, so that trading days come to about 1/252 and weekends need no rule.</param>
/// <param name="Gaps">The steps left out as too long.</param>
internal sealed record Sampling(int[] Starts, double Years, int Gaps)
{
    /// <summary>For two or more rising dates.</summary>
    public static Sampling Of(DateTime[] dates)
    {
        double[] days = [.. dates.Zip(dates.Skip(1), (from, to) => (to - from).TotalDays)];
        double usual = days.Order().ElementAt(days.Length / 2), longest = Math.Max(1.75 * usual, 5.5);
        int[] starts = [.. Enumerable.Range(0, days.Length).Where(i => days[i] <= longest)];
        return new(starts, starts.Average(i => days[i]) / 365.25, days.Length - starts.Length);
    }
}
