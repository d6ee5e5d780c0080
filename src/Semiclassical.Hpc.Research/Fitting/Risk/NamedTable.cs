using System.Text.Json;

namespace Semiclassical.Hpc.Research;

/// <summary>Numbers by the names of their row and column, as in a vendor's risk files.</summary>
/// <param name="source">The file or option that it came from, for messages.</param>
/// <param name="isSparse">Whether it came as a list of entries, which may leave out zeros.</param>
internal sealed class NamedTable(string source, bool isSparse)
{
    private const string LoneHeading = "value";

    private readonly OrderedDictionary<string, Dictionary<int, double>> rows = [];
    private readonly OrderedDictionary<string, int> columns = [];

    public string Source => source;

    public bool IsSparse => isSparse;

    public IReadOnlyList<string> Rows => rows.Keys;

    public IReadOnlyList<string> Columns => columns.Keys;

    /// <summary>Null where there is no number.</summary>
    public double? this[string row, string column] =>
        rows.TryGetValue(row, out var cells) && columns.TryGetValue(column, out int place) && cells.TryGetValue(place, out double value)
            ? value
            : null;

    /// <summary>Reads a table under headings; or rows of two names and a number; or rows of one name and a number.</summary>
    public static NamedTable Load(string path)
    {
        using var bytes = new MemoryStream(File.ReadAllBytes(path));
        var file = new ListFile(bytes, names: [], new());
        IReadOnlyList<TextRow> lines = file.Rows;
        if (lines.Count == 0 || lines[0].Cells.Length < 2)
        {
            throw Require.Invalid($"{path}: each row must have a name, and then its numbers");
        }

        DecimalMark mark = file.MarkOf(lines.SelectMany(line => line.Cells.Skip(1)).Where(NumberReader.IsNumber), neighbours: [], warnings: []);
        bool isList = lines[0].Cells.Length == 3 && lines is [_, _, ..] && lines.Skip(1).All(line => line.Cells is [_, var name, _] && IsName(name));
        bool hasHeadings = IsName(lines[0].Cells[^1]) || (!isList && lines[0].Cells.Length > 2) || lines[0].Cells[0].Length == 0;
        string[] headings = hasHeadings ? lines[0].Cells : [.. lines[0].Cells.Select(_ => LoneHeading)];

        var table = new NamedTable(path, isList);
        foreach ((int number, string[] cells) in lines.Skip(hasHeadings ? 1 : 0))
        {
            if (cells[0].Length == 0 || cells.Skip(headings.Length).Any(cell => cell.Length > 0))
            {
                throw Require.Invalid($"{path}: line {number} must start with a name, and have at most {headings.Length} cells");
            }

            for (int place = isList ? 2 : 1; place < headings.Length; place++)
            {
                string column = isList ? cells[1] : headings[place];
                string cell = cells.ElementAtOrDefault(place) ?? "";
                if (column.Length > 0 || cell.Length > 0)
                {
                    table.Add(cells[0], column, Number(cell, mark, $"{path}: line {number}, under '{column}'"));
                }
            }
        }

        return table.Rows.Count > 0 ? table : throw Require.Invalid($"{path} has headings, but no rows");
    }

    /// <summary>From an object of rows by name. Each is one number, or an object of numbers by column that may leave out zeros.</summary>
    public static NamedTable Of(Field given)
    {
        var table = new NamedTable(given.Path, isSparse: true);
        foreach ((string row, Field cells) in given.ByName(assets: null))
        {
            foreach ((string column, Field cell) in cells.Value.ValueKind == JsonValueKind.Object ? cells.ByName(assets: null) : [(LoneHeading, cells)])
            {
                table.Add(row, column, cell.Number());
            }
        }

        return table.Rows.Count > 0 ? table : throw Require.Invalid($"{given.Path} has no rows");
    }

    /// <summary>The number of each row that has one.</summary>
    /// <exception cref="InvalidProblemException">There are several columns.</exception>
    public Dictionary<string, double> OnlyColumn() => columns.Count == 1
        ? rows.Where(row => row.Value.Count > 0).ToDictionary(row => row.Key, row => row.Value[0])
        : throw Require.Invalid($"{source} must have one number for each asset, but has the columns {Wording.List(Columns)}");

    // With no value it adds only the names.
    private void Add(string row, string column, double? value)
    {
        columns.TryAdd(column, columns.Count);
        if (!rows.TryGetValue(row, out Dictionary<int, double>? cells))
        {
            rows[row] = cells = [];
        }

        if (value is { } number && !cells.TryAdd(columns[column], number))
        {
            throw Require.Invalid($"{source}: '{row}' has two numbers under '{column}'");
        }
    }

    private static bool IsName(string cell) => !NumberReader.IsMissing(cell) && !NumberReader.IsNumber(cell);

    private static double? Number(string cell, DecimalMark mark, string where)
    {
        if (NumberReader.IsMissing(cell))
        {
            return null;
        }

        double value = NumberReader.Read(cell, mark) ?? throw Require.Invalid($"{where}: '{Wording.Short(cell)}' is not a number");
        return cell.EndsWith('%') ? value / 100 : value;
    }
}
