using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>A CSV file with a number for each asset: a row for each, with or without headings, or one row under the assets' names.</summary>
internal sealed class AssetList
{
    private static readonly char[] Separators = ['\t', ';', '|', ','];
    private static readonly string[] NameHeadings = ["asset", "symbol", "ticker", "name", "instrument", "security"];

    private readonly List<TextRow> rows = [];
    private readonly char separator;

    /// <summary>Reads a seekable stream.</summary>
    public AssetList(Stream stream)
    {
        var source = new TextSource(stream, encodingName: null);
        foreach (char candidate in Separators)
        {
            separator = candidate;
            rows = ReadRows(source, separator);
            if (rows is [{ Cells.Length: > 1 }, ..])
            {
                break;
            }
        }
    }

    public bool IsEmpty => rows.Count == 0;

    public IEnumerable<string> Cells => rows.SelectMany(row => row.Cells);

    /// <summary>The number of each asset that the file names.</summary>
    /// <exception cref="InvalidProblemException">A name or a number is wrong; the message gives the line.</exception>
    public Dictionary<string, double> Read(Measure measure, IReadOnlyList<string> assets)
    {
        List<Entry> entries = [.. Entries(measure, assets).Where(entry => !measure.AllowsOtherAssets || assets.Contains(entry.Name))];
        DecimalMark mark = FindMark(entries);
        var values = new Dictionary<string, double>();
        foreach ((int line, string name, string number) in entries)
        {
            if (!assets.Contains(name))
            {
                throw Require.Invalid($"line {line}: '{Wording.Short(name)}' is not an asset of the model");
            }

            if (number.Contains('%') || NumberReader.Read(number, mark) is not { } value)
            {
                throw Require.Invalid($"line {line}: the {measure.Noun} of '{name}' must be a finite number, not '{Wording.Short(number)}'");
            }

            if (!values.TryAdd(name, value))
            {
                throw Require.Invalid($"line {line}: '{name}' is given twice");
            }
        }

        return values;
    }

    private static List<TextRow> ReadRows(TextSource source, char separator)
    {
        List<TextRow> rows = [];
        try
        {
            using SepReader reader = source.Rows(separator);
            foreach (SepReader.Row row in reader)
            {
                string[] cells = TextSource.Cells(row);
                bool isNote = cells[0].StartsWith('#') || cells[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
                if (!isNote && cells.Any(cell => cell.Length > 0))
                {
                    rows.Add(new(TextSource.LineOf(row), cells));
                }
            }
        }
        catch (NotSupportedException cause)
        {
            throw new InvalidProblemException("a row is too long, or a quotation mark is never closed", cause);
        }

        return rows;
    }

    private static int Column(string[] headings, string[] known) => known
        .Select(word => Array.FindIndex(headings, heading => heading.Equals(word, StringComparison.OrdinalIgnoreCase)))
        .FirstOrDefault(found => found >= 0, -1);

    private IEnumerable<Entry> Entries(Measure measure, IReadOnlyList<string> assets)
    {
        TextRow first = rows[0];
        if (rows.Find(row => row.Width > first.Width) is { } wide)
        {
            throw Require.Invalid(
                $"line {wide.Line} has {wide.Width} cells, but line {first.Line} has {first.Width}; quote a number that holds a comma");
        }

        bool hasNumbers = first.Cells.Any(cell => !assets.Contains(cell) && NumberReader.IsNumber(cell));
        if (rows is [_, var numbers] && !hasNumbers && first.Cells.Any(assets.Contains) && !assets.Contains(numbers[0]))
        {
            return first.Cells[..first.Width].Select((name, column) => new Entry(numbers.Line, name, numbers[column]));
        }

        bool hasHeadings = !hasNumbers && !assets.Contains(first[0]);
        int nameColumn = hasHeadings ? Math.Max(Column(first.Cells, NameHeadings), 0) : 0;
        int numberColumn = hasHeadings ? Column(first.Cells, measure.Headings) : -1;
        if (numberColumn < 0)
        {
            numberColumn = 1 - nameColumn;
            bool IsInHeading(string word) => first[numberColumn].Contains(word, StringComparison.OrdinalIgnoreCase);
            if (first.Width != 2 || (hasHeadings && measure.OtherMeasures.Any(IsInHeading)))
            {
                string heading = measure.Headings[0];
                throw Require.Invalid($"no column holds {heading}; head the assets' names 'asset' and their numbers '{heading}'");
            }
        }

        return rows.Skip(hasHeadings ? 1 : 0).Select(row => new Entry(row.Line, row[nameColumn], row[numberColumn]));
    }

    // A number that can be read only one way settles the mark. Failing that, commas between cells mean points in numbers.
    private DecimalMark FindMark(List<Entry> entries)
    {
        Entry? doubtful = null;
        foreach (Entry entry in entries)
        {
            double? byPoint = NumberReader.Read(entry.Number, DecimalMark.Point);
            double? byComma = NumberReader.Read(entry.Number, DecimalMark.Comma);
            if (byPoint.HasValue != byComma.HasValue)
            {
                return byPoint.HasValue ? DecimalMark.Point : DecimalMark.Comma;
            }

            doubtful ??= byPoint != byComma ? entry : null;
        }

        if (doubtful is not null && separator != ',')
        {
            throw Require.Invalid(
                $"line {doubtful.Line}: '{doubtful.Number}' could hold a decimal mark or a thousands separator; write it without separators");
        }

        return DecimalMark.Point;
    }

    private sealed record Entry(int Line, string Name, string Number);

    private sealed record TextRow(int Line, string[] Cells)
    {
        /// <summary>Without the empty cells that a spreadsheet leaves at the end.</summary>
        public int Width { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

        public string this[int column] => Cells.ElementAtOrDefault(column) ?? "";
    }
}
