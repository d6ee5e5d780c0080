namespace Semiclassical.Hpc.Research;

/// <summary>One row of a table of holdings, with its numbers read.</summary>
internal sealed class Position(TextRow row, HoldingsColumns columns, DecimalMark mark)
{
    private static readonly string[] Totals = ["total", "totals", "subtotal", "sum", "summe", "gesamt", "totaal", "totale", "итого", "合计", "合計"];

    public int Line => row.Line;

    public HoldingsColumns Columns => columns;

    public string Name => Number(columns.Strike) is not (null or 0) ? $"{row[columns.Table.NameColumn]} option" : row[columns.Table.NameColumn];

    /// <summary>How much is held, as the file writes it.</summary>
    public string SizeText => row[columns.Size];

    /// <summary>Whether the row holds nothing, as a note or a line of cash does.</summary>
    public bool IsBlank => IsNothing(row[columns.Size]) && IsNothing(row[columns.ShortSize]);

    public double? Multiplier => Number(columns.Multiplier) is > 0 and var multiplier ? multiplier : null;

    public double? Price => Number(columns.Price) is not (null or 0) and var price ? price : null;

    /// <summary>What the file says that it is worth, with each column's heading.</summary>
    public (string Heading, double Value)[] Values =>
        [.. from column in columns.Values let value = Number(column) ?? 0 where value != 0 select (columns.Table.Header[column], value)];

    /// <summary>The account, book or tax lot.</summary>
    public string Part => string.Join('\0', columns.Parts.Select(column => row[column]));

    /// <summary>The date that the row is of, if the table says.</summary>
    public string AsOf => row[columns.Table.DateColumn];

    /// <summary>Whether the row sums the tax lots that follow it.</summary>
    public bool IsSummary => row.Cells.Contains("Summary", StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the row sums one asset over the accounts.</summary>
    public bool IsSubtotal => columns.Parts.Any(column => IsTotalLabel(row[column]));

    /// <summary>Whether a row that names no asset of the model is a total or cash.</summary>
    public bool IsTotalOrCash => (Name.Length == 0 ? row.Cells : [Name]).Any(label => IsTotalLabel(label) || IsCashLabel(label));

    /// <summary>Whether the row names a side, which settles its sign.</summary>
    public bool HasSide => HoldingsColumns.SignOf(row[columns.Side]) != 0;

    /// <summary>How much is held, and negative if it is short.</summary>
    /// <exception cref="InvalidProblemException">It is no number, or its side is unclear.</exception>
    public double Size()
    {
        double size = columns.ShortSize < 0 ? Required(columns.Size) : OrNothing(columns.Size) - Math.Abs(OrNothing(columns.ShortSize));
        string side = row[columns.Side];
        int sign = HoldingsColumns.SignOf(side);
        if (size > 0 && sign == 0 && columns.IsSideHeaded)
        {
            throw Require.Invalid($"line {Line}: the side of '{Name}' must be long or short, not '{Wording.Short(side)}'");
        }

        if (size < 0 && sign > 0)
        {
            throw Require.Invalid($"line {Line}: '{Name}' is marked '{side}', but its holding is negative");
        }

        return sign < 0 ? -Math.Abs(size) : size;
    }

    private static bool IsNothing(string cell) => !cell.Any(letter => char.IsDigit(letter) && letter != '0');

    // A fund may have Total in its name, so a label is short.
    private static bool IsTotalLabel(string cell) => Words(cell) is { Length: <= 2 } words && words.Any(Totals.Contains);

    private static string[] Words(string cell) =>
        cell.ToLowerInvariant().Split([' ', ':', '(', ')', '_', '-', '$'], StringSplitOptions.RemoveEmptyEntries);

    // A share may be called CASH, but has a price. Fidelity marks the fund that holds its cash with two stars.
    private bool IsCashLabel(string cell) =>
        Currencies.IsCode(cell)
        || (Price is null or 1 && Words(cell) is ["cash", ..] or [_, "cash"])
        || (Price is 1 && cell.EndsWith("**", StringComparison.Ordinal));

    private double? Number(int column) => NumberReader.Read(row[column], mark);

    private double OrNothing(int column) => NumberReader.IsMissing(row[column]) ? 0 : Required(column);

    private double Required(int column) =>
        Number(column) ?? throw Require.Invalid($"line {Line}: the holding of '{Name}' must be a finite number, not '{Wording.Short(row[column])}'");
}
