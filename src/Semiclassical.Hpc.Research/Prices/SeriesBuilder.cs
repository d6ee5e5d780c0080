using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Research;

/// <summary>One asset's prices in the order that a file gives them.</summary>
internal sealed class SeriesBuilder(string name)
{
    private readonly List<Entry> entries = [];

    public string Name => name;

    /// <summary>Whether the values only count the rows.</summary>
    public bool IsCounter => entries.Count >= 10 && entries.All(entry => double.IsInteger(entry.Price))
        && entries.Zip(entries.Skip(1), (from, to) => to.Price - from.Price).Distinct().Take(2).ToArray() is [1 or -1];

    public bool IsInOrder => entries.Zip(entries.Skip(1), (from, to) => to.Date.CompareTo(from.Date)).Where(way => way != 0).Distinct().Count() <= 1;

    public void Add(DateTimeOffset date, double price, int line) => entries.Add(new(date, price, line));

    /// <summary>Oldest first, with exact repeats dropped. One price a day keeps its local date, so that it joins with other files; finer prices go to UTC.</summary>
    /// <exception cref="RepeatedDateException">A date has two different prices.</exception>
    public PriceSeries Build()
    {
        Span<Entry> sorted = CollectionsMarshal.AsSpan(entries);
        sorted.Sort((a, b) => a.Date != b.Date ? a.Date.CompareTo(b.Date) : a.Line.CompareTo(b.Line));
        int count = 0;
        bool daily = true;
        foreach (Entry entry in sorted)
        {
            if (count == 0 || entry.Date != sorted[count - 1].Date)
            {
                daily &= count == 0 || entry.Date.Date > sorted[count - 1].Date.Date;
                sorted[count++] = entry;
            }
            else if (entry.Price != sorted[count - 1].Price)
            {
                throw new RepeatedDateException($"lines {sorted[count - 1].Line} and {entry.Line} have the same date but different prices of '{name}'");
            }
        }

        return new(name, [.. entries.Take(count).Select(entry => daily ? entry.Date.Date : entry.Date.UtcDateTime)], [.. entries.Take(count).Select(entry => entry.Price)]);
    }

    internal sealed class RepeatedDateException(string message) : ArgumentException(message);

    private readonly record struct Entry(DateTimeOffset Date, double Price, int Line);
}
