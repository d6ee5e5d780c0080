namespace Semiclassical.Hpc.Research;

/// <summary>Rows that each stand for an asset, under their headings. A column that it lacks is −1.</summary>
internal sealed class ListTable
{
    private readonly IReadOnlySet<string> assets;

    /// <param name="header">It has no cells if the rows have no headings.</param>
    public ListTable(TextRow header, TextRow[] rows, IReadOnlySet<string> assets, string? assetColumn)
    {
        this.assets = assets;
        Header = header;
        Rows = rows;
        Width = header.Width > 0 ? header.Width : Math.Max(rows[0].Width, 2);
        NameColumn = assetColumn is null ? FindNameColumn() : Called(assetColumn);
    }

    public TextRow Header { get; }

    public TextRow[] Rows { get; }

    public int Width { get; }

    public int NameColumn { get; }

    /// <summary>Whether a line of its own, such as an account's name, stands above the headings.</summary>
    public bool IsTitled { get; init; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Width);

    /// <summary>The rows that name an asset of the model.</summary>
    public IEnumerable<TextRow> AssetRows => Rows.Where(row => assets.Contains(row[NameColumn]));

    /// <summary>In a table of two columns, the one that holds no names.</summary>
    public int OtherColumn => Width == 2 && NameColumn >= 0 && Rows.Append(Header).Any(row => row.Width == 2) ? 1 - NameColumn : -1;

    /// <summary>The date that each row is of.</summary>
    public int DateColumn => Find(heading => Headings.Key(heading) is "date" or "asof" or "asofdate" or "reportdate");

    public bool IsOfTrades => Header.Cells.Any(ListHeadings.IsOfTrades);

    /// <summary>The column that the user means.</summary>
    public int Called(string name) => Columns.FirstOrDefault(column => Headings.IsCalled(name, Header[column], column), -1);

    /// <summary>The columns with any of some headings, the best first.</summary>
    public int[] Ranked(Func<string, int> rank) =>
        [.. Columns.Where(column => column != NameColumn && rank(Header[column]) >= 0).OrderBy(column => rank(Header[column]))];

    public int Find(string[] known) => Ranked(heading => ListHeadings.Rank(heading, known)).FirstOrDefault(-1);

    public int Find(Func<string, bool> fits) => Columns.FirstOrDefault(column => column != NameColumn && fits(Header[column]), -1);

    public string ListColumns() => Header.Width > 0 ? Wording.List(Header.Cells.Where(cell => cell.Length > 0)) : $"1 to {Width}";

    /// <summary>A cell too many is most often half of a number.</summary>
    public static void CheckWidth(TextRow row, TextRow first)
    {
        if (row.Width > Math.Max(first.Width, 2))
        {
            throw Require.Invalid(
                $"line {row.Line} has {row.Width} cells, but line {first.Line} has {first.Width}; quote a number that holds a comma");
        }
    }

    public void CheckWidths()
    {
        foreach (TextRow row in AssetRows)
        {
            CheckWidth(row, Header.Width > 0 ? Header : Rows[0]);
        }
    }

    // The column that names most of the model's assets, under the likeliest heading.
    private int FindNameColumn()
    {
        int Named(int column) => Rows.Count(row => assets.Contains(row[column]));
        int Rank(int column) => Headings.SymbolRank(Header[column]) is >= 0 and var rank ? rank : int.MaxValue;
        IEnumerable<int> candidates = Columns.Where(column => !ListHeadings.IsOfNumbers(Header[column]));
        return candidates.OrderByDescending(Named).ThenBy(Rank).FirstOrDefault(-1);
    }
}
