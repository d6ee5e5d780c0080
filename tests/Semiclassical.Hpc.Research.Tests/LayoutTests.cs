using System.Globalization;
using System.Runtime.CompilerServices;
using Semiclassical.Hpc.Stress;

namespace Semiclassical.Hpc.Research.Tests;

/// <summary>Which columns are prices, where the headings do not say.</summary>
public sealed class LayoutTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;
    private readonly Quote[] quotes = Tables.Quotes(300);
    private readonly Quote[] others = Tables.Quotes(300, seed: 2);

    public void Dispose() => Directory.Delete(folder, recursive: true);

    // {0} is the date, {1} to {4} the open, high, low and close, {5} the volume, {6} the return, {7} the market value,
    // {8} the close before and {9} the Unix time.
    [Theory]
    [InlineData("Tarih,Açılış,Yüksek,Düşük,Kapanış,Hacim", "{0:yyyy-MM-dd},{1},{2},{3},{4},{5}")]
    [InlineData("Päivä,Päätös,Avaus,Ylin,Alin", "{0:yyyy-MM-dd},{4},{1},{2},{3}")]
    [InlineData("Дата,Открытие,Закрытие,Макс,Мин,Объём,Изм", "{0:yyyy-MM-dd},{1},{4},{2},{3},{5},{6:F4}")]
    [InlineData("d,a,b,c,d2,e,f", "{0:yyyy-MM-dd},{8},{3},{2},{1},{4},{7}")]
    [InlineData("Ngày,Cao,Thấp,Đóng", "{0:yyyy-MM-dd},{2},{3},{4}")]
    [InlineData("Dato,Åpning,Høy,Slutt", "{0:yyyy-MM-dd},{1},{2},{4}")]
    [InlineData("A title,,,,", "{0:yyyy-MM-dd},{1},{2},{3},{4}")]
    [InlineData("Dátum,Ár,Forgalom,Kapitalizáció", "{0:yyyy-MM-dd},{4},{5},{7}")]
    [InlineData("Datum,Koers,Rendement", "{0:yyyy-MM-dd},{4},{6:F5}")]
    [InlineData("snapped_at,price,market_cap,total_volume", "{0:yyyy-MM-dd},{4},{7},{5}")]
    [InlineData("Dates,PX_OPEN,PX_HIGH,PX_LOW,PX_LAST", "{0:yyyy-MM-dd},{1},{2},{3},{4}")]
    [InlineData("Date,Open_A,Close_A,Volume_A", "{0:yyyy-MM-dd},{1},{4},{5}")]
    [InlineData("<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>", "A,D,{0:yyyyMMdd},000000,{1},{2},{3},{4}")]
    [InlineData("", "{0:yyyy.MM.dd},00:00,{1},{2},{3},{4},{5}")]
    [InlineData("", "{9}000,{1},{2},{3},{4},{5}.5,{9}999,{7},{5},0")]
    [InlineData("", "{9}000000,{1},{2},{3},{4}")]
    [InlineData("", "{0:yyyy-MM-dd},{4}")]
    public void A_quote_in_any_language_or_none_is_one_asset_at_its_close(string header, string format)
    {
        foreach (IEnumerable<Quote> order in (IEnumerable<Quote>[])[quotes, quotes.Reverse()])
        {
            PriceSeries series = Assert.Single(Tables.Read(Tables.Write(header, order, quote => Line(format, quote))).Series);
            Assert.Equal("A", series.Name);
            Assert.Equal(quotes.Select(quote => (quote.Date, quote.Close)), series.Dates.Zip(series.Prices));
        }
    }

    [Fact]
    public void Bars_are_recognised_though_the_first_rows_have_one_price_in_every_field()
    {
        static Quote Flat(Quote quote) => quote with { Open = quote.Close, High = quote.Close, Low = quote.Close };
        Quote[] history = [.. Tables.Quotes(900).Select((quote, row) => row < 400 ? Flat(quote) : quote)];
        PriceSeries series =
            Assert.Single(Tables.Read(Tables.Write("", history, quote => Line("{0:yyyy-MM-dd},{4},{1},{2},{3}", quote))).Series);
        Assert.Equal(history.Select(quote => quote.Close), series.Prices);
    }

    [Theory]
    [InlineData("PERMNO,Ticker,DlyCalDt,DlyPrc,DlyCap,DlyRet", "1{10},{10},{0:yyyy-MM-dd},{4},{7},{6:F4}")]
    [InlineData("Ticker,Dag,Koers,Waarde,Rendement", "{10},{0:yyyy-MM-dd},{4},{7},{6:F4}")]
    [InlineData("종목,일자,시,고,저,끝", "{10},{0:yyyy-MM-dd},{1},{2},{3},{4}")]
    public void A_long_table_of_quotes_gives_each_symbols_close(string header, string format)
    {
        (string, Quote)[] bySymbol = [.. quotes.Select(quote => ("X", quote)), .. others.Select(quote => ("Y", quote))];
        foreach (IEnumerable<(string Symbol, Quote Quote)> order in (IEnumerable<(string, Quote)>[])[bySymbol, bySymbol.OrderBy(row => row.Item2.Date)])
        {
            AssertBothCloses(Tables.Read(Tables.Write(header, order, row => Line(format, row.Quote, row.Symbol))).Series);
        }
    }

    [Fact]
    public void Bars_side_by_side_are_named_by_what_their_headings_share()
    {
        const string Header = "日,X 寄,X 高,X 安,X 引,Y 寄,Y 高,Y 安,Y 引";
        static FormattableString Bar(Quote quote) => Line("{1},{2},{3},{4}", quote);
        string text = Tables.Write(Header, quotes.Zip(others), pair => $"{pair.First.Date:yyyy-MM-dd},{Bar(pair.First)},{Bar(pair.Second)}");
        AssertBothCloses(Tables.Read(text).Series);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(70)]
    [InlineData(300)]
    public void Assets_at_like_prices_and_an_ordered_curve_are_not_taken_for_bars(int rows)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            PriceSeries[] walks = SimulatedRelations.Draw(8, pairs: 2, rows, hasSpell: false, seed);
            IEnumerable<double> Curve(int row) => walks.Select((walk, tenor) => walks[0].Prices[row] + tenor + (0.1 * walk.Prices[row]));
            foreach (Func<int, IEnumerable<double>> cells in (Func<int, IEnumerable<double>>[])[row => walks.Select(walk => walk.Prices[row]), Curve])
            {
                string text = Tables.Write(
                    "date,a,b,c,d,e,f,g,h",
                    Enumerable.Range(0, rows),
                    row => $"{walks[0].Dates[row]:yyyy-MM-dd},{string.Join(',', cells(row))}");
                Assert.Equal(8, Tables.Read(text).Series.Count);
            }
        }
    }

    [Fact]
    public void A_bid_and_an_ask_give_their_mean() =>
        Assert.Equal([10.5, 21], Assert.Single(Tables.Read("Date,Bid,Ask\n2024-01-12,10,11\n2024-01-15,20,22\n").Series).Prices);

    [Fact]
    public void A_bid_and_an_ask_are_recognised_by_their_numbers()
    {
        string text =
            Tables.Write("Aika,Osto,Myynti", quotes, quote => $"{quote.Date:yyyy-MM-dd},{quote.Close - 0.01:F2},{quote.Close + 0.01:F2}");
        Assert.Equal(quotes.Select(quote => quote.Close), Assert.Single(Tables.Read(text).Series).Prices, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData("Date,Open,High,Low,Close", "open")]
    [InlineData("Date,w,x,y,z", "w")]
    [InlineData("", "2")]
    public void The_user_may_name_the_price_column(string header, string column)
    {
        string text = Tables.Write(header, quotes, quote => Line("{0:yyyy-MM-dd},{1},{2},{3},{4}", quote));
        Assert.Equal(quotes.Select(quote => quote.Open), Assert.Single(Tables.Read(text, new() { PriceColumn = column }).Series).Prices);
        Assert.Contains(
            "--price-column 'none'",
            Assert.Throws<InvalidProblemException>(() => Tables.Read(text, new() { PriceColumn = "none" })).Message);
    }

    [Fact]
    public void Columns_asked_for_as_assets_are_assets()
    {
        string text = Tables.Write("Date,w,x,y,z", quotes, quote => Line("{0:yyyy-MM-dd},{1},{2},{3},{4}", quote));
        Assert.Equal(["x", "z"], Tables.Read(text, new() { Assets = ["x", "z"] }).Series.Select(series => series.Name));
    }

    [Theory]
    [InlineData("Date,Open,High", "{0:yyyy-MM-dd},{1},{2}")]
    [InlineData("", "{0:yyyy-MM-dd},{1},{2}")]
    public void Fields_with_no_close_are_refused(string header, string format) =>
        Assert.Contains(
            "--price-column",
            Assert.Throws<InvalidProblemException>(() => Tables.Read(Tables.Write(header, quotes, quote => Line(format, quote)))).Message);

    [Fact]
    public void Files_that_share_a_vendors_mark_are_named_by_file()
    {
        string Save(string name, Quote[] rows)
        {
            string path = Path.Combine(folder, $"{name}.csv");
            File.WriteAllText(path, Tables.Write("Date,MID_OPEN,MID_CLOSE", rows, quote => Line("{0:yyyy-MM-dd},{1},{4}", quote)));
            return path;
        }

        AssertBothCloses(PriceHistory.Load([Save("X", quotes), Save("Y", others)], new()).Series);
    }

    [Theory]
    [InlineData("date", "192610", "192701")]
    [InlineData("", "192610", "192701")]
    [InlineData("", "10/1926", "01/1927")]
    [InlineData("", "1926Q4", "1927-Q1")]
    public void A_month_or_a_quarter_is_dated_by_its_first_day(string heading, string first, string second) =>
        Assert.Equal(
            [new DateTime(1926, 10, 1), new DateTime(1927, 1, 1)],
            Tables.Read($"{heading},X,Y\n{first},1.5,2\n{second},2.5,3\n").Series[0].Dates);

    private static FormattableString Line(string format, Quote quote, string symbol = "") => FormattableStringFactory.Create(
        format,
        [
            quote.Date, quote.Open, quote.High, quote.Low, quote.Close, quote.Volume, quote.Return,
            (1e7 * quote.Close).ToString("F1", CultureInfo.InvariantCulture),
            quote.Before, (long)(quote.Date - DateTime.UnixEpoch).TotalSeconds, symbol,
        ]);

    private void AssertBothCloses(IReadOnlyList<PriceSeries> series)
    {
        Assert.Equal(["X", "Y"], series.Select(one => one.Name));
        Assert.Equal(quotes.Concat(others).Select(quote => quote.Close), series.SelectMany(one => one.Prices));
    }
}
