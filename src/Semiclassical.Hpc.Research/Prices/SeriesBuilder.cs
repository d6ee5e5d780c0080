namespace Semiclassical.Hpc.Research;

/// <summary>One asset's prices in the order that a file gives them.</summary>
internal sealed class SeriesBuilder(string name, string? quoteField)
{
    private const int ShortestCounter = 10;

    private readonly List<Entry> entries = [];
    private readonly List<Dividend> dividends = [];

    public string Name => name;

    public string RowsAreCalled { get; init; } = "lines";

    private string RemedyForRepeats { get; init; } = "keep the last with --repeats last, or the last of each interval with --resample 1min";

    /// <summary>Whether the values only count the rows.</summary>
    public bool IsCounter => entries.Count >= ShortestCounter && entries.All(entry => double.IsInteger(entry.Price))
        && entries.Zip(entries.Skip(1), (from, to) => to.Price - from.Price).Distinct().Take(2).ToArray() is [1 or -1];

    public bool IsInOrder =>
        entries.Zip(entries.Skip(1), (from, to) => to.Date.CompareTo(from.Date)).Where(way => way != 0).Distinct().Count() <= 1;

    /// <summary>The days on which the clocks went back and an hour was written twice, once the series is built.</summary>
    public IReadOnlyList<DateTime> ClockChanges { get; private set; } = [];

    public static SeriesBuilder ForSignal(string name) => new(name, quoteField: null)
    {
        RemedyForRepeats = "a signal has one value at a time, so give each asset's its own column, or keep the last with --repeats last",
    };

    public static string DescribeClockChanges(IEnumerable<DateTime> days) =>
        $"an hour repeats on {Wording.List(days)}, as when the clocks go back from daylight saving; its later prices are kept";

    public void Add(DateTimeOffset date, double price, int line) => entries.Add(new(date, price, line));

    public void AddDividend(DateTimeOffset date, double amount) => dividends.Add(new(date.Date, amount));

    /// <summary>
    /// Oldest first, and one price a time. One price a day keeps its local date, so that it joins with other files; finer prices go to
    /// UTC.
    /// </summary>
    /// <exception cref="RepeatedDateException">A time has two different prices, and neither the rule nor a change of the clocks
    /// explains it.</exception>
    public PriceSeries Build(RepeatRule rule)
    {
        var kept = new List<Entry>(entries.Count);
        var clashes = new List<Clash>();
        foreach (Entry entry in OldestFirst())
        {
            if (kept.Count == 0 || entry.Date != kept[^1].Date)
            {
                kept.Add(entry);
            }
            else if (entry.Price != kept[^1].Price)
            {
                clashes.Add(new(kept[^1], entry));
                kept[^1] = entry;
            }
        }

        bool isDaily = kept.Zip(kept.Skip(1)).All(pair => pair.Second.Date.Date > pair.First.Date.Date);
        if (rule == RepeatRule.Refuse)
        {
            ClockChanges = [.. clashes.GroupBy(clash => clash.Time.Date).Select(day => ExplainByClocks([.. day], isDaily))];
        }

        DateTime[] dates = [.. kept.Select(entry => isDaily ? entry.Date.Date : entry.Date.UtcDateTime)];
        return new(name, dates, [.. kept.Select(entry => entry.Price)]) { Dividends = [.. dividends.Distinct()], Field = quoteField };
    }

    // Of rows with one time, the later in the file is the newer, unless the whole file runs backward.
    private Entry[] OldestFirst()
    {
        int direction = entries.Count > 1 && entries[0].Date > entries[^1].Date ? -1 : 1;
        Entry[] sorted = [.. entries];
        Array.Sort(sorted, (a, b) => a.Date != b.Date ? a.Date.CompareTo(b.Date) : direction * a.Line.CompareTo(b.Line));
        return sorted;
    }

    // Clocks go back by an hour, in the night, on a Sunday of either hemisphere's autumn.
    private DateTime ExplainByClocks(Clash[] day, bool isDaily)
    {
        DateTime first = day[0].Time;
        bool isClockNight = first.DayOfWeek == DayOfWeek.Sunday && first.Month is 3 or 4 or 9 or 10 or 11 && first.Hour < 4;
        bool isOneHourTwice = day[^1].Time - first <= TimeSpan.FromHours(1) && day.DistinctBy(clash => clash.Time).Count() == day.Length;
        if (!isDaily && isClockNight && isOneHourTwice)
        {
            return first.Date;
        }

        throw new RepeatedDateException(
            $"{RowsAreCalled} {day[0].Older.Line} and {day[0].Newer.Line} have the same date but different prices of '{name}'; "
            + RemedyForRepeats);
    }

    internal sealed class RepeatedDateException(string message) : ArgumentException(message);

    private readonly record struct Entry(DateTimeOffset Date, double Price, int Line);

    private readonly record struct Clash(Entry Older, Entry Newer)
    {
        public DateTime Time => Newer.Date.DateTime;
    }
}
