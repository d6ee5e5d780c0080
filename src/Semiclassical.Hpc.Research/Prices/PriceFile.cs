using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>Streams one table of dated prices: a column an asset, a row an asset and date, or quotes with a close.</summary>
internal sealed class PriceFile
{
    private readonly TextSource source;
    private readonly Layout layout;
    private readonly ReadOptions options;
    private readonly CancellationToken cancellation;

    private PriceFile(Stream stream, string fileName, ReadOptions options, CancellationToken cancellation)
    {
        source = new TextSource(stream, options.Encoding);
        (layout, this.options, this.cancellation) = (new Layout(source, fileName), options, cancellation);
    }

    /// <summary>The series in a seekable stream, or only the wanted ones. A lone close is named after the file.</summary>
    public static List<PriceSeries> Read(Stream stream, string fileName, ReadOptions options, List<string> warnings, CancellationToken cancellation = default)
    {
        try
        {
            var file = new PriceFile(stream, fileName, options, cancellation);
            return file.Read(file.layout.SymbolColumn, warnings);
        }
        catch (Exception cause) when (cause is SeriesBuilder.RepeatedDateException or InvalidDataException or NotSupportedException)
        {
            throw new InvalidProblemException(cause is NotSupportedException ? "a row is too long, or a quotation mark is never closed" : cause.Message, cause);
        }
    }

    private List<PriceSeries> Read(int symbolColumn, List<string> warnings)
    {
        List<SeriesBuilder> builders = Settle(symbolColumn);
        string[] counters = [.. builders.Where(one => builders.Count > 1 && symbolColumn < 0 && options.Assets.Count == 0 && one.IsCounter).Select(one => one.Name)];
        List<PriceSeries> series;
        try
        {
            series = [.. builders.Where(one => !counters.Contains(one.Name)).Select(one => one.Build())];
        }
        catch (SeriesBuilder.RepeatedDateException) when (symbolColumn < 0 && layout.SpareColumn >= 0)
        {
            return Read(layout.SpareColumn, warnings);
        }

        if (series.Count == 0 && symbolColumn < 0 && layout.SpareColumn >= 0)
        {
            return Read(layout.SpareColumn, warnings);
        }

        if (options.Assets.Count == 0 && symbolColumn < 0 && (string[])[.. counters, .. layout.Skipped] is [_, ..] skipped)
        {
            warnings.Add($"left out, as text or a count of the rows: {Wording.List(skipped)}");
        }

        if (source.IsGuessed && series.Find(one => !System.Text.Ascii.IsValid(one.Name)) is { } accented)
        {
            warnings.Add($"the file is not UTF-8, and was read as windows-1252; if '{accented.Name}' looks wrong, name the right one with --encoding");
        }

        return series;
    }

    // Reads again whenever a cell shows that the other order of day and month, or the other decimal mark, is meant.
    private List<SeriesBuilder> Settle(int symbolColumn)
    {
        (bool orderOpen, bool markOpen) = (options.DateOrder == DateOrder.Auto, options.DecimalMark == DecimalMark.Auto);
        (DateOrder order, DecimalMark mark) = (orderOpen ? DateOrder.DayFirst : options.DateOrder, markOpen ? DecimalMark.Point : options.DecimalMark);
        while (true)
        {
            var readings = new Readings(order, mark, layout.NumericDates);
            List<SeriesBuilder> builders;
            try
            {
                builders = Pass(readings, symbolColumn);
            }
            catch (InvalidProblemException) when (orderOpen && readings.DateDoubt.IsWrong)
            {
                (order, orderOpen) = (Readings.Other(order), false);
                continue;
            }
            catch (InvalidProblemException) when (markOpen && readings.NumberDoubt.IsWrong)
            {
                (mark, markOpen) = (Readings.Other(mark), false);
                continue;
            }

            // Three decimals after a point are usual, so they are doubted only where semicolons suggest a decimal comma.
            string? number = markOpen && readings.NumberDoubt.Example is { } cell && (cell.Contains(',') || layout.Separator == ';') ? cell : null;
            return orderOpen && readings.DateDoubt.Example is { } date ? throw new InvalidProblemException($"dates such as '{date}' could be day first or month first; say which with --date-order")
                : number is not null ? throw new InvalidProblemException($"the mark in '{number}' could separate decimals or thousands; say which is the decimal mark with --decimal")
                : readings.SawShortYear && !builders.All(one => one.IsInOrder) ? throw new InvalidProblemException("the dates have years of two digits and are out of order, so they may be misread; write the years in full")
                : builders;
        }
    }

    private List<SeriesBuilder> Pass(Readings readings, int symbolColumn)
    {
        HashSet<string> wanted = [.. options.Assets];
        bool IsWanted(string name) => wanted.Count == 0 || wanted.Contains(name);
        (int Index, SeriesBuilder? Builder)[] columns = [.. layout.Columns.Where(column => symbolColumn >= 0 || IsWanted(column.Name)).Select(column => (column.Index, symbolColumn < 0 ? new SeriesBuilder(column.Name) : null))];
        var symbols = new OrderedDictionary<string, SeriesBuilder>();
        int stray = 0;
        using SepReader reader = source.Rows(layout.Separator);
        foreach (SepReader.Row row in reader)
        {
            cancellation.ThrowIfCancellationRequested();
            int line = row.LineNumberFrom;
            if (line < layout.FirstLine || row.Span.StartsWith('#'))
            {
                continue;
            }

            if (DateOf(row, readings) is not { } date)
            {
                stray = stray == 0 && IsStray(TextSource.Cells(row), line) ? line : stray;
                continue;
            }

            // Undated rows may only follow the table.
            CheckShape(row, stray);
            foreach ((int index, SeriesBuilder? own) in columns)
            {
                ReadOnlySpan<char> cell = TextSource.Clean(row[index].Span);
                if (!NumberReader.IsMissing(cell) && (own ?? BuilderOf(row, symbolColumn, symbols)) is var builder && IsWanted(builder.Name))
                {
                    builder.Add(date, readings.Number(cell) ?? throw new InvalidProblemException($"line {line}: '{Wording.Short(cell)}' is not a price of '{builder.Name}'"), line);
                }
            }
        }

        return symbolColumn < 0 ? [.. columns.Select(column => column.Builder!)] : [.. symbols.Values.Where(builder => IsWanted(builder.Name))];
    }

    private static SeriesBuilder BuilderOf(SepReader.Row row, int symbolColumn, OrderedDictionary<string, SeriesBuilder> symbols)
    {
        string symbol = TextSource.Clean(row[symbolColumn].Span).ToString();
        return symbols.TryGetValue(symbol, out SeriesBuilder? known) ? known
            : symbol.Length == 0 ? throw new InvalidProblemException($"line {row.LineNumberFrom} has a price but no symbol")
            : symbols[symbol] = new(symbol);
    }

    private DateTimeOffset? DateOf(SepReader.Row row, Readings readings)
    {
        if (row.ColCount <= Math.Max(Math.Max(layout.DateColumn, layout.TimeColumn), 1))
        {
            return null;
        }

        ReadOnlySpan<char> cell = TextSource.Clean(row[layout.DateColumn].Span);
        return readings.Date(layout.TimeColumn < 0 ? cell : $"{cell} {TextSource.Clean(row[layout.TimeColumn].Span)}");
    }

    // Blank rows and repeats of the header are harmless anywhere.
    private bool IsStray(string[] cells, int line) => layout.LooksDated(cells) || (cells.Length == 1 && DateReader.IsDate(cells[0]))
        ? throw new InvalidProblemException($"line {line}: '{Wording.Short(cells[Math.Min(layout.DateColumn, cells.Length - 1)])}' is not a date with prices, written as in the other rows")
        : cells.Any(cell => cell.Length > 0) && !cells.SequenceEqual(layout.Header);

    private void CheckShape(SepReader.Row row, int stray)
    {
        string[] header = layout.Header;
        bool fits = stray == 0;
        for (int i = Math.Min(row.ColCount, header.Length); i < Math.Max(row.ColCount, header.Length); i++)
        {
            fits &= (i < row.ColCount ? TextSource.Clean(row[i].Span) : header[i]).IsEmpty;
        }

        if (!fits)
        {
            throw new InvalidProblemException($"line {(stray > 0 ? stray : row.LineNumberFrom)} must hold a date and have the header's {header.Length} columns");
        }
    }
}
