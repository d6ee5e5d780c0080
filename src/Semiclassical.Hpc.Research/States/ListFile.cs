using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>A file of numbers by asset, cut into its tables. A broker's export may hold several, between titles and notes.</summary>
internal sealed class ListFile
{
    private const int RowsSampled = 200;

    private static readonly TextRow NoHeader = new(0, []);

    private readonly HashSet<string> assets;
    private readonly StateFileOptions options;
    private readonly char separator;
    private readonly TextRow[] rows;

    /// <summary>Reads a seekable stream.</summary>
    /// <param name="names">The assets that it may name, which help to find its tables.</param>
    public ListFile(Stream stream, IEnumerable<string> names, StateFileOptions options)
    {
        assets = [.. names];
        this.options = options;
        var source = new TextSource(stream, options.ForHistory);
        if (source.Workbook is { Rivals: [_, ..] sheets })
        {
            throw new InvalidProblemException($"the sheets {Wording.List(sheets)} all hold numbers; name one with --sheet");
        }

        // Where the words do not tell, a comma is the likeliest to stand within a cell.
        separator = TextSource.Separators.Reverse().MaxBy(candidate => Fitness(ReadRows(source, candidate, RowsSampled)));
        rows = ReadRows(source, separator, int.MaxValue);
    }

    /// <summary>Without comments and blank lines.</summary>
    public IReadOnlyList<TextRow> Rows => rows;

    public bool IsEmpty => rows.Length == 0;

    public List<ListTable> Tables()
    {
        int first = Array.FindIndex(rows, NamesAsset);
        if (first >= 0 && IsRowOfNames(first))
        {
            return [Transposed(rows[first], rows[first + 1])];
        }

        List<int> starts = [.. Enumerable.Range(0, rows.Length).Where(row => IsKnownHeader(rows[row]))];
        var tables = new List<ListTable>();
        if (starts.Count == 0 || (first >= 0 && first < starts[0] && rows[first].Cells.Any(IsNumber)))
        {
            tables.Add(UnderUnknownHeadings(rows[..starts.FirstOrDefault(rows.Length)]));
        }

        foreach ((int start, int end) in starts.Zip(starts.Skip(1).Append(rows.Length)))
        {
            bool isTitled = start > 0 && rows[start - 1].Width == 1;
            tables.Add(new(rows[start], rows[(start + 1)..end], assets, options.AssetColumn) { IsTitled = isTitled });
        }

        return options.AssetColumn is { } named && tables.All(table => table.NameColumn < 0)
            ? throw new InvalidProblemException($"--asset-column '{named}' is none of the columns: {tables[0].ListColumns()}")
            : tables;
    }

    /// <summary>The decimal mark of some cells. As in a price file, any other number that can be read only one way settles it.</summary>
    /// <exception cref="InvalidProblemException">Nothing settles it, and it matters.</exception>
    public DecimalMark MarkOf(IEnumerable<string> cells, IEnumerable<TextRow> neighbours, List<string> warnings)
    {
        if (options.DecimalMark != DecimalMark.Auto)
        {
            return options.DecimalMark;
        }

        var readings = new Readings(DateOrder.Auto, DecimalMark.Point, numericDates: false);
        string? doubtful = null;
        foreach ((string cell, bool isWanted) in cells.Select(cell => (cell, true)).Concat(neighbours.SelectMany(NumbersOf)))
        {
            readings.Number(cell);
            if (readings.NumberDoubt.IsSettled || readings.NumberDoubt.IsWrong)
            {
                return readings.NumberDoubt.IsWrong ? DecimalMark.Comma : DecimalMark.Point;
            }

            doubtful = isWanted ? readings.NumberDoubt.Example : doubtful;
        }

        if (doubtful is not null && separator != ',')
        {
            throw new InvalidProblemException(Readings.DescribeDoubtfulMark(doubtful));
        }

        if (doubtful is not null && doubtful.Contains(','))
        {
            warnings.Add($"the comma in '{doubtful}' is taken to separate thousands; if it marks decimals, use --decimal comma");
        }

        return DecimalMark.Point;
    }

    private static TextRow[] ReadRows(TextSource source, char separator, int most)
    {
        var rows = new List<TextRow>();
        try
        {
            using SepReader reader = source.Rows(separator);
            while (rows.Count < most && reader.MoveNext())
            {
                TextRow row = TextSource.Copy(reader.Current);
                if (row.Width > 0 && !row.IsComment && !row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
                {
                    rows.Add(row);
                }
            }
        }
        catch (NotSupportedException cause)
        {
            throw new InvalidProblemException(TextSource.EndlessRow, cause);
        }

        return [.. rows];
    }

    private IEnumerable<(string Cell, bool IsWanted)> NumbersOf(TextRow row) => row.Cells.Where(IsNumber).Select(cell => (cell, false));

    // The right separator leaves whole names and headings in rows of several cells.
    private (int Words, int Rows) Fitness(TextRow[] sample)
    {
        TextRow[] parted = Array.FindAll(sample, row => row.Cells.Length > 1);
        return (parted.Sum(row => row.Cells.Count(assets.Contains)) + parted.Count(IsKnownHeader), parted.Length);
    }

    private bool NamesAsset(TextRow row) => row.Cells.Any(assets.Contains);

    private bool IsNumber(string cell) => !assets.Contains(cell) && NumberReader.IsNumber(cell);

    private bool IsAllWords(TextRow row) => row.Width > 1 && !NamesAsset(row) && !row.Cells.Any(IsNumber);

    // Interactive Brokers marks each of a statement's headers as one, in its second cell.
    private bool IsKnownHeader(TextRow row)
    {
        bool IsNamed(string cell) =>
            cell.Equals(options.HoldingsColumn, StringComparison.OrdinalIgnoreCase)
            || cell.Equals(options.PriceColumn, StringComparison.OrdinalIgnoreCase);

        // "Long" may as well be a position's side.
        bool IsKnown(string cell) => ListHeadings.IsOfNumbers(cell) && ListHeadings.Rank(cell, ListHeadings.Longs) < 0;
        bool IsSymbol(string cell) => Headings.Key(cell) is "symbol" or "ticker";
        return IsAllWords(row) && (row[1] == "Header" || row.Cells.Any(cell => IsKnown(cell) || IsSymbol(cell) || IsNamed(cell)));
    }

    // The assets' names stand side by side, over the file's last row.
    private bool IsRowOfNames(int row) =>
        row == rows.Length - 2 && !rows[row].Cells.Any(IsNumber) && !NamesAsset(rows[^1]) && !rows[..row].Any(IsKnownHeader);

    private ListTable Transposed(TextRow names, TextRow numbers)
    {
        ListTable.CheckWidth(numbers, names);
        IEnumerable<int> columns = Enumerable.Range(0, names.Width)
            .Where(column => assets.Contains(names[column]) || !(names[column].Length == 0 || Headings.IsDate(names[column])));
        TextRow[] pairs = [.. columns.Select(column => new TextRow(numbers.Line, [names[column], numbers[column]]))];
        return new(NoHeader, pairs, assets, assetColumn: "1");
    }

    // The header, if there is one, is the last row of words above the first asset or number.
    private ListTable UnderUnknownHeadings(TextRow[] part)
    {
        int first = Array.FindIndex(part, row => NamesAsset(row) || (row.Width > 1 && row.Cells.Any(IsNumber)));
        int end = first < 0 ? part.Length : first;
        return Array.FindLast(part[..end], IsAllWords) is { } header
            ? new(header, part[end..], assets, options.AssetColumn)
            : new(NoHeader, first < 0 ? part : part[first..], assets, options.AssetColumn);
    }
}
