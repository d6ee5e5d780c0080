namespace Semiclassical.Hpc.Research;

/// <summary>The numbers in some rows of one asset, oldest first, and what they show a column to be in any language.</summary>
internal sealed class NumberSample
{
    /// <summary>Fewer rows show nothing.</summary>
    public const int FewestRows = 10;

    private const int CellsThatSettleTheMark = 5000;

    // An erratic column moves by over a tenth of itself a row, or less if it is too large for a price, and tends to move straight back.
    private const double ErraticMove = 0.1;
    private const double ErraticMoveIfLarge = 0.03;
    private const double ErraticAutocorrelation = -0.15;

    // How many times the price a volume or a market value is at least.
    private const double VolumeMultiple = 100;
    private const double MarketValueMultiple = 3000;
    private const double LeastMarketValue = 1e5;

    // The correlation with the price's returns that shows a column to be computed from them.
    private const double Derived = 0.95;

    // The largest share of rows that pay a dividend, and of the price that one is.
    private const double MostPayingRows = 0.1;
    private const double LargestDividend = 0.1;

    // Of a bid-ask spread: its share of the price, and its correlation from row to row.
    private const double WidestSpread = 0.002;
    private const double MostSpreadMemory = 0.7;

    private readonly TextRow[] rows;
    private readonly DecimalMark mark;
    private readonly Dictionary<int, double[]> columns = [];

    public NumberSample(TextRow[] rows, char separator, DecimalMark given)
    {
        this.rows = rows;
        mark = given == DecimalMark.Auto ? LikelyMark(separator) : given;
    }

    /// <summary>A column's numbers, with NaN where there is none.</summary>
    public double[] this[int column]
    {
        get
        {
            if (!columns.TryGetValue(column, out double[]? values))
            {
                columns[column] = values = [.. rows.Select(row => NumberReader.Read(row[column], mark) ?? double.NaN)];
            }

            return values;
        }
    }

    /// <summary>Some columns, on the rows where all have numbers.</summary>
    public double[][] Complete(params int[] wanted)
    {
        double[][] whole = [.. wanted.Select(column => this[column])];
        int[] kept = [.. Enumerable.Range(0, rows.Length).Where(row => Array.TrueForAll(whole, values => !double.IsNaN(values[row])))];
        return [.. whole.Select(values => Array.ConvertAll(kept, row => values[row]))];
    }

    public double TypicalSize(int column) => Sequences.Median(Complete(column)[0].Select(Math.Abs));

    /// <summary>Whether a column keeps one value on most rows, as a code, a flag or a dividend does.</summary>
    public bool IsIdle(int column)
    {
        double[] changes = Sequences.Changes(Complete(column)[0]);
        return changes.Count(change => change != 0) <= 2 * MostPayingRows * changes.Length;
    }

    /// <summary>Whether a column leaps about as volumes and returns do, and prices do not.</summary>
    public bool IsErratic(int column, double leastMove = ErraticMove)
    {
        double[] values = Complete(column)[0];
        double[] changes = Sequences.Changes(values.All(value => value > 0) ? Array.ConvertAll(values, Math.Log) : values);
        return values.Length >= FewestRows
            && Sequences.Median(Sequences.Changes(values).Select(Math.Abs)) > leastMove * TypicalSize(column)
            && Sequences.Autocorrelation(changes) < ErraticAutocorrelation;
    }

    /// <summary>Whether a column is the volume, return or dividends that go with a column of prices.</summary>
    public bool Accompanies(int column, int price) =>
        column != price && !IsErratic(price) && !IsIdle(price)
            && (IsVolume(column, price) || IsReturn(column, price) || IsDividend(column, price));

    /// <summary>Whether a column is a price times a number of shares.</summary>
    public bool IsMarketValue(int column, int price) =>
        DwarfsPrice(column, price) && Complete(column, price) is [{ Length: >= FewestRows } values, var prices]
            && Tracks(Returns(values), Returns(prices));

    /// <summary>Whether one column stays just above another, by a spread that keeps no memory as the gap between two assets would.</summary>
    public bool AreBidAndAsk(int bid, int ask)
    {
        double[][] both = Complete(bid, ask);
        double[] spreads = [.. both[1].Zip(both[0], (high, low) => high - low)];
        double typical = Sequences.Median(spreads);
        bool isFixed = spreads.All(spread => Math.Abs(spread - typical) < 1e-6 * typical);
        return spreads.Length >= 3 * FewestRows && spreads.Min() >= 0 && typical > 0 && typical < WidestSpread * TypicalSize(bid)
            && (isFixed || Sequences.Autocorrelation(spreads) < MostSpreadMemory);
    }

    /// <summary>Whether a column is zero or blank but for a few small shares of the price.</summary>
    public bool IsDividend(int column, int price)
    {
        double[] shares = [.. this[column].Zip(this[price], (paid, value) => paid / value).Where(share => share != 0 && !double.IsNaN(share))];
        return shares.Length >= 2 && shares.Length <= MostPayingRows * rows.Length && shares.All(share => share is > 0 and < LargestDividend)
            && PaysApart(this[column]);
    }

    // A late listing fills neighbouring rows, which dividends never do.
    private static bool PaysApart(double[] amounts) => !amounts.Zip(amounts.Skip(1)).Any(pair => pair.First > 0 && pair.Second > 0);

    private bool IsVolume(int column, int price)
    {
        double[] values = Complete(column)[0];
        bool isCountOrLarge = values.All(double.IsInteger) || TypicalSize(column) > VolumeMultiple * TypicalSize(price);
        return isCountOrLarge && values.All(value => value >= 0)
            && IsErratic(column, DwarfsPrice(column, price) ? ErraticMoveIfLarge : ErraticMove);
    }

    private bool IsReturn(int column, int price)
    {
        double[][] both = Complete(column, price);
        (double[] values, double[] prices) = (both[0], both[1]);
        return values.Length >= FewestRows && (Tracks(values[1..], Returns(prices)) || Tracks(values[1..], Sequences.Changes(prices)));
    }

    private bool DwarfsPrice(int column, int price) =>
        TypicalSize(column) > Math.Max(LeastMarketValue, MarketValueMultiple * TypicalSize(price));

    private static double[] Returns(double[] prices) => [.. prices.Zip(prices.Skip(1), (from, to) => from == 0 ? 0 : (to / from) - 1)];

    // The largest moves are left out, since the sample's runs of rows do not join.
    private static bool Tracks(double[] values, double[] moves)
    {
        int[] ordinary = [.. Enumerable.Range(0, moves.Length).OrderBy(row => Math.Abs(moves[row])).Take(moves.Length * 9 / 10)];
        return Sequences.Correlation(Array.ConvertAll(ordinary, row => values[row]), Array.ConvertAll(ordinary, row => moves[row])) > Derived;
    }

    private DecimalMark LikelyMark(char separator)
    {
        string[] cells = [.. rows.SelectMany(row => row.Cells).Take(CellsThatSettleTheMark)];
        int withPoint = cells.Count(cell => NumberReader.Read(cell, DecimalMark.Point) is not null);
        int withComma = cells.Count(cell => NumberReader.Read(cell, DecimalMark.Comma) is not null);
        return withComma > withPoint || (withComma == withPoint && separator == ';') ? DecimalMark.Comma : DecimalMark.Point;
    }
}
