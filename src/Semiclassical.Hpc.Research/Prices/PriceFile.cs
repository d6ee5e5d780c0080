using System.Text;

namespace Semiclassical.Hpc.Research;

/// <summary>One table of dated prices: a column an asset, a row an asset and date, or quotes with a close.</summary>
internal sealed class PriceFile
{
    private readonly TextSource source;
    private readonly Layout layout;
    private readonly ReadOptions options;
    private readonly List<string> warnings = [];

    private PriceFile(Stream stream, string name, ReadOptions options, CancellationToken cancellation)
    {
        Name = name;
        this.options = options;
        source = new TextSource(stream, options);
        if (source.Workbook is { Rivals.Length: > 0 } workbook)
        {
            warnings.Add($"{Name}: of the sheets {Wording.List(workbook.Rivals)}, only '{workbook.SheetName}' is read; --sheet names another");
        }

        layout = new Layout(source, name, options);
        List<PriceSeries> series = ReadSeries(cancellation);
        if (options.Returns == ReturnKind.None)
        {
            series = SplitEvidence.Settle(series, options.Splits, warnings);
            series = Roll.Settle(series, options.Rolls, warnings);
        }

        Series = DividendEvidence.Settle(series, options.Dividends, warnings);
        CheckNames();
    }

    /// <summary>The file's name without its extension, which a lone quote's asset takes.</summary>
    public string Name { get; }

    /// <summary>Every series in the file, or only the wanted ones.</summary>
    public IReadOnlyList<PriceSeries> Series { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Whether the file's one asset is named by a part of its headings, which may be only a vendor's mark.</summary>
    public bool IsNamedByAffix => layout.Choice.IsNamedByAffix && Series.Count == 1;

    /// <summary>Reads a seekable stream.</summary>
    public static PriceFile Read(Stream stream, string name, ReadOptions options, CancellationToken cancellation = default)
    {
        try
        {
            return new PriceFile(stream, name, options, cancellation);
        }
        catch (NotSupportedException cause)
        {
            throw new InvalidProblemException(TextSource.EndlessRow, cause);
        }
        catch (Exception cause) when (cause is SeriesBuilder.RepeatedDateException or InvalidDataException)
        {
            throw new InvalidProblemException(cause.Message, cause);
        }
    }

    /// <summary>Reads a file or a pipe. Errors name the path.</summary>
    public static PriceFile Read(string path, ReadOptions options, CancellationToken cancellation)
    {
        // A spreadsheet may have the file open, and a pipe cannot be read twice.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var copy = new MemoryStream();
        if (!file.CanSeek)
        {
            file.CopyTo(copy);
            copy.Position = 0;
        }

        try
        {
            return Read(file.CanSeek ? file : copy, Path.GetFileNameWithoutExtension(path), options, cancellation);
        }
        catch (InvalidProblemException cause)
        {
            throw new InvalidProblemException($"{path}: {cause.Message}", cause);
        }
    }

    // A column of labels under an unknown heading holds symbols if dates repeat without it, or if the assets asked for are not found.
    private List<PriceSeries> ReadSeries(CancellationToken cancellation)
    {
        if (layout.Choice.Doubt is { } doubt)
        {
            warnings.Add($"{Name}: {doubt}");
        }

        RepeatRule rule = options.RuleForRepeats;
        if (layout.SpareColumn < 0 || layout.Choice.Columns.Length != 1)
        {
            return Build(layout.SymbolColumn, rule, cancellation);
        }

        try
        {
            List<PriceSeries> series = Build(symbolColumn: -1, RepeatRule.Refuse, cancellation);
            return series.Count > layout.SignalColumns.Length ? series : Build(layout.SpareColumn, rule, cancellation);
        }
        catch (SeriesBuilder.RepeatedDateException)
        {
            return Build(layout.SpareLabelsMayBeSymbols ? layout.SpareColumn : -1, rule, cancellation);
        }
    }

    private List<PriceSeries> Build(int symbolColumn, RepeatRule rule, CancellationToken cancellation)
    {
        List<SeriesBuilder> builders = ReadOneWay(symbolColumn, cancellation);
        bool isWholeWideTable = symbolColumn < 0 && options.Assets.Count == 0 && layout.Choice.IsWide && !options.IsPlainTable;
        SeriesBuilder[] prices = [.. builders.Where(builder => !options.Signals.Contains(builder.Name))];
        SeriesBuilder[] counters = isWholeWideTable && prices.Length > 1 ? Array.FindAll(prices, builder => builder.IsCounter) : [];
        List<PriceSeries> series = [.. builders.Except(counters).Select(builder => builder.Build(rule))];

        string[] skipped = [.. counters.Select(counter => counter.Name), .. layout.TextHeadings];
        if (isWholeWideTable && skipped.Length > 0)
        {
            warnings.Add($"left out, as text or a count of the rows: {Wording.List(skipped)}");
        }

        if (builders.Where(builder => builder.HasMidpoints).Select(builder => builder.Name).ToArray() is [_, ..] quoted)
        {
            warnings.Add($"as in CRSP's files, a minus before a price of {Wording.List(quoted)} is taken to mark a midpoint, and 0 for no price");
        }

        if (builders.SelectMany(builder => builder.ClockChanges).Distinct().ToArray() is [_, ..] changes)
        {
            warnings.Add($"{Name}: {SeriesBuilder.DescribeClockChanges(changes)}");
        }

        return series;
    }

    // Reads again whenever a cell shows that the other order of day and month, or the other decimal mark, is meant.
    private List<SeriesBuilder> ReadOneWay(int symbolColumn, CancellationToken cancellation)
    {
        HashSet<string> wanted = [.. options.Assets];
        bool IsWanted(string name) => wanted.Count == 0 || wanted.Contains(name) || options.Signals.Contains(name);

        DateOrder order = options.DateOrder;
        DecimalMark mark = options.DecimalMark;
        while (true)
        {
            var readings = new Readings(
                order == DateOrder.Auto ? DateOrder.DayFirst : order,
                mark == DecimalMark.Auto ? DecimalMark.Point : mark,
                layout.Sample.NumericDates);
            List<SeriesBuilder> builders;
            try
            {
                builders = new TablePass(layout, symbolColumn, readings, IsWanted).Read(source, cancellation);
            }
            catch (InvalidProblemException) when (order == DateOrder.Auto && readings.DateDoubt.IsWrong)
            {
                order = DateOrder.MonthFirst;
                continue;
            }
            catch (InvalidProblemException) when (mark == DecimalMark.Auto && readings.NumberDoubt.IsWrong)
            {
                mark = DecimalMark.Comma;
                continue;
            }

            RefuseDoubts(readings, order, mark, builders);
            return builders;
        }
    }

    private void RefuseDoubts(Readings readings, DateOrder order, DecimalMark mark, List<SeriesBuilder> builders)
    {
        if (order == DateOrder.Auto && readings.DateDoubt.Example is { } date)
        {
            throw new InvalidProblemException($"dates such as '{date}' could be day first or month first; say which with --date-order");
        }

        // Three decimals after a point are usual, so they are doubted only where semicolons suggest a decimal comma.
        if (mark == DecimalMark.Auto && readings.NumberDoubt.Example is { } number && (number.Contains(',') || layout.Sample.Separator == ';'))
        {
            throw new InvalidProblemException(Readings.DescribeDoubtfulMark(number));
        }

        if (readings.SawShortYear && !builders.All(builder => builder.IsInOrder))
        {
            throw new InvalidProblemException(
                "the dates have years of two digits and are out of order, so they may be misread; write the years in full");
        }
    }

    private void CheckNames()
    {
        if (Series.CountBy(one => one.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InvalidProblemException($"two columns are headed '{twice}'");
        }

        if (source.IsGuessed && Series.FirstOrDefault(one => one.Name != Name && !Ascii.IsValid(one.Name)) is { } accented)
        {
            warnings.Add(
                $"the file is not UTF-8, and was read as windows-1252; if '{accented.Name}' looks wrong, name the right one with --encoding");
        }
    }
}
