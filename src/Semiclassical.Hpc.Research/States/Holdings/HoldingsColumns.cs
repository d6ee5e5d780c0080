namespace Semiclassical.Hpc.Research;

/// <summary>Where a table keeps its positions and what it says of them. A column that it lacks is −1.</summary>
internal sealed class HoldingsColumns
{
    private readonly ListTable table;

    public HoldingsColumns(ListTable table, StateFileOptions options)
    {
        this.table = table;
        Size = options.HoldingsColumn is { } named ? table.Called(named) : FindSize(options.HoldingsIn);
        bool areLongs = Size >= 0 && Size == table.Find(ListHeadings.Longs);
        ShortSize = areLongs ? table.Find(ListHeadings.Shorts) : -1;
        Multiplier = table.Find(ListHeadings.Multipliers);
        Strike = table.Find(ListHeadings.Strikes);
        Price = table.Ranked(ListHeadings.PriceRank).Where(column => column != Size).FirstOrDefault(-1);
        Values = [.. table.Ranked(heading => ListHeadings.Rank(heading, ListHeadings.Values)).Where(column => column != Size)];
        Side = table.Find(ListHeadings.Sides) is >= 0 and var headed ? headed : FindSideByCells();
        Parts = [.. table.Columns.Where(column => column != table.NameColumn && ListHeadings.IsOfParts(table.Header[column]))];
    }

    public ListTable Table => table;

    /// <summary>How much is held.</summary>
    public int Size { get; }

    /// <summary>Where longs and shorts have a column each.</summary>
    public int ShortSize { get; }

    public int Multiplier { get; }

    /// <summary>A row with a strike is an option, though it bears the name of its underlying.</summary>
    public int Strike { get; }

    public int Price { get; }

    /// <summary>The positions' worth, perhaps in several currencies.</summary>
    public int[] Values { get; }

    /// <summary>It says whether a position is long or short.</summary>
    public int Side { get; }

    /// <summary>The accounts, books or tax lots that a position may be spread over.</summary>
    public int[] Parts { get; }

    public string SizeHeading => table.Header[Size];

    /// <summary>Whether every cell of <see cref="Side"/> must name one, as those under a heading such as Type need not.</summary>
    public bool IsSideHeaded => Is(Side, ListHeadings.Sides);

    /// <summary>1 for a word that means long, −1 for one that means short, and otherwise 0.</summary>
    public static int SignOf(string side) => side.ToLowerInvariant() switch
    {
        "long" or "l" or "buy" or "b" or "bought" or "bot" or "kauf" or "+" or "1" or "+1" => 1,
        "short" or "s" or "sh" or "sell" or "sold" or "sld" or "sell short" or "short sell" or "ss" or "verkauf" or "-1" => -1,
        _ => 0,
    };

    public bool SizeIs(string[] known) => Is(Size, known);

    private bool Is(int column, string[] known) => ListHeadings.Rank(table.Header[column], known) >= 0;

    private int FindSize(HoldingsMeasure measure)
    {
        int[] vague = [table.Find(ListHeadings.Positions), table.Find(ListHeadings.Amounts)];
        int units = table.Find(ListHeadings.Units);
        int contracts = table.Find(ListHeadings.Contracts);
        int longs = table.Find(ListHeadings.Shorts) >= 0 ? table.Find(ListHeadings.Longs) : -1;
        int[] candidates = measure switch
        {
            HoldingsMeasure.Money => [table.Find(ListHeadings.Values), .. vague, table.Find(ListHeadings.IsOfMoney)],
            HoldingsMeasure.Weights => [table.Find(ListHeadings.Weights), table.Find(ListHeadings.IsOfWeights), .. vague],
            HoldingsMeasure.Contracts => [contracts, units, longs, .. vague],
            _ => [units, contracts, longs, .. vague],
        };

        // A column headed Position may hold the side.
        bool HoldsSides(int column) => table.AssetRows.Any() && table.AssetRows.All(row => IsSideWord(row[column]));
        return candidates.Where(column => column >= 0 && !HoldsSides(column)).FirstOrDefault(table.OtherColumn);
    }

    private static bool IsSideWord(string cell) => SignOf(cell) != 0 && !NumberReader.IsNumber(cell);

    // A tax lot's holding period is also called short or long, and one letter means a side only if all its column's do.
    private int FindSideByCells()
    {
        bool MarksShorts(int column)
        {
            string[] cells = [.. table.AssetRows.Select(row => row[column])];
            string[] shorts = Array.FindAll(cells, cell => IsSideWord(cell) && SignOf(cell) < 0);
            return shorts.Length > 0 && (cells.All(IsSideWord) || shorts.Any(cell => cell.Length >= "sell".Length));
        }

        bool IsPeriod(int column) => Headings.Mentions(table.Header[column], "term", "period", "duration", "maturity", "gain", "tax");
        return table.Columns.FirstOrDefault(column => column != table.NameColumn && !IsPeriod(column) && MarksShorts(column), -1);
    }
}
