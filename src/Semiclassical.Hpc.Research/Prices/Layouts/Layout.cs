using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Research;

/// <summary>Where a file keeps its dates, symbols and prices, as a sample of its rows shows. A column that it lacks is −1.</summary>
internal sealed partial class Layout
{
    public Layout(TextSource source, string fileName, ReadOptions options)
    {
        Sample = new TableSample(source);
        TextRow? header = FindHeader();
        HasHeader = header is not null;
        Header = header?.Cells ?? [.. Sample.Body[0].Cells.Select((_, i) => Sample.Cells(i).Any() ? $"column {i + 1}" : "")];
        TimeColumn = FindTimeColumn();
        MonthColumn = Headings.IsYear(Header.ElementAtOrDefault(DateColumn) ?? "") ? Array.FindIndex(Header, Headings.IsMonth) : -1;
        DayColumn = MonthColumn >= 0 ? Array.FindIndex(Header, Headings.IsDay) : -1;

        int[] dating = [DateColumn, TimeColumn, MonthColumn, DayColumn];
        int[] headed = [.. Enumerable.Range(0, Header.Length).Except(dating).Where(i => Header[i].Length > 0)];
        int[] signals = [.. headed.Where(i => options.Signals.Contains(Header[i]) && Header.Count(heading => heading == Header[i]) == 1)];
        SignalColumns = [.. signals.Select(i => new PriceColumn(i, Header[i]))];

        int[] others = [.. headed.Except(signals)];
        int[] texts = [.. others.Where(HoldsText)];
        SymbolColumn = FindSymbolColumn(others);
        SpareColumn = SymbolColumn < 0 ? FindSpareColumn(others) : -1;

        var companions = new CompanionFinder(this, [.. others.Where(i => i != SymbolColumn && !options.IsPlainTable)], options);
        int[] numeric = [.. others.Except([.. texts, .. companions.Labels, .. companions.OtherContracts, SymbolColumn])];
        var numbers = new NumberSample(RowsOfOneAsset(), Sample.Separator, options.DecimalMark);
        Choice = numeric.Length == 0 && signals.Length > 0 ? new([]) : new ColumnChooser(this, numeric, numbers, fileName, options).Choose();
        PriceColumn Accompanied(PriceColumn price) => price with { Companions = companions.Of(price, isAlone: Choice.Columns.Length == 1) };
        Choice = Choice with { Columns = Array.ConvertAll(Choice.Columns, Accompanied) };

        IEnumerable<int> used = Choice.Columns.Select(price => price.Companions).SelectMany(of => new[] { of.Splits, of.Contracts, of.Currencies });
        TextHeadings = [.. texts.Union(companions.Labels).Except([SymbolColumn, .. used]).Select(i => Header[i])];
    }

    public TableSample Sample { get; }

    public bool HasHeader { get; }

    /// <summary>The headings; "column 1" and so on if the file has none.</summary>
    public string[] Header { get; }

    /// <summary>The line of the first dated row.</summary>
    public int FirstLine => Sample.Body[0].Line;

    public int DateColumn => Sample.DateColumn;

    public int TimeColumn { get; }

    /// <summary>Where the column of dates holds only the year.</summary>
    public int MonthColumn { get; }

    public int DayColumn { get; }

    public int SymbolColumn { get; }

    /// <summary>A column of labels that may turn out to hold symbols, if dates repeat.</summary>
    public int SpareColumn { get; }

    /// <summary>Symbols tell apart the rows of one time. The labels of trades, such as buy and sell, do not.</summary>
    public bool SpareLabelsMayBeSymbols =>
        CountDistinctTimes(SpareColumn) == Sample.Body.DistinctBy(row => string.Join('\0', row.Cells)).Count();

    public ColumnChoice Choice { get; }

    /// <summary>The columns that the user named as signals. They take no part in the choice of prices.</summary>
    public PriceColumn[] SignalColumns { get; }

    /// <summary>The headings of columns that stand where prices would, but hold text.</summary>
    public string[] TextHeadings { get; }

    /// <summary>A row's date and time as one text, from the columns that hold its parts.</summary>
    public string StampOf(TextRow row) => MonthColumn < 0
        ? $"{row[DateColumn]} {row[TimeColumn]}".Trim()
        : $"{row[DateColumn]}-{row[MonthColumn]}-{(DayColumn < 0 ? "1" : row[DayColumn])}";

    /// <summary>Whether a column's cells repeat, as labels do.</summary>
    public bool HasFewValues(int column) => Sample.Cells(column).Distinct().Count() <= Sample.Body.Count / 2;

    [GeneratedRegex(@"^\d{1,2}:\d{2}")]
    private static partial Regex TimeOfDay();

    // Titles have fewer cells than the header, and extra header rows follow it. The date's own heading may be blank.
    private TextRow? FindHeader()
    {
        int width = Sample.Body.Max(row => row.Cells.Length);
        int Filled(TextRow row) => row.Cells.Where((cell, i) => i != DateColumn && cell.Length > 0).Count();
        int Score(TextRow row) => (2 * Math.Min(Filled(row), width - 1)) + (Headings.IsDate(row[DateColumn]) ? 1 : 0);

        TextRow[] candidates = [.. Sample.Heads.Where(row => row.Cells.Length > 1 && Filled(row) > 0)];
        return candidates.Where(row => !row.IsComment).MaxBy(Score) ?? candidates.LastOrDefault();
    }

    private int FindTimeColumn()
    {
        int column = DateColumn + 1;
        bool isHeaded = column < Header.Length && Headings.IsTime(Header[column]);
        bool IsTime(string cell) => TimeOfDay().IsMatch(cell) || (isHeaded && cell.Length == "HHmmss".Length && cell.All(char.IsDigit));
        return Sample.Cells(column).Any() && Sample.Cells(column).All(IsTime) ? column : -1;
    }

    private bool HoldsText(int column) => Sample.Cells(column).Any() && !Sample.Cells(column).Any(NumberReader.IsNumber);

    private int CountDistinctTimes(int alongWith = -1) =>
        Sample.Body.DistinctBy(row => (StampOf(row), row[alongWith])).Count();

    // A heading such as ID could also be a ticker, so the cells must look like labels too.
    private int FindSymbolColumn(int[] columns)
    {
        bool datesRepeat = CountDistinctTimes() < Sample.Body.Count;
        bool HoldsLabels(int column) =>
            (HoldsText(column) || HasFewValues(column) || datesRepeat)
            && !Sample.Cells(column).Any(cell => cell.Contains('.') && NumberReader.IsNumber(cell));

        return columns
            .Where(column => Headings.SymbolRank(Header[column]) >= 0 && HoldsLabels(column))
            .OrderBy(column => Headings.SymbolRank(Header[column]))
            .FirstOrDefault(-1);
    }

    // Of the columns of text or numeric codes, the one that best tells apart the rows of one date.
    private int FindSpareColumn(int[] columns)
    {
        const int ShortestCode = 4;
        bool HoldsCodes(int column) =>
            Sample.Cells(column).Any()
            && Sample.Cells(column).All(cell => cell.Length >= ShortestCode && cell.All(char.IsDigit))
            && HasFewValues(column)
            && CountDistinctTimes(column) == Sample.Body.Count;

        return columns.Where(column => HoldsText(column) || HoldsCodes(column)).OrderByDescending(CountDistinctTimes).FirstOrDefault(-1);
    }

    // Neighbouring rows must belong to one asset, oldest first, for their numbers to show what each column is.
    private TextRow[] RowsOfOneAsset()
    {
        bool datesRepeat = CountDistinctTimes() < Sample.Body.Count;
        int labels = SymbolColumn < 0 && datesRepeat ? SpareColumn : SymbolColumn;
        TextRow[] rows = [.. Sample.Body.GroupBy(row => row[labels]).MaxBy(asset => asset.Count())!];

        var dayFirst = new DateReader(DateOrder.DayFirst, Sample.NumericDates);
        var monthFirst = new DateReader(DateOrder.MonthFirst);
        string[] stamps = [.. rows.Select(StampOf)];
        DateTimeOffset?[] times = [.. stamps.Select(stamp => dayFirst.Read(stamp) ?? monthFirst.Read(stamp))];
        if (times.Zip(times.Skip(1), (from, to) => Nullable.Compare(to, from)).Sum() < 0)
        {
            Array.Reverse(rows);
        }

        return rows;
    }
}
