using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// Reads the units held from a CSV file: a row for each asset, with or without headings, or one row under the assets' names.
/// An asset that is absent is not held.
/// </summary>
internal static class HoldingsFile
{
    private static readonly char[] Separators = ['\t', ';', '|', ','];
    private static readonly string[] NameHeadings = ["asset", "symbol", "ticker", "name", "instrument", "security"];
    private static readonly string[] UnitHeadings = ["units", "holdings", "holding", "held", "quantity", "qty", "position", "shares", "contracts"];

    /// <summary>Such a column holds numbers too, but they are not units.</summary>
    private static readonly string[] OtherMeasures = ["weight", "value", "price", "notional", "exposure", "%"];

    /// <exception cref="InvalidProblemException">A name or a number is wrong; the message gives the line.</exception>
    public static double[] Read(string path, IReadOnlyList<string> assets)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var bytes = new MemoryStream();
            file.CopyTo(bytes);
            bytes.Position = 0;
            (List<TextRow> rows, char separator) = ReadRows(new TextSource(bytes, encodingName: null));
            return InAssetOrder(Entries(rows, assets), assets, separator);
        }
        catch (InvalidProblemException cause)
        {
            throw new InvalidProblemException($"--holdings: {path}: {cause.Message}", cause);
        }
    }

    private static (List<TextRow> Rows, char Separator) ReadRows(TextSource source)
    {
        List<TextRow> rows = [];
        foreach (char separator in Separators)
        {
            rows = [];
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

            if (rows is [{ Cells.Length: > 1 }, ..])
            {
                return (rows, separator);
            }
        }

        return rows.Count > 0 ? (rows, ',') : throw Require.Invalid($"the file is empty; for a book that holds nothing, give the headings asset,units alone");
    }

    private static List<Entry> Entries(List<TextRow> rows, IReadOnlyList<string> assets)
    {
        string[] first = rows[0].Cells;
        if (rows.Find(row => row.Width > rows[0].Width) is { } wide)
        {
            throw Require.Invalid($"line {wide.Line} has {wide.Width} cells, but line {rows[0].Line} has {rows[0].Width}; quote a number that holds a comma");
        }

        bool hasNumbers = first.Any(cell => !assets.Contains(cell) && NumberReader.IsNumber(cell));
        if (rows is [var names, var units] && !hasNumbers && first.Any(assets.Contains) && !assets.Contains(units[0]))
        {
            return [.. first[..names.Width].Select((name, column) => new Entry(units.Line, name, units[column]))];
        }

        bool hasHeadings = !hasNumbers && !assets.Contains(first[0]);
        int nameColumn = hasHeadings ? Math.Max(Column(first, NameHeadings), 0) : 0;
        int unitColumn = hasHeadings ? Column(first, UnitHeadings) : -1;
        if (unitColumn < 0)
        {
            unitColumn = 1 - nameColumn;
            if (rows[0].Width != 2 || (hasHeadings && OtherMeasures.Any(word => first[unitColumn].Contains(word, StringComparison.OrdinalIgnoreCase))))
            {
                throw Require.Invalid($"no column holds units; head the assets' names 'asset' and their units 'units'");
            }
        }

        return [.. rows.Skip(hasHeadings ? 1 : 0).Select(row => new Entry(row.Line, row[nameColumn], row[unitColumn]))];
    }

    private static int Column(string[] headings, string[] known) =>
        known.Select(word => Array.FindIndex(headings, heading => heading.Equals(word, StringComparison.OrdinalIgnoreCase))).FirstOrDefault(found => found >= 0, -1);

    private static double[] InAssetOrder(List<Entry> entries, IReadOnlyList<string> assets, char separator)
    {
        DecimalMark mark = FindMark(entries, separator);
        var units = new Dictionary<string, double>();
        foreach ((int line, string name, string number) in entries)
        {
            if (!assets.Contains(name))
            {
                throw Require.Invalid($"line {line}: '{Wording.Short(name)}' is not an asset of the model");
            }

            double? held = number.Contains('%') ? null : NumberReader.Read(number, mark);
            if (!units.TryAdd(name, held ?? throw Require.Invalid($"line {line}: the holding of '{name}' must be a finite number, not '{Wording.Short(number)}'")))
            {
                throw Require.Invalid($"line {line}: '{name}' is given twice");
            }
        }

        return [.. assets.Select(name => units.GetValueOrDefault(name))];
    }

    // A number that can be read only one way settles the mark. Failing that, commas between cells mean points in numbers.
    private static DecimalMark FindMark(List<Entry> entries, char separator)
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

        return doubtful is null || separator == ','
            ? DecimalMark.Point
            : throw Require.Invalid($"line {doubtful.Line}: '{doubtful.Number}' could hold a decimal mark or a thousands separator; write it without separators");
    }

    private sealed record Entry(int Line, string Name, string Number);

    private sealed record TextRow(int Line, string[] Cells)
    {
        /// <summary>Without the empty cells that a spreadsheet leaves at the end.</summary>
        public int Width { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

        public string this[int column] => Cells.ElementAtOrDefault(column) ?? "";
    }
}
