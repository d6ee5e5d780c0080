namespace Semiclassical.Hpc.Research;

/// <summary>Finds by their headings the columns of splits, volumes, contracts and currencies that go with a file's prices.</summary>
internal sealed class CompanionFinder
{
    private static readonly char[] Joins = ['.', '_', ' ', ':'];

    private readonly Layout layout;
    private readonly ReadOptions options;
    private readonly int[] columns;

    // Every way to read a column's headings as an owner and its field, as in CL_contract, or a ticker row under a row of fields.
    private readonly ILookup<string, QuoteField> owned;

    /// <param name="columns">Those that hold neither dates, symbols nor signals.</param>
    public CompanionFinder(Layout layout, int[] columns, ReadOptions options)
    {
        this.layout = layout;
        this.options = options;
        this.columns = columns;
        owned = columns.SelectMany(Readings).ToLookup(field => field.Asset);
        if (options.SplitColumn is { } named && !columns.Any(column => Headings.IsCalled(named, Header[column], column)))
        {
            throw new InvalidProblemException($"--split-column '{named}' is none of the columns: {Wording.List(columns.Select(i => Header[i]))}");
        }

        // As in PRICE, PRICE_CONTRACT, FORWARD, FORWARD_CONTRACT.
        int[] ofContracts = [.. columns.Where(column => ContractsOf(column) >= 0)];
        int[] closes = [.. ofContracts.Where(column => options.PriceColumn is { } price
            ? Headings.IsCalled(price, Header[column], column)
            : Headings.IsClose(Header[column]))];
        OtherContracts = closes is [var close] && !ofContracts.Any(IsAsked) ? [.. ofContracts.Except([close])] : [];
        Labels = [.. columns.Where(column => IsLabel(column) && !IsAsked(column))];
    }

    /// <summary>The columns of splits, contracts and currencies, which are no assets even if they hold numbers.</summary>
    public int[] Labels { get; }

    /// <summary>The columns that price other contracts of the file's one future.</summary>
    public int[] OtherContracts { get; }

    private string[] Header => layout.Header;

    /// <param name="isAlone">Whether it is the file's only column of prices, which every other column then speaks of.</param>
    public Companions Of(PriceColumn price, bool isAlone)
    {
        QuoteField[] fields = isAlone
            ? [.. columns.Select(column => new QuoteField(column, price.Asset, Header[column])), .. owned[price.Asset]]
            : [.. owned[price.Asset]];
        int Find(Func<QuoteField, bool> fits) => Array.Find(fields, field => field.Index != price.Index && fits(field))?.Index ?? -1;

        int contracts = ContractsOf(price.Index) is >= 0 and var own ? own : Find(field => Headings.IsContract(field.Field));
        return new(Find(IsOfSplits), Find(field => Headings.IsVolume(field.Field)), contracts, Find(field => Headings.IsCurrency(field.Field)))
        {
            OtherContracts = [.. OtherContracts.Select(column => (column, ContractsOf(column)))],
            Currency = CurrencyAbove(price.Index),
            MinusMarksMidpoint = Headings.IsCrspPrice(Header[price.Index]) && Header.Any(Headings.IsCrspField),
        };
    }

    private bool IsAsked(int column) => options.Assets.Contains(Header[column]);

    private bool IsOfSplits(QuoteField field) =>
        options.SplitColumn is { } named ? Headings.IsCalled(named, field.Field, field.Index) : Headings.IsSplit(field.Field);

    // A fund may be called SPLIT, so the cells must repeat as labels do.
    private bool IsLabel(int column)
    {
        bool Labels(QuoteField field) => IsOfSplits(field) || Headings.IsContract(field.Field) || Headings.IsCurrency(field.Field);
        return Readings(column).Append(new(column, "", Header[column])).Any(Labels) && layout.HasFewValues(column);
    }

    private int ContractsOf(int price) => owned[Header[price]].FirstOrDefault(field => Headings.IsContract(field.Field))?.Index ?? -1;

    // In brackets, as in Toyota (JPY), or in a row of its own. A heading that is only a code names an exchange rate.
    private string? CurrencyAbove(int column)
    {
        string heading = Header[column];
        string? bracketed = heading.IndexOfAny(['(', '[']) is > 0 and var start ? Currencies.NamedIn(heading[start..]) : null;
        return bracketed ?? layout.Sample.Heads
            .FirstOrDefault(row => Headings.IsCurrency(row[0]) && row[column] != heading && Currencies.IsCode(row[column]))?[column];
    }

    private IEnumerable<QuoteField> Readings(int column)
    {
        string heading = Header[column];
        for (int join = heading.IndexOfAny(Joins); join >= 0; join = heading.IndexOfAny(Joins, join + 1))
        {
            yield return new(column, heading[..join], heading[(join + 1)..]);
            yield return new(column, heading[(join + 1)..], heading[..join]);
        }

        foreach (TextRow row in layout.Sample.Heads.Where(row => row[column].Length > 0 && row[column] != heading))
        {
            yield return new(column, row[column], heading);
            yield return new(column, heading, row[column]);
        }
    }
}
