namespace Semiclassical.Hpc.Research;

/// <summary>Reads each asset's price from a list. It may be of a whole market, so other names do no harm.</summary>
internal static class PriceList
{
    /// <summary>The assets whose price is blank are absent.</summary>
    /// <exception cref="InvalidProblemException">No column holds prices, or a row is wrong; the message gives its line.</exception>
    public static Dictionary<string, double> Read(ListFile file, StateFileOptions options, List<string> warnings)
    {
        List<ListTable> all = file.Tables();
        ListTable[] priced = [.. all.Where(table => table.AssetRows.Any() && ColumnsOf(table, options).Length > 0)];
        if (priced.Length == 0 && all.Find(table => table.AssetRows.Any()) is { } unpriced)
        {
            throw new InvalidProblemException(options.PriceColumn is { } named
                ? $"--price-column '{named}' is none of the columns: {unpriced.ListColumns()}"
                : $"no column holds prices; name one of {unpriced.ListColumns()} with --price-column");
        }

        var prices = new Dictionary<string, double>();
        foreach (ListTable table in priced.Where(table => !table.IsOfTrades || priced.All(other => other.IsOfTrades)))
        {
            Read(file, table, ColumnsOf(table, options), prices, warnings);
        }

        return prices.Where(price => !double.IsNaN(price.Value)).ToDictionary();
    }

    // One column, or a bid and an ask whose mean is the price; none if the table has no prices.
    private static int[] ColumnsOf(ListTable table, StateFileOptions options)
    {
        if (options.PriceColumn is { } named)
        {
            return table.Called(named) is >= 0 and var column ? [column] : [];
        }

        if (table.Ranked(ListHeadings.PriceRank) is [var best, ..])
        {
            return [best];
        }

        int[] quotes = [table.Find(Headings.IsBid), table.Find(Headings.IsAsk)];
        if (quotes.All(column => column >= 0))
        {
            return quotes;
        }

        return table.OtherColumn >= 0 && !IsOtherMeasure(table.Header[table.OtherColumn]) ? [table.OtherColumn] : [];
    }

    private static bool IsOtherMeasure(string heading) =>
        (ListHeadings.IsOfNumbers(heading) && !Headings.IsClose(heading)) || ListHeadings.IsOfWeights(heading)
        || ListHeadings.IsOfOtherFigures(heading)
        || Headings.Mentions(heading, [.. ListHeadings.Units, "position", "holding", "notional", "exposure"]);

    private static void Read(ListFile file, ListTable table, int[] columns, Dictionary<string, double> prices, List<string> warnings)
    {
        table.CheckWidths();
        int dates = table.DateColumn;
        if (table.AssetRows.DistinctBy(row => row[dates]).Count() > 1)
        {
            throw new InvalidProblemException("the prices are of several dates, but cannot be read as a history");
        }

        DecimalMark mark = file.MarkOf(table.AssetRows.SelectMany(row => columns.Select(column => row[column])), table.Rows, warnings);
        foreach (TextRow row in table.AssetRows)
        {
            string name = row[table.NameColumn];
            double price = columns.Average(column => PriceIn(row, column, name, mark));
            if (!prices.TryAdd(name, price) && !prices[name].Equals(price))
            {
                throw Require.Invalid($"line {row.Line}: '{name}' is given twice, at different prices");
            }
        }
    }

    private static double PriceIn(TextRow row, int column, string name, DecimalMark mark)
    {
        string cell = row[column];
        if (NumberReader.IsMissing(cell))
        {
            return double.NaN;
        }

        return !cell.Contains('%') && NumberReader.Read(cell, mark) is { } price
            ? price
            : throw Require.Invalid($"line {row.Line}: the price of '{name}' must be a finite number, not '{Wording.Short(cell)}'");
    }
}
