namespace Semiclassical.Hpc.Policies;

/// <summary>Tables, labelled facts and paragraphs for a person to read, within 80 columns. No number is ever broken.</summary>
/// <param name="labelWidth">The column at which the value of a fact starts.</param>
internal sealed class TextReport(int labelWidth = 26)
{
    public const int Width = 80;

    private const string Indent = "  ";
    private const string Gap = "   ";

    // The columns that a table always keeps for its row names, and the most that it gives to any other cell.
    private const int NarrowestNames = 14;
    private const int WidestCell = 30;

    private readonly List<string> lines = [];

    /// <summary>
    /// The first column names the rows. A name that leaves the figures no room takes a line of its own, and columns that do not fit
    /// go on in another table. A table without rows is left out.
    /// </summary>
    public void Table(string[] headings, IEnumerable<string[]> rows)
    {
        static string Fitted(string cell, int column) => column == 0 ? Printable(cell) : TextWidth.Shorten(Printable(cell), WidestCell);
        string[][] cells = [.. rows.Prepend(headings).Select(row => row.Select(Fitted).ToArray())];
        if (cells.Length == 1)
        {
            return;
        }

        int[] widths = [.. headings.Select((_, column) => cells.Max(row => TextWidth.Of(row[column])))];
        int roomForFigures = Width - Indent.Length - Math.Min(widths[0], NarrowestNames);
        for (int first = 1, end; first < headings.Length; first = end)
        {
            end = first + 1;
            while (end < headings.Length && WidthOf(widths[first..(end + 1)]) <= roomForFigures)
            {
                end++;
            }

            AddColumns(cells, first..end, widths[first..end]);
        }
    }

    /// <summary>A label and its value; nothing if the value is null.</summary>
    public void Fact(string label, string? value)
    {
        foreach (string line in value is null ? [] : TextWidth.Wrap(Printable(value), Width - labelWidth))
        {
            lines.Add(label.PadRight(labelWidth) + line);
            label = "";
        }
    }

    /// <summary>The same for a label of any length, which takes a line of its own where it leaves the text no room.</summary>
    public void Entry(string label, string text)
    {
        bool standsAlone = text.Length == 0 || label.Length >= labelWidth;
        if (standsAlone)
        {
            lines.Add(label);
        }

        Fact(standsAlone ? "" : label, text.Length == 0 ? null : text);
    }

    public void Paragraph(string text) => lines.AddRange(TextWidth.Wrap(Printable(text), Width));

    /// <summary>An empty line, unless there is one already.</summary>
    public void Space()
    {
        if (lines is [.., not ""])
        {
            lines.Add("");
        }
    }

    /// <summary>The lines, with no line break after the last.</summary>
    public override string ToString() => string.Join(Environment.NewLine, lines).TrimEnd();

    // A name from a file must not move the cursor.
    private static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '\uFFFD' : letter));

    private static int WidthOf(int[] columns) => columns.Sum(width => Gap.Length + width);

    private static string Padding(string cell, int width) => new(' ', width - TextWidth.Of(cell));

    private void AddColumns(string[][] cells, Range columns, int[] widths)
    {
        int roomForNames = Width - Indent.Length - WidthOf(widths);
        int nameWidth = cells.Select(row => TextWidth.Of(row[0])).Where(width => width <= roomForNames).DefaultIfEmpty().Max();
        Space();
        AddRow(cells[0][0], nameWidth, cells[0][columns], widths);
        lines.Add(new('─', Math.Min(Indent.Length + nameWidth + WidthOf(widths) + Indent.Length, Width)));
        foreach (string[] row in cells[1..])
        {
            AddRow(row[0], nameWidth, row[columns], widths);
        }

        Space();
    }

    private void AddRow(string name, int nameWidth, string[] figures, int[] widths)
    {
        if (TextWidth.Of(name) > nameWidth)
        {
            lines.AddRange(TextWidth.Wrap(name, Width - Indent.Length).Select(part => Indent + part));
            name = "";
        }

        string aligned = string.Concat(figures.Zip(widths, (cell, width) => Gap + Padding(cell, width) + cell));
        lines.Add((Indent + name + Padding(name, nameWidth) + aligned).TrimEnd());
    }
}
