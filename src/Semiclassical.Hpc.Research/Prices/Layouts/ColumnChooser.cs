namespace Semiclassical.Hpc.Research;

/// <summary>Chooses the prices among a file's numeric columns: as the user says, else by the headings, else by the numbers.</summary>
internal sealed class ColumnChooser(Layout layout, int[] numeric, NumberSample numbers, string fileName, ReadOptions options)
{
    // One quote has at most this many numeric fields.
    private const int MostFields = 20;

    private const string Remedy = "name the column of prices with --price-column";

    private string[] Header => layout.Header;

    public ColumnChoice Choose()
    {
        if (numeric.Length == 0)
        {
            throw new InvalidProblemException("no column holds prices");
        }

        if (options.IsPlainTable)
        {
            return layout.HasHeader && (layout.SymbolColumn < 0 || numeric.Length == 1)
                ? Wide(numeric)
                : throw new InvalidProblemException("the table needs headings, and either a column for each asset, or one of assets and one of numbers");
        }

        ColumnChoice choice = AsAssetsAsked() ?? ByHeadings() ?? AsUserNamed() ?? ByBars() ?? ByOtherNumbers() ?? AsOneAssetEach();
        if (layout.SymbolColumn >= 0 && choice.Columns.Length > 1)
        {
            throw new InvalidProblemException($"'{Header[layout.SymbolColumn]}' names each row's asset, so {Remedy}: {ListColumns(numeric)}");
        }

        return choice;
    }

    // Whoever asks for assets by their headings gets those columns, whatever they look like.
    private ColumnChoice? AsAssetsAsked()
    {
        bool isAsked = layout.SymbolColumn < 0 && options.PriceColumn is null && !options.Assets.Contains(fileName)
            && numeric.Any(i => options.Assets.Contains(Header[i]))
            && layout.Sample.Heads.Count(row => row.Cells.Length == Header.Length && row[numeric[0]].Length > 0) == 1;
        return isAsked ? Wide(numeric) : null;
    }

    private ColumnChoice? ByHeadings()
    {
        QuoteField[]? inRow = QuoteField.FromRow(layout, numeric, fileName);
        QuoteField[]? fields = inRow ?? QuoteField.FromAffixes(Header, numeric);
        PriceColumn[] columns = [.. (fields ?? []).GroupBy(field => field.Asset).Select(quote => PriceOf([.. quote])).OfType<PriceColumn>()];
        return columns.Length == 0 ? null : new(columns, DoubtAbout(columns[0], fields!)) { IsNamedByAffix = inRow is null };
    }

    // The column that the user names, else the best close, else the mean of bid and ask.
    private PriceColumn? PriceOf(QuoteField[] quote)
    {
        QuoteField[] closes = options.PriceColumn is { } named ? Array.FindAll(quote, field => IsCalled(field, named)) : BestCloses(quote);
        if (closes.Length > 1)
        {
            throw new InvalidProblemException($"there are several '{closes[0].Field}' columns; head each with its asset's name");
        }

        if (closes is [var close])
        {
            return new(close.Index, close.Asset, close.Field) { DividendIndex = DividendsOf(close.Index, quote) };
        }

        QuoteField? bid = Array.Find(quote, field => Headings.IsBid(field.Field));
        QuoteField? ask = Array.Find(quote, field => Headings.IsAsk(field.Field));
        return bid is not null && ask is not null && options.PriceColumn is null ? Mean(bid, ask) : null;
    }

    private static QuoteField[] BestCloses(QuoteField[] quote)
    {
        QuoteField[] closes = Array.FindAll(quote, field => Headings.IsClose(field.Field));
        return Array.FindAll(closes, field => Headings.CloseRank(field.Field) == closes.Min(other => Headings.CloseRank(other.Field)));
    }

    private static PriceColumn Mean(QuoteField bid, QuoteField ask) =>
        new(bid.Index, bid.Asset, $"the mean of {bid.Field} and {ask.Field}") { AskIndex = ask.Index };

    // Preferring an adjusted close to the plain one needs no word. Any other choice between closes does.
    private string? DoubtAbout(PriceColumn chosen, QuoteField[] fields)
    {
        bool IsRival(QuoteField field) => field.Asset == chosen.Asset && field.Index != chosen.Index && Headings.IsClose(field.Field);
        string[] rivals = [.. fields.Where(IsRival).Select(field => field.Field)];
        bool isPlain = rivals.Length == 0 || options.PriceColumn is not null || Headings.IsAdjusted(chosen.Field!);
        return isPlain ? null : $"the prices are from '{chosen.Field}', not {Wording.List(rivals)}; --price-column names another";
    }

    private ColumnChoice? AsUserNamed()
    {
        if (options.PriceColumn is not { } named)
        {
            return null;
        }

        QuoteField price = Array.Find(FieldsOf(numeric), field => IsCalled(field, named))
            ?? throw new InvalidProblemException($"--price-column '{named}' is none of the columns of numbers: {ListColumns(numeric)}");
        return new([Quote(price.Index, fileName, numeric)]);
    }

    private ColumnChoice? ByBars()
    {
        List<Bar> bars = Bar.Find(numeric, numbers);
        if (bars.Count == 0 || numeric.Length > MostFields * bars.Count)
        {
            return null;
        }

        if (bars.Count == 1 || !layout.HasHeader)
        {
            return OneQuote(CloseOf(bars[0], numeric), "the columns are one asset's bars");
        }

        PriceColumn[] columns = [.. bars.Select(bar => Quote(CloseOf(bar, bar.Columns), NameOf(bar), bar.Columns))];
        if (columns.Any(column => column.Asset.Length == 0) || columns.DistinctBy(column => column.Asset).Count() < columns.Length)
        {
            throw new InvalidProblemException($"the columns hold {bars.Count} sets of bars whose headings name no assets; {Remedy}");
        }

        return new(columns, $"the columns are bars, so the prices are from {ListColumns(columns.Select(column => column.Index))}");
    }

    private int CloseOf(Bar bar, int[] candidates)
    {
        int[] headed =
            [.. candidates.Where(i => Headings.IsClose(Header[i]) && !numbers.IsErratic(i)).OrderBy(i => Headings.CloseRank(Header[i]))];
        return headed.Length > 0 && (bar.Columns.Contains(headed[0]) || Headings.IsAdjusted(Header[headed[0]]))
            ? headed[0]
            : bar.Close ?? throw new InvalidProblemException(
                $"{ListColumns(bar.Columns.Order())} are bars, but which is the close is unclear; {Remedy}");
    }

    // What a bar's headings share: a whole cell of some header row, or else their start or their end.
    private string NameOf(Bar bar)
    {
        TextRow? tickers = layout.Sample.Heads.FirstOrDefault(row => bar.Columns.All(i => row[i].Length > 0 && row[i] == row[bar.Columns[0]]));
        string[][] words = [.. bar.Columns.Select(i => Header[i].Split(['.', '_', ' ', ':', '(', ')'], StringSplitOptions.RemoveEmptyEntries))];
        string sharedWords = string.Join(' ', words[0].Where(word => words.All(others => others.Contains(word))));
        string first = Header[bar.Columns[0]];
        string sharedStart = first[..bar.Columns.Min(i => first.AsSpan().CommonPrefixLength(Header[i]))];
        return tickers?[bar.Columns[0]] ?? (sharedWords.Length > 0 ? sharedWords : sharedStart);
    }

    private ColumnChoice? ByOtherNumbers() =>
        numeric.Length > MostFields || options.Returns != ReturnKind.None ? null : ByMarketValue() ?? ByBidAndAsk() ?? ByCompanions();

    private ColumnChoice? ByMarketValue()
    {
        int[] prices = [.. numeric.Where(price => numeric.Any(column => numbers.IsMarketValue(column, price)))];
        return prices is [var only] ? OneQuote(only, "the columns are one asset's price and market value") : null;
    }

    private ColumnChoice? ByBidAndAsk()
    {
        int[] prices = [.. numeric.Where(column => !numbers.IsErratic(column) && !numbers.IsIdle(column))];
        if (prices is not [var first, var second] || !(numbers.AreBidAndAsk(first, second) || numbers.AreBidAndAsk(second, first)))
        {
            return null;
        }

        return new(
            [Mean(FieldsOf([first])[0], FieldsOf([second])[0])],
            $"{ListColumns(prices)} look like a bid and an ask, so their mean is the price; if they are two assets, name them with --assets");
    }

    // Volumes, market values, returns and dividends are no assets.
    private ColumnChoice? ByCompanions()
    {
        int[] companions =
            [.. numeric.Where(column => numeric.Any(price => numbers.Accompanies(column, price) || numbers.IsMarketValue(column, price)))];
        int[] prices = [.. numeric.Except(companions)];
        bool hasLabels = layout.SymbolColumn >= 0 || companions.Length > 0;
        int[] moving = [.. prices.Where(column => !(numbers.IsIdle(column) && (hasLabels || column == layout.SpareColumn)))];
        if (moving.Length == 1 && numeric.Length > 1)
        {
            return OneQuote(moving[0], "only one column holds prices");
        }

        bool someAreLeft = companions.Length > 0 && prices.Length > 0 && layout.HasHeader;
        return someAreLeft
            ? Wide(prices) with { Doubt = $"left out, as volumes, market values, returns or dividends: {ListColumns(companions)}" }
            : null;
    }

    private ColumnChoice AsOneAssetEach()
    {
        if (!layout.HasHeader)
        {
            return numeric.Length == 1
                ? new([Quote(numeric[0], fileName, numeric)])
                : throw new InvalidProblemException(
                    $"there is no header row to name the assets, and the columns are not bars; add one, or {Remedy}");
        }

        bool areFields = numeric.Length > 1 && numeric.All(i => Headings.IsField(Header[i]));
        return areFields
            ? throw new InvalidProblemException($"{ListColumns(numeric)} are fields of a quote with no close; {Remedy}")
            : Wide(numeric);
    }

    private ColumnChoice Wide(int[] columns) => new([.. columns.Select(i => new PriceColumn(i, Header[i]))]);

    private ColumnChoice OneQuote(int price, string reason) =>
        new([Quote(price, fileName, numeric)], $"{reason}, so the prices are from '{Header[price]}'; --price-column names another");

    private PriceColumn Quote(int price, string asset, int[] columns) =>
        new(price, asset, Header[price]) { DividendIndex = DividendsOf(price, FieldsOf(columns)) };

    private int? DividendsOf(int price, QuoteField[] quote)
    {
        if (options.DividendColumn is { } named)
        {
            return Array.Find(quote, field => IsCalled(field, named))?.Index
                ?? throw new InvalidProblemException($"--dividend-column '{named}' is none of the columns of numbers: {ListColumns(numeric)}");
        }

        QuoteField? headed = Array.Find(quote, field => Headings.IsDividend(field.Field));
        return (headed ?? Array.Find(quote, field => !Headings.IsField(field.Field) && numbers.IsDividend(field.Index, price)))?.Index;
    }

    private QuoteField[] FieldsOf(int[] columns) => Array.ConvertAll(columns, i => new QuoteField(i, fileName, Header[i]));

    private bool IsCalled(QuoteField field, string name) =>
        name.Equals(field.Field, StringComparison.OrdinalIgnoreCase) || Headings.IsCalled(name, Header[field.Index], field.Index);

    private string ListColumns(IEnumerable<int> columns) => Wording.List(columns.Select(i => Header[i]));
}
