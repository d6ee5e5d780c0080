namespace Semiclassical.Hpc.Research.Tests;

/// <summary>Splits, rolls, currencies and the other things that a file says of its prices.</summary>
public class AdjustmentTests
{
    private const int SplitRow = 120;

    private static readonly Quote[] Days = Tables.Quotes(200);
    private static readonly DateTime SplitDate = Days[SplitRow].Date;

    [Theory]
    [InlineData("splitFactor", 2, "1.0", "2.0", "1.0")]
    [InlineData("splitFactor", 1.25, "1.0", "1.25", "1.0")]
    [InlineData("Stock Splits", 0.1, "0", "0.1", "0")]
    [InlineData("8. split coefficient", 3, "1", "3", "1")]
    [InlineData("Split", 1.5, "", "3:2", "")]
    [InlineData("Split Ratio", 1.25, "", "5-for-4", "")]
    [InlineData("AdjustmentFactor", 2, "1", "0.5", "1")]
    [InlineData("CFACPR", 2, "6", "3", "3")]
    [InlineData("adj_factor", 2, "1", "2", "2")]
    public void A_column_of_splits_adjusts_the_earlier_prices(string heading, double factor, string before, string on, string after)
    {
        string Cell(Quote day) => day.Date < SplitDate ? before : day.Date == SplitDate ? on : after;
        PriceHistory history = Tables.Load(
            Tables.Write($"date,symbol,close,volume,{heading}", Days, day => $"{day.Date:yyyy-MM-dd},X,{Traded(day, factor)},{day.Volume},{Cell(day)}"));
        AssertPrices(Days.Select(day => day.Close / factor), Assert.Single(history.Series));
        Assert.Contains("adjusted for the file's splits", Assert.Single(history.Warnings));
    }

    [Fact]
    public void Closes_that_allow_for_their_splits_already_are_left_alone_unless_the_user_insists()
    {
        string text = Tables.Write("Date,Close,Volume,Stock Splits", Days, day => $"{day.Date:yyyy-MM-dd},{day.Close},{day.Volume},{SplitOf(day, 4)}");
        PriceHistory history = Tables.Load(text);
        AssertPrices(Days.Select(day => day.Close), history.Series[0]);
        Assert.Contains("--splits apply", Assert.Single(history.Warnings));
        Assert.Equal(Days[0].Close / 4, Tables.Load(text, new() { Splits = AdjustmentRule.Apply }).Series[0].Prices[0]);
    }

    [Fact]
    public void Each_asset_of_a_wide_file_has_its_own_splits_and_its_dividends_are_scaled()
    {
        PriceHistory history = Tables.Load(
            Tables.Write(
                "Date,X.Close,X.Dividends,X.Splits,Y.Close,Y.Dividends,Y.Splits",
                Days,
                day => $"{day.Date:yyyy-MM-dd},{Traded(day, 2)},{(day == Days[50] ? 1 : 0)},{SplitOf(day, 2)},{day.Open},0,0"),
            new() { Dividends = DividendRule.Paid });
        AssertPrices(Days.Select(day => day.Close / 2), history.Series[0]);
        AssertPrices(Days.Select(day => day.Open), history.Series[1]);
        Assert.Equal(0.5, Assert.Single(history.Series[0].Dividends).Amount);
    }

    [Fact]
    public void The_last_price_that_is_kept_is_as_it_traded()
    {
        string text = Tables.Write("date,close,ratio", Days, day => $"{day.Date:yyyy-MM-dd},{Traded(day, 2)},{SplitOf(day, 2)}");
        var options = new ReadOptions { PriceColumn = "close", SplitColumn = "ratio" };
        Assert.Equal(Days[0].Close / 2, Tables.Load(text, options).Series[0].Prices[0]);
        AssertPrices(Days[..100].Select(day => day.Close), Tables.Load(text, options with { To = DateOnly.FromDateTime(Days[99].Date) }).Series[0]);
    }

    // In these, each contract is 2% dearer than the one before, so a rolled position earns just the returns of the closes.
    [Fact]
    public void A_roll_is_measured_from_the_next_contracts_column()
    {
        PriceHistory history = Tables.Load(Tables.Write(
            "DATETIME,PRICE,PRICE_CONTRACT,FORWARD,FORWARD_CONTRACT",
            Days.Index(),
            row => $"{row.Item.Date:yyyy-MM-dd} 23:00:00,{Future(row, 0)},{20200100 + (100 * Front(row))},{Future(row, 1)},{20200200 + (100 * Front(row))}"));
        AssertPrices(Days.Select(day => day.Close * Math.Pow(1.02, 9)), Assert.Single(history.Series));
        Assert.Contains("changes 9 times", Assert.Single(history.Warnings));
    }

    [Fact]
    public void Of_several_contracts_on_a_date_the_first_to_end_is_held()
    {
        PriceHistory history = Tables.Load(Tables.Write(
            "date,symbol,expiry,settle",
            from row in Days.Index() from ahead in Enumerable.Range(0, 2).Reverse() select (Row: row, Ahead: ahead),
            one => $"{one.Row.Item.Date:yyyy-MM-dd},OIL,M{Front(one.Row) + one.Ahead},{Future(one.Row, one.Ahead)}"));
        AssertPrices(Days.Select(day => day.Close * Math.Pow(1.02, 9)), Assert.Single(history.Series));
    }

    [Theory]
    [InlineData("date,symbol,contract,settle", "OIL,M")]
    [InlineData("date,contract,OIL", "M")]
    [InlineData("date,PRICE_CONTRACT,PRICE", "20200")]
    public void A_roll_that_cannot_be_measured_earns_nothing_and_is_warned_of(string header, string label)
    {
        string text = Tables.Write(header, Days.Index(), row => $"{row.Item.Date:yyyy-MM-dd},{label}{Front(row)},{Future(row, 0)}");
        PriceHistory history = Tables.Load(text);
        double[] prices = Assert.Single(history.Series).Prices;
        Assert.All(Enumerable.Range(1, 199), row => Assert.Equal(row % 20 == 0 ? 1 : 1 + Days[row].Return, prices[row] / prices[row - 1], 1e-12));
        Assert.Contains("cannot be known", Assert.Single(history.Warnings));
        AssertPrices(Days.Index().Select(row => Future(row, 0)), Tables.Load(text, new() { Rolls = AdjustmentRule.Ignore }).Series[0]);
    }

    [Theory]
    [InlineData("date,symbol,close,currency\n2024-01-02,X,50,USD\n2024-01-02,Y,9000,JPY", "'X' in USD; 'Y' in JPY")]
    [InlineData("date,symbol,close,ccy\n2024-01-02,X,50,GBP\n2024-01-02,Y,9000,GBp", "'X' in GBP; 'Y' in GBp")]
    [InlineData("date,symbol,close,ccy\n2024-01-02,X,50,HRK\n2024-01-03,X,7,EUR", "'X' in HRK; 'X' in EUR")]
    [InlineData("date,X,Y\n2024-01-02,$50.00,¥9000", "'X' in $; 'Y' in ¥")]
    [InlineData("date,X,Y\n2024-01-02,US$50.00,HK$90.00", "'X' in US$; 'Y' in HK$")]
    [InlineData("date,X (USD),Y (EUR)\n2024-01-02,50,90", "'X (USD)' in USD; 'Y (EUR)' in EUR")]
    [InlineData("date,X,Y\nCurrency,USD,CHF\n2024-01-02,50,90", "'X' in USD; 'Y' in CHF")]
    [InlineData("date,X,Y\n2024-01-02,$50.00,90.00 USD", null)]
    [InlineData("date,USD,JPY\n2024-01-02,1.1,160", null)]
    [InlineData("date,currency,rate\n2024-01-02,USD,1.1\n2024-01-02,JPY,160", null)]
    public void Currencies_that_differ_are_named(string text, string? expected)
    {
        string? warning = Tables.Load(text).Warnings.FirstOrDefault(one => one.Contains("different currencies"));
        Assert.Equal(expected, warning?[(warning.IndexOf('(') + 1)..warning.LastIndexOf(')')]);
    }

    [Fact]
    public void A_minus_in_a_file_of_crsp_marks_a_midpoint_and_elsewhere_a_negative_price()
    {
        const string Rows = "\n1,20200102,X,50.5,700\n1,20200103,X,-50.25,0\n1,20200106,X,0,0\n1,20200107,X,51,900";
        Assert.Equal([50.5, 50.25, 51], Assert.Single(Tables.Load("PERMNO,date,TICKER,PRC,VOL" + Rows).Series).Prices);
        Assert.Equal([50.5, -50.25, 0, 51], Assert.Single(Tables.Load("n,date,TICKER,Settle,VOL" + Rows).Series).Prices);
    }

    [Fact]
    public void A_workbook_is_read_by_its_cells_values_from_the_fullest_sheet_or_the_one_named()
    {
        PriceHistory history = PriceHistory.Load([Tables.PathOf("workbook.xlsx")]);
        Assert.Equal(["Gas, Henry Hub", "oil"], history.Names);
        Assert.Equal([1.234, 1.5, 1.25e-5], history.Series[0].Prices);
        Assert.Equal([new(2024, 1, 2), new(2024, 1, 4)], history.Series[1].Dates);
        Assert.Contains("only 'Prices' is read", Assert.Single(history.Warnings));

        PriceSeries bars = Assert.Single(PriceHistory.Load([Tables.PathOf("workbook.xlsx")], new() { Sheet = "Bars" }).Series);
        Assert.Equal([new(2024, 1, 2, 9, 30, 0), new(2024, 1, 2, 9, 31, 0)], bars.Dates);
    }

    [Fact]
    public void A_workbook_of_the_old_format_is_read_unless_it_has_a_password()
    {
        byte[] file = File.ReadAllBytes(Tables.PathOf("workbook.xls"));
        PriceSeries gas = Assert.Single(PriceFile.Read(new MemoryStream(file), "A", new()).Series);
        Assert.Equal(("Газ", new DateTime(2024, 1, 3), 1.5), (gas.Name, gas.Dates[1], gas.Prices[1]));

        // The second record, after the container's header and the first, becomes a FILEPASS.
        file[512 + 20] = 0x2F;
        Assert.Contains("password", Assert.Throws<InvalidProblemException>(() => PriceFile.Read(new MemoryStream(file), "A", new())).Message);
    }

    [Fact]
    public void A_damaged_workbook_is_refused()
    {
        byte[] whole = File.ReadAllBytes(Tables.PathOf("workbook.xlsx"));
        Assert.Contains("damaged", Assert.Throws<InvalidProblemException>(() => PriceFile.Read(new MemoryStream(whole[..2000]), "A", new())).Message);
    }

    [Theory]
    [InlineData(0.5, 0, 0, true)]
    [InlineData(0.38, 0, 0, false)]
    [InlineData(0.5, 2, 2, true)]
    [InlineData(0.5, 20, 2, false)]
    [InlineData(0.4, 2.5, 2.5, true)]
    [InlineData(0.4, 1, 1, false)]
    public void A_jump_is_called_a_split_only_if_its_ratio_or_the_volume_says_so(double jump, double volumeOn, double volumeAfter, bool isSplit)
    {
        double Volume(Quote day) => day.Date == SplitDate ? volumeOn * Math.Exp(12) : day.Volume * (day.Date < SplitDate ? Math.Sign(volumeOn) : volumeAfter);
        string text = Tables.Write("date,close,volume", Days, day => $"{day.Date:yyyy-MM-dd},{Traded(day, 1 / jump)},{Volume(day):F0}");
        FitResult fit = Tables.Load(text).Fit(new("lognormal"));
        Assert.Contains(fit.Warnings, warning => warning.Contains($"on {SplitDate:yyyy-MM-dd}"));
        Assert.Equal(isSplit, fit.Warnings.Any(warning => warning.Contains("split")));
    }

    private static double Traded(Quote day, double factor) => day.Date < SplitDate ? day.Close : day.Close / factor;

    private static double SplitOf(Quote day, double factor) => day.Date == SplitDate ? factor : 0;

    private static int Front((int Index, Quote Item) row) => row.Index / 20;

    private static double Future((int Index, Quote Item) row, int ahead) => row.Item.Close * Math.Pow(1.02, Front(row) + ahead);

    private static void AssertPrices(IEnumerable<double> expected, PriceSeries series) =>
        Assert.Equal(expected, series.Prices, (a, b) => Math.Abs((a / b) - 1) < 1e-12);
}
