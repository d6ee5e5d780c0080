using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>Finds what in the prices would make a fit meaningless, before any is made.</summary>
internal static class Screening
{
    public const int FewestSteps = 10;

    /// <summary>The series that can be fitted together. Each that is left out is named in a warning.</summary>
    public static List<PriceSeries> Usable(IReadOnlyList<PriceSeries> all, FitOptions options, List<string> warnings)
    {
        List<PriceSeries> series = [.. all];
        void LeaveOut(Func<PriceSeries, bool> unusable, string why)
        {
            string[] names = [.. series.Where(unusable).Select(one => one.Name)];
            if (names.Length > 0 && (!options.MayLeaveOut || names.Length == series.Count))
            {
                throw new InvalidProblemException($"{Wording.List(names)}: {why}; choose other assets with --assets, or other dates");
            }

            if (series.RemoveAll(one => names.Contains(one.Name)) > 0)
            {
                warnings.Add($"left out {Wording.List(names)}: {why}");
            }
        }

        LeaveOut(one => one.Prices.Length <= FewestSteps, $"there are fewer than {FewestSteps} returns");
        LeaveOut(IsConstant, "the price is constant");
        DateTime end = series.Max(one => one.Dates[^1]);
        if (PriceSeries.SharedDates(series).Length <= FewestSteps)
        {
            LeaveOut(one => one.Dates[^1] < end - (5 * (one.Dates[^1] - one.Dates[^2])), Invariant($"the prices stop before {Wording.Date(end)}, and too few dates have a price of every asset"));
        }

        DateTime[] shared = PriceSeries.SharedDates(series);
        LeaveOut(one => shared.Length > FewestSteps && IsConstant(one.On(shared)), "the price is constant on the dates that the assets share");
        foreach (PriceSeries one in series)
        {
            CheckDomain(one, options);
            WarnOfJumps(one, warnings);
        }

        return series;
    }

    public static void WarnOfGaps(IReadOnlyList<PriceSeries> series, IReadOnlyList<Sampling> samplings, List<string> warnings)
    {
        static string Describe(DateTime[] dates, int[] gaps)
        {
            int longest = gaps.MaxBy(i => dates[i + 1] - dates[i]);
            return $"{(gaps.Length == 1 ? "a gap is left out," : $"{gaps.Length} gaps are left out, the longest")} from {Wording.Date(dates[longest])} to {Wording.Date(dates[longest + 1])}";
        }

        warnings.AddRange(series.Zip(samplings).Where(pair => pair.Second.Gaps.Length > 0)
            .GroupBy(pair => Describe(pair.First.Dates, pair.Second.Gaps), pair => pair.First.Name).Select(same => $"{Wording.List(same)}: {same.Key}"));
    }

    private static bool IsConstant(PriceSeries series) => !series.Prices.AsSpan().ContainsAnyExcept(series.Prices[0]);

    private static void CheckDomain(PriceSeries series, FitOptions options)
    {
        bool anySign = options.IsLinear ? options.Model == "linear" : options.ProcessOf(series.Name) == ProcessKind.OrnsteinUhlenbeck;
        if (!anySign && series.Prices.Any(price => price <= 0))
        {
            throw new InvalidProblemException(
                $"'{series.Name}' is zero or negative on {Wording.List(series.Dates.Where((_, i) => series.Prices[i] <= 0))}; only ornstein-uhlenbeck and linear accept that");
        }

        if (Array.FindIndex(series.Prices, price => price != 0 && Math.Abs(price) is > 1e30 or < 1e-30) is >= 0 and var row)
        {
            throw new InvalidProblemException(Invariant($"'{series.Name}' is {series.Prices[row]} on {Wording.Date(series.Dates[row])}, which is no price"));
        }
    }

    /// <summary>A jump is a move by a factor of over 1.8, or of very nearly 1.5, that is also ten times the usual spread.</summary>
    public static void WarnOfJumps(PriceSeries series, List<string> warnings)
    {
        double[] moves = [.. series.Prices.Zip(series.Prices.Skip(1), (from, to) => from > 0 && to > 0 ? Math.Log(to / from) : 0)];
        double threshold = 15 * Sampling.Median(moves.Select(Math.Abs));
        int[] jumps = [.. Enumerable.Range(0, moves.Length).Where(i => Math.Abs(moves[i]) > threshold && Math.Exp(Math.Abs(moves[i])) is > 1.8 or (> 1.46 and < 1.54))];
        jumps = jumps.Length == 0 ? [] : [.. jumps.Except(Sampling.Of(series.Dates).Gaps)];
        if (jumps.Length > 0)
        {
            int row = jumps.MaxBy(i => Math.Abs(moves[i]));
            string others = jumps.Length > 1 ? $", the largest of {jumps.Length} such jumps" : "";
            warnings.Add(Invariant(
                $"'{series.Name}' {(moves[row] < 0 ? "falls" : "rises")} {100 * Math.Abs(Math.Exp(moves[row]) - 1):F0}% on {Wording.Date(series.Dates[row + 1])}{others}: in a share, likely an unadjusted split"));
        }
    }
}
