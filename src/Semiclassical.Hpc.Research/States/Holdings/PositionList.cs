namespace Semiclassical.Hpc.Research;

/// <summary>Picks out of a file the rows that are positions in the model's assets, and accounts for every other row.</summary>
internal static class PositionList
{
    /// <summary>An asset may have several, which add up.</summary>
    /// <exception cref="InvalidProblemException">No column holds the holdings, or a row is in doubt; the message gives its line.</exception>
    public static Position[] Read(ListFile file, MarketModel model, StateFileOptions options, List<string> warnings)
    {
        HashSet<string> assets = [.. model.AssetNames];
        List<ListTable> tables = file.Tables();
        Position[] rows = [.. OfHoldings(tables, options).SelectMany(columns => RowsOf(file, columns, warnings))];
        PassOver([.. rows.Where(row => !assets.Contains(row.Name) && !row.IsBlank && !row.IsTotalOrCash)], rows, model, options, warnings);

        Position[][] byAsset = [.. rows.Where(row => assets.Contains(row.Name)).GroupBy(row => row.Name, (_, parts) => PartsThatAddUp([.. parts]))];
        if (byAsset.Where(parts => parts.Length > 1).Select(parts => parts[0].Name).ToArray() is [_, ..] spread)
        {
            warnings.Add($"the holdings of {Wording.List(spread)} are summed over several accounts or lots");
        }

        IEnumerable<string> mentioned =
            tables.Where(table => !table.IsOfTrades).SelectMany(table => table.AssetRows, (table, row) => row[table.NameColumn]);
        if (mentioned.Except(rows.Select(row => row.Name)).ToArray() is [_, ..] unread)
        {
            warnings.Add($"only tables with no column of holdings name {Wording.List(unread)}, so none is taken to be held");
        }

        return [.. byAsset.SelectMany(parts => parts)];
    }

    // A statement lists trades and results by asset too. Those count only if it has nothing else.
    private static HoldingsColumns[] OfHoldings(List<ListTable> tables, StateFileOptions options)
    {
        HoldingsColumns[] all = [.. tables.Select(table => new HoldingsColumns(table, options))];
        bool NamesAssets(HoldingsColumns columns) =>
            columns.Table.AssetRows.Any() || Headings.SymbolRank(columns.Table.Header[columns.Table.NameColumn]) >= 0;

        HoldingsColumns[] candidates = all.Any(NamesAssets) ? Array.FindAll(all, NamesAssets) : all;
        HoldingsColumns[] others = Array.FindAll(candidates, columns => !columns.Table.IsOfTrades);
        candidates = others.Length > 0 ? others : candidates;
        HoldingsColumns[] sized = Array.FindAll(candidates, columns => columns.Size >= 0 && columns.Table.NameColumn >= 0);
        if (sized.Length > 0)
        {
            return sized;
        }

        ListTable likeliest = candidates.MaxBy(columns => columns.Table.AssetRows.Count())!.Table;
        throw new InvalidProblemException(options.HoldingsColumn is { } named
            ? $"--holdings-column '{named}' is none of the columns: {likeliest.ListColumns()}"
            : $"no column holds units; name one of {likeliest.ListColumns()} with --holdings-column, "
                + "and if it holds money or weights, say so with --holdings-in");
    }

    private static IEnumerable<Position> RowsOf(ListFile file, HoldingsColumns columns, List<string> warnings)
    {
        ListTable table = columns.Table;
        table.CheckWidths();
        DecimalMark mark = file.MarkOf(table.AssetRows.Select(row => row[columns.Size]), table.Rows, warnings);
        if (columns.Side >= 0 && !columns.IsSideHeaded && table.AssetRows.Any(IsTurnedShort))
        {
            warnings.Add($"the column '{table.Header[columns.Side]}' is taken to mark the short positions");
        }

        return table.Rows.Select(row => new Position(row, columns, mark));

        bool IsTurnedShort(TextRow row) => HoldingsColumns.SignOf(row[columns.Side]) < 0 && NumberReader.Read(row[columns.Size], mark) > 0;
    }

    // An asset that is absent is not held, so a misspelt name must not be passed over.
    private static void PassOver(Position[] strangers, Position[] rows, MarketModel model, StateFileOptions options, List<string> warnings)
    {
        foreach (Position stranger in strangers.Where(row => row.Name.Length > 0 && !options.IgnoreAssets.Contains(row.Name)))
        {
            string name = Wording.Short(stranger.Name);
            string? alike = model.AssetNames.FirstOrDefault(asset => Simplified(asset) == Simplified(stranger.Name));
            if (alike is not null || !options.IgnoreAssets.Contains(SeriesSelection.EveryAsset))
            {
                string remedy = alike is null ? "if it is no misspelling, pass over it with --ignore-assets" : $"it has '{alike}'";
                throw Require.Invalid($"line {stranger.Line}: '{name}' is not an asset of the model; {remedy}");
            }
        }

        if (Array.Find(strangers, row => row.Name.Length == 0 && !IsSumOfOthers(row, rows)) is { } nameless)
        {
            throw Require.Invalid($"line {nameless.Line} has a holding of {Wording.Short(nameless.SizeText)}, but no asset's name");
        }

        if (strangers.Select(row => Wording.Short(row.Name)).Where(name => name.Length > 0).Distinct().ToArray() is [_, ..] ignored)
        {
            warnings.Add($"passed over {Wording.List(ignored)}, whose risk and limits the trade leaves out");
        }
    }

    private static string Simplified(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static bool IsSumOfOthers(Position total, Position[] rows)
    {
        double sum = rows.Where(row => row.Columns == total.Columns && row.Name.Length > 0 && !row.IsBlank && !row.IsTotalOrCash).Sum(row => row.Size());
        return Math.Abs(total.Size() - sum) <= 1e-9 * Math.Abs(sum);
    }

    // Rows add up if they are of different accounts or lots on one date. Each account may have a table of its own, headed alike.
    private static Position[] PartsThatAddUp(Position[] rows)
    {
        Position[] parts = rows.Any(row => row.IsSummary) ? Array.FindAll(rows, row => row.IsSummary) : rows;
        parts = parts.All(row => row.IsSubtotal) ? parts : Array.FindAll(parts, row => !row.IsSubtotal);
        var seen = new HashSet<(HoldingsColumns? Table, string Part)>();
        foreach (Position part in parts)
        {
            bool isAlike = part.Columns.Table.Header.Cells.SequenceEqual(parts[0].Columns.Table.Header.Cells) && part.AsOf == parts[0].AsOf;
            bool isAccountOfItsOwn = part.Columns.Parts.Length == 0 && part.Columns.Table.IsTitled;
            if (!seen.Add((isAccountOfItsOwn ? part.Columns : null, part.Part)) || !isAlike)
            {
                throw Require.Invalid(
                    $"line {part.Line}: '{part.Name}' is given twice; rows add up only if a column such as 'account' tells them apart");
            }
        }

        return parts;
    }
}
