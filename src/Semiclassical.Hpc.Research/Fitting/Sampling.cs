namespace Semiclassical.Hpc.Research;

/// <summary>The steps between neighbouring dates that count as one sampling interval, and that interval in years.</summary>
/// <param name="Starts">The index of each such step's first date.</param>
/// <param name="Gaps">The same for the steps left out as too long.</param>
internal sealed record Sampling(int[] Starts, int[] Gaps, double Years, string Name)
{
    private const double CalendarDays = 365.25, TradingDays = 252;

    // A weekend with two holidays.
    private const double LongestBreak = 5.5;

    /// <summary>For rising dates.</summary>
    public static Sampling Of(DateTime[] dates, double? stepsPerYear = null)
    {
        if (dates.Length < 2)
        {
            return new([], [], 1, "unknown");
        }

        double[] days = [.. dates.Zip(dates.Skip(1), (from, to) => (to - from).TotalDays)];
        double usual = Median(days);
        bool everyDay = dates.Count(date => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday) > 0.2 * dates.Length;
        Sampling sampling = usual < 0.75 ? Intraday(dates, days, usual, everyDay) : Spaced(days, usual, everyDay);
        return stepsPerYear is { } given ? sampling with { Years = 1 / given } : sampling;
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(sorted.Length - 1) / 2];
    }

    private static Sampling Spaced(double[] days, double usual, bool everyDay)
    {
        bool daily = usual < 1.5;
        Sampling split = Split(days.Length, i => days[i] <= (everyDay ? 1.75 * usual : Math.Max(1.75 * usual, LongestBreak)));
        double mean = split.Starts.Average(i => days[i]);

        // A short run of trading days has its own share of weekends, which says nothing about the year.
        bool trading = daily && !everyDay && (CalendarDays / mean is > 238 and < 264 || days.Length < 60);
        string name = trading ? "trading days" : daily && everyDay ? "calendar days" : mean switch
        {
            > 6.5 and < 7.5 => "weeks",
            > 29 and < 32 => "months",
            > 88 and < 94 => "quarters",
            _ => FormattableString.Invariant($"steps of {mean:G3} days"),
        };
        return split with { Years = trading ? 1 / TradingDays : mean / CalendarDays, Name = name };
    }

    // The break between two sessions is one step, since prices move over it; a hole within a session is a gap.
    private static Sampling Intraday(DateTime[] dates, double[] days, double usual, bool everyDay)
    {
        double bar = days.Where(length => length <= 10 * usual).Average(), perDay = Median(dates.CountBy(date => date.Date).Select(day => (double)day.Value).Skip(dates[^1].Date > dates[0].Date.AddDays(1) ? 1 : 0));
        bool roundTheClock = perDay * bar > 0.9 || (dates[^1].Date > dates[0].Date && days.Max() <= 10 * usual);
        bool IsBreak(int i) => days[i] <= LongestBreak && dates[i + 1].Date > dates[i].Date && (!roundTheClock || (!everyDay && dates[i].DayOfWeek >= DayOfWeek.Friday));
        return Split(days.Length, i => days[i] <= 10 * usual || IsBreak(i)) with
        {
            Years = 1 / ((roundTheClock ? 1 / bar : perDay) * (everyDay || (roundTheClock && days.Max() < 1) ? CalendarDays : TradingDays)),
            Name = FormattableString.Invariant($"bars of {usual * 1440:G3} minutes"),
        };
    }

    private static Sampling Split(int count, Func<int, bool> isStep) => new([.. Enumerable.Range(0, count).Where(isStep)], [.. Enumerable.Range(0, count).Where(i => !isStep(i))], 1, "");
}
