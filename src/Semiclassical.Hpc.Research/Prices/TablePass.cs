using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>One pass over a file's rows, with its dates and numbers read one way.</summary>
/// <param name="symbolColumn">The column that names each row's asset; −1 if the headings name the assets.</param>
internal sealed class TablePass(Layout layout, int symbolColumn, Readings readings, Func<string, bool> isWanted)
{
    private readonly OrderedDictionary<string, SeriesBuilder> bySymbol = [];

    // The first undated row within the table. Such rows may only follow it.
    private int strayLine;

    public List<SeriesBuilder> Read(TextSource source, CancellationToken cancellation)
    {
        PriceColumn[] columns = [.. layout.Choice.Columns.Where(column => symbolColumn >= 0 || isWanted(column.Asset))];
        SeriesBuilder[] byColumn = Array.ConvertAll(columns, column => new SeriesBuilder(column.Asset, column.Field));
        SeriesBuilder[] signals = Array.ConvertAll(layout.SignalColumns, column => SeriesBuilder.ForSignal(column.Asset));
        using SepReader reader = source.Rows(layout.Sample.Separator);
        foreach (SepReader.Row row in reader)
        {
            cancellation.ThrowIfCancellationRequested();
            if (TextSource.LineOf(row) < layout.FirstLine || row.Span.StartsWith('#'))
            {
                continue;
            }

            if (DateOf(row) is not { } date)
            {
                NoteUndated(TextSource.Copy(row));
                continue;
            }

            CheckShape(row);
            for (int i = 0; i < columns.Length; i++)
            {
                ReadQuote(row, date, columns[i], byColumn[i]);
            }

            for (int i = 0; i < signals.Length; i++)
            {
                ReadSignal(row, date, layout.SignalColumns[i].Index, signals[i]);
            }
        }

        IEnumerable<SeriesBuilder> prices = symbolColumn < 0 ? byColumn : bySymbol.Values.Where(builder => isWanted(builder.Name));
        return [.. prices, .. signals];
    }

    private static ReadOnlySpan<char> Cell(SepReader.Row row, int column) => TextSource.Clean(row[column].Span);

    private static bool IsFilled(SepReader.Row row, int? column) => column is { } index and >= 0 && !NumberReader.IsMissing(Cell(row, index));

    private static InvalidProblemException NotA(string kind, SepReader.Row row, int column, SeriesBuilder builder) =>
        new($"line {TextSource.LineOf(row)}: '{Wording.Short(Cell(row, column))}' is not a {kind} of '{builder.Name}'");

    private void ReadQuote(SepReader.Row row, DateTimeOffset date, PriceColumn column, SeriesBuilder ofColumn)
    {
        bool hasPrice = IsFilled(row, column.Index) && (column.AskIndex is null || IsFilled(row, column.AskIndex));
        bool hasDividend = IsFilled(row, column.DividendIndex);
        bool hasSplit = IsFilled(row, column.Companions.Splits);
        if (!hasPrice && !hasDividend && !hasSplit)
        {
            return;
        }

        SeriesBuilder builder = symbolColumn < 0 ? ofColumn : BuilderOfSymbol(row, column);
        if (symbolColumn >= 0 && !isWanted(builder.Name))
        {
            return;
        }

        if (hasPrice)
        {
            ReadPrice(row, date, column, builder);
        }

        if (hasDividend && Number(row, column.DividendIndex!.Value, "dividend", builder) is var amount and not 0)
        {
            builder.AddDividend(date, amount);
        }

        if (hasSplit)
        {
            int splits = column.Companions.Splits;
            builder.AddSplit(date, SplitEvidence.Read(Cell(row, splits), readings.Mark) ?? throw NotA("split", row, splits, builder));
        }
    }

    private void ReadPrice(SepReader.Row row, DateTimeOffset date, PriceColumn column, SeriesBuilder builder)
    {
        Companions companions = column.Companions;
        double price = Number(row, column.Index, "price", builder);
        price = column.AskIndex is { } ask ? (price + Number(row, ask, "price", builder)) / 2 : price;
        if (companions.MinusMarksMidpoint && price <= 0)
        {
            builder.HasMidpoints = true;
            price = -price;
            if (price == 0)
            {
                return;
            }
        }

        // Nothing is fitted to a volume, so one such as 1.2M is simply unknown.
        double? volume = IsFilled(row, companions.Volumes) ? NumberReader.Read(Cell(row, companions.Volumes), readings.Mark) : null;
        builder.Add(date, price, TextSource.LineOf(row), volume ?? double.NaN, Label(row, companions.Contracts));
        builder.AddCurrency(Label(row, companions.Currencies) ?? NumberReader.CurrencyOf(Cell(row, column.Index)) ?? companions.Currency);
        foreach ((int prices, int contracts) in companions.OtherContracts)
        {
            if (IsFilled(row, prices) && Label(row, contracts) is { } contract)
            {
                builder.Contracts.Add(contract, date, Number(row, prices, "price", builder));
            }
        }
    }

    // Where a column of contracts or currencies turns out to name the assets, it says nothing more of them.
    private string? Label(SepReader.Row row, int column) => column != symbolColumn && IsFilled(row, column) ? Cell(row, column).ToString() : null;

    private void ReadSignal(SepReader.Row row, DateTimeOffset date, int column, SeriesBuilder builder)
    {
        if (IsFilled(row, column))
        {
            builder.Add(date, Number(row, column, "value", builder), TextSource.LineOf(row));
        }
    }

    private double Number(SepReader.Row row, int column, string kind, SeriesBuilder builder) =>
        readings.Number(Cell(row, column)) ?? throw NotA(kind, row, column, builder);

    private SeriesBuilder BuilderOfSymbol(SepReader.Row row, PriceColumn column)
    {
        string symbol = Cell(row, symbolColumn).ToString();
        if (symbol.Length == 0)
        {
            throw new InvalidProblemException($"line {TextSource.LineOf(row)} has a price but no symbol");
        }

        return bySymbol.TryGetValue(symbol, out SeriesBuilder? known) ? known : bySymbol[symbol] = new(symbol, column.Field);
    }

    private DateTimeOffset? DateOf(SepReader.Row row)
    {
        if (row.ColCount <= Math.Max(Math.Max(layout.DateColumn, layout.TimeColumn), 1))
        {
            return null;
        }

        if (layout.MonthColumn >= 0)
        {
            return readings.Date(layout.StampOf(TextSource.Copy(row)));
        }

        ReadOnlySpan<char> date = Cell(row, layout.DateColumn);
        return readings.Date(layout.TimeColumn < 0 ? date : $"{date} {Cell(row, layout.TimeColumn)}");
    }

    // Blank rows and repeats of the header are harmless anywhere.
    private void NoteUndated(TextRow row)
    {
        if (strayLine > 0)
        {
            return;
        }

        if (layout.Sample.LooksDated(row) || (row.Cells is [var only] && DateReader.IsDate(only)))
        {
            string cell = layout.MonthColumn >= 0 ? layout.StampOf(row) : row[Math.Min(layout.DateColumn, row.Cells.Length - 1)];
            throw new InvalidProblemException(
                $"line {row.Line}: '{Wording.Short(cell)}' is not a date with prices, written as in the other rows");
        }

        bool isHarmless = row.Width == 0 || row.Cells.SequenceEqual(layout.Header);
        strayLine = isHarmless ? 0 : row.Line;
    }

    // A row may be longer or shorter than the header only by empty cells.
    private void CheckShape(SepReader.Row row)
    {
        string[] header = layout.Header;
        bool fits = strayLine == 0;
        for (int i = Math.Min(row.ColCount, header.Length); i < Math.Max(row.ColCount, header.Length); i++)
        {
            fits &= (i < row.ColCount ? Cell(row, i) : header[i]).IsEmpty;
        }

        if (!fits)
        {
            int line = strayLine > 0 ? strayLine : TextSource.LineOf(row);
            throw new InvalidProblemException($"line {line} must hold a date and have the header's {header.Length} columns");
        }
    }
}
