using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>The steps between neighbouring dates that count as one sampling interval, and that interval in years.</summary>
/// <param name="Starts">The index of each such step's first date.</param>
/// <param name="Gaps">The same for the steps left out as too long.</param>
internal sealed record Sampling(int[] Starts, int[] Gaps, double Years, string Name)
{
    /// <summary>A stock exchange's day, which is assumed of prices that show less than one.</summary>
    public const double UsualSessionHours = 6.5;

    private const double CalendarDays = 365.25;
    private const double TradingDays = 252;

    // A weekend with two holidays.
    private const double LongestBreak = 5.5;

    // A step is a gap beyond this many usual steps, or this many usual bars.
    private const double LongestStep = 1.75;
    private const double LongestBar = 10;

    /// <summary>The length of the trading day that had to be assumed, since the prices all fall within one.</summary>
    public double? AssumedSessionHours { get; private init; }

    /// <summary>For rising dates.</summary>
    public static Sampling Of(DateTime[] dates, double? stepsPerYear = null, double? sessionHours = null)
    {
        if (dates.Length < 2)
        {
            return new([], [], 1, "unknown");
        }

        double[] days = Sequences.DaysBetween(dates);
        double usual = Sequences.Median(days);
        bool everyDay = dates.Count(date => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday) > 0.2 * dates.Length;
        Sampling sampling = usual < 0.75 ? Intraday(dates, days, usual, everyDay, sessionHours) : Spaced(days, usual, everyDay);
        return stepsPerYear is { } given ? sampling with { Years = 1 / given, AssumedSessionHours = null } : sampling;
    }

    private static Sampling Spaced(double[] days, double usual, bool everyDay)
    {
        double longest = everyDay ? LongestStep * usual : Math.Max(LongestStep * usual, LongestBreak);
        Sampling split = Split(days.Length, i => days[i] <= longest);
        double mean = split.Starts.Average(i => days[i]);
        bool isDaily = usual < 1.5;

        // A short run of trading days has its own share of weekends, which says nothing about the year.
        if (isDaily && !everyDay && (CalendarDays / mean is > 238 and < 264 || days.Length < 60))
        {
            return split with { Years = 1 / TradingDays, Name = "trading days" };
        }

        string name = mean switch
        {
            _ when isDaily && everyDay => "calendar days",
            > 6.5 and < 7.5 => "weeks",
            > 29 and < 32 => "months",
            > 88 and < 94 => "quarters",
            _ => Invariant($"steps of {mean:G3} days"),
        };
        return split with { Years = mean / CalendarDays, Name = name };
    }

    // The break between two sessions is one step, since prices move over it; a hole within a session is a gap.
    private static Sampling Intraday(DateTime[] dates, double[] days, double usual, bool everyDay, double? sessionHours)
    {
        double bar = days.Where(length => length <= LongestBar * usual).Average();
        bool isOneDate = dates[^1].Date == dates[0].Date;
        int partialDays = dates[^1].Date > dates[0].Date.AddDays(1) ? 1 : 0;
        double rowsPerDay = Sequences.Median(dates.CountBy(date => date.Date).Skip(partialDays).Select(day => (double)day.Value));
        bool roundTheClock = rowsPerDay * bar > 0.9 || (!isOneDate && days.Max() <= LongestBar * usual);

        bool IsBreak(int i)
        {
            bool isWeekend = !everyDay && dates[i].DayOfWeek >= DayOfWeek.Friday;
            return days[i] <= LongestBreak && dates[i + 1].Date > dates[i].Date && (!roundTheClock || isWeekend);
        }

        double? assumedHours = isOneDate && !roundTheClock && sessionHours is null ? Math.Max(UsualSessionHours, 24 * rowsPerDay * bar) : null;
        double observedSteps = roundTheClock ? 1 / bar : rowsPerDay;
        double stepsPerDay = (sessionHours ?? assumedHours) / (24 * bar) ?? observedSteps;
        double daysPerYear = everyDay || (roundTheClock && days.Max() < 1) ? CalendarDays : TradingDays;
        return Split(days.Length, i => days[i] <= LongestBar * usual || IsBreak(i)) with
        {
            Years = 1 / (stepsPerDay * daysPerYear),
            Name = Invariant($"bars of {usual * 1440:G3} minutes"),
            AssumedSessionHours = assumedHours,
        };
    }

    private static Sampling Split(int count, Func<int, bool> isStep)
    {
        ILookup<bool, int> steps = Enumerable.Range(0, count).ToLookup(isStep);
        return new([.. steps[true]], [.. steps[false]], Years: 1, Name: "");
    }
}
