using System.Numerics;
using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>A file's first rows and some runs of later ones, with the separator and the column of dates that they show.</summary>
internal sealed class TableSample
{
    private const int FirstRows = 200;
    private const int RowsInRun = 64;
    private const int RowsSearchedForDates = 30;

    private readonly DateSearch dates;

    public TableSample(TextSource source)
    {
        dates = TextSource.Separators.Select(separator => FindDates(separator, ReadRows(source, separator, wholeFile: false))).MaxBy(found => found.Count)!;
        List<TextRow> rows = dates.Count > 0 ? ReadRows(source, Separator, wholeFile: true) : [];
        int first = rows.FindIndex(LooksDated);
        if (first < 0)
        {
            throw new InvalidProblemException(
                "expected a header row, then rows that each hold a date such as 2024-01-31 and prices, parted by commas, semicolons, tabs or bars");
        }

        Heads = rows[..first];
        Body = [.. rows.Skip(first).Where(LooksDated)];
    }

    public char Separator => dates.Separator;

    public int DateColumn => dates.Column;

    /// <summary>Whether the dates may be plain numbers, such as Unix times.</summary>
    public bool NumericDates => dates.AreNumeric;

    /// <summary>The titles and headers above the first dated row.</summary>
    public IReadOnlyList<TextRow> Heads { get; }

    public IReadOnlyList<TextRow> Body { get; }

    /// <summary>A column's cells, without the missing ones.</summary>
    public IEnumerable<string> Cells(int column) => Body.Select(row => row[column]).Where(cell => !NumberReader.IsMissing(cell));

    /// <summary>A row that merely looks dated counts, so that a mistyped first or last date is an error and not a title or footer.</summary>
    public bool LooksDated(TextRow row)
    {
        string cell = row[DateColumn];
        bool isMostlyDigits = cell.Count(char.IsDigit) >= 6 && cell.Count(char.IsLetter) <= 1;
        return row.Cells.Length > 1 && !row.IsComment && (isMostlyDigits || DateReader.IsDate(cell, NumericDates));
    }

    // Old rows often have one price in every field, so later ones are sampled too: a run after each power of two.
    private static List<TextRow> ReadRows(TextSource source, char separator, bool wholeFile)
    {
        var rows = new List<TextRow>();
        using SepReader reader = source.Rows(separator);
        for (uint index = 0; (wholeFile || rows.Count < FirstRows) && reader.MoveNext(); index++)
        {
            bool isSampled = rows.Count < FirstRows || index - (1u << BitOperations.Log2(index)) < RowsInRun;
            if (isSampled && TextSource.Copy(reader.Current) is { Width: > 0 } row)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    // The column with the most dates. Plain numbers count only under a heading that says so, or as a last resort.
    private static DateSearch FindDates(char separator, List<TextRow> rows)
    {
        TextRow[] last = [.. rows.Where(row => row.Cells.Length > 1).TakeLast(RowsSearchedForDates)];
        int width = last.Select(row => row.Cells.Length).DefaultIfEmpty().Max();
        var best = new DateSearch(separator, Column: -1, AreNumeric: false, Count: 0);
        for (int column = 0; column < width && best.Count < last.Length; column++)
        {
            bool isHeaded = rows.Any(row => Headings.IsDate(row[column]));
            int count = last.Count(row => DateReader.IsDate(row[column], isHeaded));
            best = count > best.Count ? new(separator, column, isHeaded, count) : best;
        }

        if (best.Count > 0)
        {
            return best;
        }

        int years = Enumerable.Range(0, width).FirstOrDefault(column => rows.Any(row => Headings.IsYear(row[column])), -1);
        return years < 0
            ? FindNumericDates(separator, last)
            : new(separator, years, AreNumeric: true, last.Count(row => DateReader.IsDate(row[years], numeric: true)));
    }

    // Numbers in the first column that read as dates, and only rise or only fall. Only a year may have a fraction.
    private static DateSearch FindNumericDates(char separator, TextRow[] rows)
    {
        var reader = new DateReader(DateOrder.DayFirst, numeric: true);
        static bool MayBeDate(string cell) => cell.All(char.IsDigit) || cell.IndexOf('.', StringComparison.Ordinal) == "yyyy".Length;
        DateTimeOffset[] times = [.. rows.Where(row => MayBeDate(row[0])).Select(row => reader.Read(row[0])).OfType<DateTimeOffset>()];
        return new(separator, Column: 0, AreNumeric: true, Count: Sequences.Directions(times) == 1 ? times.Length : 0);
    }

    private sealed record DateSearch(char Separator, int Column, bool AreNumeric, int Count);
}
