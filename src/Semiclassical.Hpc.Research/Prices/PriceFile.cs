using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>Reads a table of dated prices: a column an asset, or one asset's open, high, low and close.</summary>
internal static class PriceFile
{
    private static readonly string[] CloseColumns = ["adj close", "adj_close", "adjusted close", "close", "close/last", "price"];

    /// <summary>The series in a file, or only the wanted ones.</summary>
    public static List<PriceSeries> Read(string path, IReadOnlyCollection<string> wanted, DateOrder order = DateOrder.Auto)
    {
        try
        {
            return Read(File.ReadAllText(path), Path.GetFileNameWithoutExtension(path), wanted, order);
        }
        catch (Exception cause) when (cause is InvalidProblemException or InvalidDataException or NotSupportedException)
        {
            throw new InvalidProblemException($"{path}: {cause.Message}", cause);
        }
    }

    public static List<PriceSeries> Read(string text, string fileName, IReadOnlyCollection<string> wanted, DateOrder order)
    {
        char separator = ",;\t".MaxBy(mark => text.Split('\n', 21).Take(20).Count(line => DateColumn.IsDate(Clean(line.Split(mark)[0])) && line.Contains(mark)));
        List<(int Line, string[] Cells)> rows = Split(text, separator);

        // A row that merely looks dated counts, so that a mistyped first or last date is an error and not a title or footer.
        static bool LooksDated(string[] cells) => DateColumn.IsDate(cells[0]) || (cells.Length > 1 && cells[0].Length >= 6 && !cells[0].Any(char.IsLetter));
        int first = rows.FindIndex(row => LooksDated(row.Cells)), last = rows.FindLastIndex(row => LooksDated(row.Cells));
        if (first < 1)
        {
            throw new InvalidProblemException("expected a header row, then rows that start with a date such as 2024-01-31");
        }

        // Titles have fewer cells than the header, and extra header rows follow it.
        string[] header = rows.Take(first).MaxBy(row => row.Cells.Count(cell => cell.Length > 0)).Cells;
        rows = rows[first..(last + 1)];
        foreach ((int line, string[] cells) in rows)
        {
            if (!DateColumn.IsDate(cells[0]) || cells.Skip(header.Length).Any(cell => cell.Length > 0) || header.Skip(cells.Length).Any(cell => cell.Length > 0))
            {
                throw new InvalidProblemException($"line {line} must start with a date and have the header's {header.Length} columns");
            }
        }

        DateTime[] dates = DateColumn.Read([.. rows.Select(row => row.Cells[0])], order);
        int[] oldestFirst = [.. Enumerable.Range(0, dates.Length).OrderBy(i => dates[i])];
        foreach ((int earlier, int later) in oldestFirst.Zip(oldestFirst.Skip(1)).Where(pair => dates[pair.First] == dates[pair.Second]))
        {
            throw new InvalidProblemException($"lines {rows[earlier].Line} and {rows[later].Line} have the same date; give each asset its own column");
        }

        (int Index, string Name)[] columns = [.. Columns(header, fileName).Where(column => wanted.Count == 0 || wanted.Contains(column.Name))];
        var style = new NumberStyle(rows.SelectMany(row => columns.Select(column => row.Cells[column.Index])), separator);
        return [.. columns.Select(column =>
        {
            double[] values = [.. rows.Select(row => style.Read(row.Cells[column.Index])
                ?? throw new InvalidProblemException($"line {row.Line}: '{row.Cells[column.Index]}' is not a price of '{column.Name}'; choose columns with --assets"))];
            int[] present = [.. oldestFirst.Where(i => !double.IsNaN(values[i]))];
            return new PriceSeries(column.Name, [.. present.Select(i => dates[i])], [.. present.Select(i => values[i])]);
        })];
    }

    private static IEnumerable<(int Index, string Name)> Columns(string[] header, string fileName)
    {
        string[] names = [.. header.Select(name => name.ToLowerInvariant())];
        int[] closes = [.. CloseColumns.SelectMany(close => Enumerable.Range(1, names.Length - 1).Where(i => names[i] == close))];
        if (closes.Length > 0 && names.Skip(1).Count(name => name == names[closes[0]]) > 1)
        {
            throw new InvalidProblemException($"there are several '{header[closes[0]]}' columns; head each with its asset's name");
        }

        return closes.Length > 0 ? [(closes[0], fileName)] : header.Index().Skip(1).Where(column => column.Item.Length > 0);
    }

    private static List<(int Line, string[] Cells)> Split(string text, char separator)
    {
        using SepReader reader = Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).FromText(text);
        var rows = new List<(int, string[])>();
        foreach (SepReader.Row row in reader)
        {
            string[] cells = new string[row.ColCount];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = Clean(row[i].ToString());
            }

            if (cells.Any(cell => cell.Length > 0))
            {
                rows.Add((row.LineNumberFrom, cells));
            }
        }

        return rows;
    }

    private static string Clean(string cell) => cell.Trim().Trim('"').Trim();
}
