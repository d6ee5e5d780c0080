namespace Semiclassical.Hpc.Research;

/// <summary>One asset's prices in the order that a file gives them.</summary>
internal sealed class SeriesBuilder(string name, string? quoteField)
{
    private const int ShortestCounter = 10;

    private readonly List<Entry> entries = [];
    private readonly List<Dividend> dividends = [];
    private readonly List<(DateTimeOffset Date, double Factor)> splitCells = [];
    private readonly List<string> currencies = [];

    public string Name => name;

    public ContractPrices Contracts { get; } = new();

    /// <summary>Whether any price was marked as the mean of a bid and an ask.</summary>
    public bool HasMidpoints { get; set; }

    public string RowsAreCalled { get; init; } = "lines";

    private string RemedyForRepeats { get; init; } = "keep the last with --repeats last, or the last of each interval with --resample 1min";

    /// <summary>Whether the values only count the rows.</summary>
    public bool IsCounter => entries.Count >= ShortestCounter && entries.All(entry => double.IsInteger(entry.Price))
        && entries.Zip(entries.Skip(1), (from, to) => to.Price - from.Price).Distinct().Take(2).ToArray() is [1 or -1];

    public bool IsInOrder => Sequences.Directions(entries.Select(entry => entry.Date)) <= 1;

    /// <summary>The days on which the clocks went back and an hour was written twice, once the series is built.</summary>
    public IReadOnlyList<DateTime> ClockChanges { get; private set; } = [];

    public static SeriesBuilder ForSignal(string name) => new(name, quoteField: null)
    {
        RemedyForRepeats = "a signal has one value at a time, so give each asset's its own column, or keep the last with --repeats last",
    };

    public static string DescribeClockChanges(IEnumerable<DateTime> days) =>
        $"an hour repeats on {Wording.List(days)}, as when the clocks go back from daylight saving; its later prices are kept";

    public void Add(DateTimeOffset date, double price, int line, double volume = double.NaN, string? contract = null)
    {
        entries.Add(new(date, price, line, volume, contract));
        if (contract is not null)
        {
            Contracts.Add(contract, date, price);
        }
    }

    public void AddSplit(DateTimeOffset date, double factor) => splitCells.Add((date, factor));

    public void AddCurrency(string? currency)
    {
        if (currency is not null && !currencies.Contains(currency))
        {
            currencies.Add(currency);
        }
    }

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
        foreach (Entry entry in OfFrontContract(OldestFirst()))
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

        DateTime Dated(DateTimeOffset date) => isDaily ? date.Date : date.UtcDateTime;
        PriceSeries Column(List<Entry> rows, Func<Entry, double> value) => new(name, [.. rows.Select(row => Dated(row.Date))], [.. rows.Select(value)]);
        List<Entry> withVolumes = kept.FindAll(entry => entry.Volume >= 0);
        return Column(kept, entry => entry.Price) with
        {
            Field = quoteField,
            Dividends = [.. dividends.Distinct()],
            Splits = SplitEvidence.InColumn(splitCells.Select(cell => new Adjustment(Dated(cell.Date), cell.Factor))),
            Rolls = [.. RollsIn(kept, Dated)],
            Volumes = withVolumes.Count > 0 ? Column(withVolumes, entry => entry.Volume) : null,
            Currencies = [.. currencies],
        };
    }

    // Of several contracts' rows at one time, those of the first to end.
    private IEnumerable<Entry> OfFrontContract(Entry[] sorted)
    {
        IEnumerable<Entry> Front(IEnumerable<Entry> rows)
        {
            string? front = Contracts.Front(rows.Select(row => row.Contract));
            return rows.Where(row => row.Contract == front);
        }

        return Contracts.IsEmpty ? sorted : sorted.GroupBy(entry => entry.Date).SelectMany(Front);
    }

    // A row that names no contract goes on with the one before.
    private IEnumerable<Roll> RollsIn(List<Entry> kept, Func<DateTimeOffset, DateTime> dated)
    {
        string? held = null;
        foreach ((int row, Entry entry) in kept.Index())
        {
            if (held is not null && entry.Contract is { } next && next != held)
            {
                double? ratio = Contracts.Ratio(held, next, kept[row - 1].Date, entry.Date);
                yield return new(new(dated(entry.Date), ratio ?? kept[row - 1].Price / entry.Price), IsMeasured: ratio is not null);
            }

            held = entry.Contract ?? held;
        }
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

    private readonly record struct Entry(DateTimeOffset Date, double Price, int Line, double Volume, string? Contract);

    private readonly record struct Clash(Entry Older, Entry Newer)
    {
        public DateTime Time => Newer.Date.DateTime;
    }
}
