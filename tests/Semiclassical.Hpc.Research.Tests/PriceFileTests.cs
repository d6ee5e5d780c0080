using System.Text;

namespace Semiclassical.Hpc.Research.Tests;

public sealed class PriceFileTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [InlineData("Date,A\n2024-01-12,1200.5\n2024-01-15,9.25\n")]
    [InlineData("DATE,OPEN,HIGH,LOW,CLOSE\r\n2024-01-12,1,2,3,1200.5\r\n2024-01-15,1,2,3,9.25")]
    [InlineData("Date,Close,Adj Close\n2024-01-12,1,1200.5\n2024-01-13,null,null\n2024-01-15,1,9.25")]
    [InlineData("Prices\n\"Date\",\"A\",\n\"01/15/2024\",\"$9.25\",\n\"01/12/2024\",\"1,200.5\",\nEnd")]
    [InlineData("Date;A\n12.01.2024;1.200,5\n15.01.2024;9,25\n")]
    [InlineData("sep=;\nExported;2024-02-01;by the desk\n\nDate;A;note;\n;(in euros);;\n20240112;1 200,50 €;x;\n20240115;9,25 €;y;\n\nISO;EUR;;\n")]
    [InlineData("Date, Close/Last, Volume\n01/15/2024, $9.25, 5\n01/12/2024, $1200.5, 6\n")]
    [InlineData("symbol,date,price\nA,Jan 12 2024,1200.5\nA,Jan 15 2024,9.25")]
    [InlineData("A\tday\n1'200.5\t12-Jan-24\n.\t13-Jan-24\n9.25\t15-Jan-24\n")]
    [InlineData(",Date,A\n0,2024-01-12 00:00:00-05:00,1200.5\n1,2024-01-15 00:00:00-05:00,9.25\n")]
    [InlineData("timestamp,A\n1705017600,USD 1200.5\n1705276800,9.25\n")]
    [InlineData("Date,A\n2024-01-12,１２００．５\n2024-01-15,9.25\n")]
    [InlineData("Date|A\n45303|1200.5\n45306|9.25\n")]
    [InlineData("Date,A.Open,A.Close,A.Adjusted\n\"January 12, 2024\",1,2,1200.5\n\"January 15, 2024\",1,2,9.25\n")]
    [InlineData("Date,A\n2024-01-12,1200.5\n# a comment\nDate,A\n2024-01-12,1200.5\n1/15/2024 4:00 PM,9.25\n")]
    public void Each_layout_reads_as_its_clean_twin(string text)
    {
        PriceSeries series = Assert.Single(Read(text));
        Assert.Equal("A", series.Name);
        Assert.Equal([new DateTime(2024, 1, 12), new DateTime(2024, 1, 15)], series.Dates);
        Assert.Equal([1200.5, 9.25], series.Prices);
    }

    [Theory]
    [InlineData("Price,Close,Close,Volume,Volume\nTicker,X,Y,X,Y\nDate,,,,\n2024-01-12,1.5,2.5,7,8\n2024-01-15,3.5,4.5,7,8\n")]
    [InlineData("Ticker,X,X,Y,Y\nPrice,Open,Close,Open,Close\nDate,,,,\n2024-01-12,7,1.5,8,2.5\n2024-01-15,7,3.5,8,4.5\n")]
    [InlineData("date,ticker,open,close\n2024-01-12,X,7,1.5\n2024-01-12,Y,7,2.5\n2024-01-15,X,7,3.5\n2024-01-15,Y,7,4.5\n")]
    [InlineData("date,fund,nav\n2024-01-12,X,1.5\n2024-01-15,X,3.5\n2024-01-12,Y,2.5\n2024-01-15,Y,4.5\n")]
    [InlineData("Date,Time,X,Y\n2024-01-12,09:30,1.5,2.5\n2024-01-12,09:31,3.5,4.5\n")]
    public void Several_assets_are_told_apart(string text) =>
        Assert.Equal(["X 1.5 3.5", "Y 2.5 4.5"], Read(text).Select(series => $"{series.Name} {string.Join(' ', series.Prices)}"));

    [Theory]
    [InlineData("utf-8", true, null)]
    [InlineData("utf-16", true, null)]
    [InlineData("utf-16", false, null)]
    [InlineData("utf-16BE", false, null)]
    [InlineData("windows-1252", false, null)]
    [InlineData("ibm850", false, "ibm850")]
    public void Each_encoding_gives_the_same_names(string name, bool marked, string? flag)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var encoding = Encoding.GetEncoding(name);
        using var stream = new MemoryStream([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("Date,Société\n2024-01-12,£3.5\n")]);
        var file = PriceFile.Read(stream, "A", new() { Encoding = flag });
        PriceSeries series = Assert.Single(file.Series);
        Assert.Equal(("Société", 3.5), (series.Name, series.Prices[0]));
        Assert.Equal(name == "windows-1252", file.Warnings.Any(warning => warning.Contains("--encoding")));
    }

    [Theory]
    [InlineData("Date,A\n01/02/2024,1\n01/03/2024,2\n", "--date-order")]
    [InlineData("Date,A\n13/02/2024,1\n02/14/2024,2\n", "is not a date")]
    [InlineData("Date,A\n24-01-30,1\n24-01-31,2\n24-02-01,2\n25-01-02,2\n24-03-13,2\n", "years in full")]
    [InlineData("Date,A\n2024-01-02,1\n2024-01-03,x\n", "line 3")]
    [InlineData("Date,A\n2024-01-02,1\n2024-01-03,1.2K\n", "line 3")]
    [InlineData("Date,A\n2024-01-02,1\n2024-01-02,2\n", "same date")]
    [InlineData("Date,A,B\n2024-01-02,1,2\n2024-01-03,2\n", "line 3")]
    [InlineData("Date,A\n2024-01-02,1\n2024-02-30,2\n", "line 3")]
    [InlineData("Date,A\n2024-02-30,1\n2024-03-01,2\n", "line 2")]
    [InlineData("Date,A\n2024-01-02,1\ntotal,5\n2024-01-03,2\n", "line 3")]
    [InlineData("Date;A\n2024-01-02;1,234\n", "--decimal")]
    [InlineData("Date;A\n2024-01-02;1,5\n2024-01-03;1.5\n", "is not a price")]
    [InlineData("", "header")]
    public void What_cannot_be_read_is_named(string text, string named) =>
        Assert.Contains(named, Assert.Throws<InvalidProblemException>(() => Read(text)).Message);

    [Fact]
    public void Assets_named_like_a_quotes_fields_stay_assets() =>
        Assert.Equal(
            ["Value", "Growth", "LOW", "Momentum"],
            Read("Date,Value,Growth,LOW,Momentum\n2024-01-12,1,2,3,4\n").Select(series => series.Name));

    [Fact]
    public void The_options_settle_what_a_file_leaves_open()
    {
        PriceSeries series = Read("Date;A\n01/02/2024;1,234\n", new() { DateOrder = DateOrder.MonthFirst, DecimalMark = DecimalMark.Comma })[0];
        Assert.Equal((new DateTime(2024, 1, 2), 1.234), (series.Dates[0], series.Prices[0]));
    }

    [Fact]
    public void Late_evidence_settles_the_whole_file_and_a_counter_is_no_price()
    {
        DateTime[] dates = [.. Enumerable.Range(0, 300).Select(i => new DateTime(1990, 3, 1).AddMonths(i)), new(2020, 3, 25)];
        PriceSeries series = Assert.Single(
            Read("Date;A;row\n" + string.Concat(dates.Select((date, i) => $"{date:MM/dd/yyyy};{(i < 300 ? "1.250" : "7,5")};{i + 1}\n"))));
        Assert.Equal(dates, series.Dates);
        Assert.Equal((1250, 7.5), (series.Prices[0], series.Prices[^1]));
    }

    [Fact]
    public void Files_join_by_date_and_by_asset()
    {
        string Save(string name, string text)
        {
            File.WriteAllText(Path.Combine(folder, name), text);
            return Path.Combine(folder, name);
        }

        string early =
            Save("early.csv", "Date,X\n2024-01-11,1\n2024-01-12,2\n"), late = Save("late.csv", "Date,X\n2024-01-15,3\n2024-01-12,2\n");
        string quotes = Save("Y.csv", "Date,Open,Close\n2024-01-12T16:00:00-05:00,0,8\n2024-01-16T16:00:00-05:00,0,9\n");
        PriceHistory history = PriceHistory.Load([early, late, quotes], new() { Assets = ["Y", "X"], From = new(2024, 1, 12) });
        Assert.Equal([8.0, 9, 2, 3], history.Series.SelectMany(series => series.Prices));
        Assert.Equal((new DateTime(2024, 1, 12), 1), (Assert.Single(PriceSeries.SharedDates(history.Series)), history.OutsideWindow));
        Assert.Contains("2024-01-12", Assert.Throws<InvalidProblemException>(() => PriceHistory.Load([early, Save("other.csv", "Date,X\n2024-01-12,5\n")], new())).Message);
    }

    private static IReadOnlyList<PriceSeries> Read(string text, ReadOptions? options = null) => Tables.Read(text, options).Series;
}
