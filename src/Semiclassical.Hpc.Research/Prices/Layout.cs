using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>Where a file keeps its dates, symbols and prices, as its first rows show.</summary>
internal sealed partial class Layout
{
    private const int SampleRows = 200;

    public Layout(TextSource source, string fileName)
    {
        (Separator, List<(int Line, string[] Cells)> rows, DateColumn, NumericDates, _) = ",;\t|".Select(mark => Probe(source, mark)).MaxBy(probe => probe.Score);
        int first = rows.FindIndex(row => LooksDated(row.Cells));
        if (DateColumn < 0 || first < 1)
        {
            throw new InvalidProblemException("expected a header row, then rows that each hold a date such as 2024-01-31 and prices");
        }

        FirstLine = rows[first].Line;
        string[][] heads = [.. rows.Take(first).Select(row => row.Cells)], body = [.. rows.Skip(first).Select(row => row.Cells).Where(LooksDated)];

        // Titles have fewer cells than the header, and extra header rows follow it. The date's own heading may be blank.
        int Filled(string[] cells) => cells.Where((cell, i) => i != DateColumn && cell.Length > 0).Count();
        int Fit(string[] cells) => Headings.IsDate(At(cells, DateColumn)) ? 1 : 0;
        Header = heads.Where(cells => !cells[0].StartsWith('#')).DefaultIfEmpty(heads[^1]).MaxBy(cells => (2 * Math.Min(Filled(cells), body.Max(row => row.Length) - 1)) + Fit(cells))!;
        IEnumerable<string> Sample(int column) => body.Select(cells => At(cells, column)).Where(cell => !NumberReader.IsMissing(cell));

        TimeColumn = Sample(DateColumn + 1).Any() && Sample(DateColumn + 1).All(cell => TimeOfDay().IsMatch(cell)) ? DateColumn + 1 : -1;
        int[] others = [.. Enumerable.Range(0, Header.Length).Where(i => i != DateColumn && i != TimeColumn && Header[i].Length > 0)];
        int[] texts = [.. others.Where(i => Sample(i).Any() && !Sample(i).Any(NumberReader.IsNumber))];
        bool repeats = body.Select(cells => cells[DateColumn]).Distinct().Count() < body.Length && TimeColumn < 0;
        SymbolColumn = others.Where(i => Headings.SymbolRank(Header[i]) >= 0 && (texts.Contains(i) || Sample(i).Distinct().Count() <= body.Length / 2 || repeats) && Sample(i).All(cell => !cell.Contains('.') || !NumberReader.IsNumber(cell)))
            .OrderBy(i => Headings.SymbolRank(Header[i])).FirstOrDefault(-1);
        Columns = Choose([.. others.Except(texts).Where(i => i != SymbolColumn)], heads, fileName);
        SpareColumn = Columns.Length == 1 ? texts.FirstOrDefault(-1) : -1;
        Skipped = [.. texts.Where(i => i != SymbolColumn && Columns.All(column => Header[column.Index] == column.Name)).Select(i => Header[i])];
        if (Columns.Length == 0 || (SymbolColumn >= 0 && Columns.Length > 1))
        {
            throw new InvalidProblemException(Columns.Length == 0 ? "no column holds prices" : $"'{Header[SymbolColumn]}' names each row's asset, so one other column must be headed close or price");
        }
    }

    public char Separator { get; }

    public string[] Header { get; }

    /// <summary>The line of the first dated row.</summary>
    public int FirstLine { get; }

    public int DateColumn { get; }

    public bool NumericDates { get; }

    /// <summary>This and the next two are −1 if the file has no such column.</summary>
    public int TimeColumn { get; }

    public int SymbolColumn { get; }

    /// <summary>A column of text that may turn out to hold symbols, if dates repeat.</summary>
    public int SpareColumn { get; }

    public (int Index, string Name)[] Columns { get; }

    /// <summary>The headings of columns that stand where prices would, but hold text.</summary>
    public string[] Skipped { get; }

    /// <summary>A row that merely looks dated counts, so that a mistyped first or last date is an error and not a title or footer.</summary>
    public bool LooksDated(string[] cells) =>
        DateColumn >= 0 && cells.Length > 1 && At(cells, DateColumn) is var cell && !cells[0].StartsWith('#')
        && (DateReader.IsDate(cell, NumericDates) || (cell.Count(char.IsDigit) >= 6 && cell.Count(char.IsLetter) <= 1));

    private static string At(string[] cells, int column) => column < cells.Length ? cells[column] : "";

    // Reads the first rows with one separator, and finds the column with the most dates.
    private static (char, List<(int, string[])>, int, bool, int Score) Probe(TextSource source, char separator)
    {
        var rows = new List<(int Line, string[] Cells)>();
        using SepReader reader = source.Rows(separator);
        while (rows.Count < SampleRows && reader.MoveNext())
        {
            if (TextSource.Cells(reader.Current) is var cells && cells.Any(cell => cell.Length > 0))
            {
                rows.Add((reader.Current.LineNumberFrom, cells));
            }
        }

        string[][] last = [.. rows.Select(row => row.Cells).Where(cells => cells.Length > 1).TakeLast(30)];
        (int score, int best, bool numbers) = (0, -1, false);
        foreach (int column in Enumerable.Range(0, last.Select(cells => cells.Length).DefaultIfEmpty().Max()).Where(column => score < last.Length))
        {
            bool headed = rows.Any(row => Headings.IsDate(At(row.Cells, column)));
            int dates = last.Count(cells => DateReader.IsDate(At(cells, column), headed));
            (score, best, numbers) = dates > score ? (dates, column, headed) : (score, best, numbers);
        }

        return (separator, rows, best, numbers, score);
    }

    [GeneratedRegex(@"^\d{1,2}:\d{2}")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"^(.+?)[._ :]((adj[._ ]?)?[a-z]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex AssetAndField();

    // In a table of quotes, each asset's best close. Otherwise every column is an asset, even if a few are called Value or LOW.
    private (int, string)[] Choose(int[] numeric, string[][] heads, string fileName)
    {
        string[]? fields = heads.FirstOrDefault(cells => numeric.Any(i => Headings.CloseRank(At(cells, i)) >= 0)
            && (numeric.Length == 1 || SymbolColumn >= 0 || numeric.Count(i => Headings.IsField(At(cells, i))) > Math.Min(numeric.Length / 2, 3)));
        string[]? tickers = heads.FirstOrDefault(cells => cells != fields && cells.Length == fields?.Length
            && (Headings.SymbolRank(cells[0]) >= 0 || (cells[0].Length == 0 && numeric.Length > 1)) && numeric.All(i => cells[i].Length > 0));
        (int Index, string Asset, string Field)[] quotes = fields is not null
            ? [.. numeric.Select(i => (i, tickers?[i] ?? fileName, At(fields, i)))]
            : [.. numeric.Select(i => (i, Match: AssetAndField().Match(Header[i]))).Select(pair => (pair.i, pair.Match.Groups[1].Value, pair.Match.Groups[2].Value))];
        if (fields is null && !(quotes.All(quote => Headings.IsField(quote.Field)) && quotes.DistinctBy(quote => quote.Asset).Count() < quotes.Length))
        {
            return [.. numeric.Select(i => (i, Header[i]))];
        }

        return [.. quotes.Where(quote => Headings.CloseRank(quote.Field) >= 0).GroupBy(quote => quote.Asset).Select(asset =>
            asset.GroupBy(quote => Headings.CloseRank(quote.Field)).MinBy(rank => rank.Key)!.ToArray() is [var only]
                ? (only.Index, asset.Key)
                : throw new InvalidProblemException($"there are several '{asset.First().Field}' columns; head each with its asset's name"))];
    }
}
