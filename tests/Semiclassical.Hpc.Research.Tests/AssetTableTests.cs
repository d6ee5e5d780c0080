using Semiclassical.Hpc.Stress;

namespace Semiclassical.Hpc.Research.Tests;

public class AssetTableTests
{
    private static readonly DateTime[] Days = SimulatedPanel.Weekdays(40);

    [Theory]
    [InlineData("date,OPEN,LOW,VOLUME,SPLIT\n2001-01-01,1,0,-2e9,\n2001-01-02,2,0,3,0.5\n2001-01-03,3,0,,2\n")]
    [InlineData("date,ticker,score\n2001-01-01,OPEN,1\n2001-01-01,LOW,0\n2001-01-01,VOLUME,-2e9\n2001-01-02,OPEN,2\n2001-01-02,SPLIT,0.5\n")]
    public void Every_column_is_an_assets_whatever_it_looks_like(string text)
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, text);
        var table = AssetTable.Load(path);
        File.Delete(path);
        Assert.Equal(["OPEN", "LOW", "VOLUME", "SPLIT"], table.Names);
        Assert.Equal([1, 0, -2e9, 0.5], table.Columns.Select(column => column.Prices[0]));
    }

    [Fact]
    public void A_weekly_row_stands_until_the_next_and_lapses_when_that_is_overdue()
    {
        // The third is dated on a Saturday.
        double?[] known = Known(Days, [Days[2], Days[7], Days[9].AddDays(1), Days[15]]);
        Assert.Equal([null, null, 0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2, null, 3], known[..16]);
        Assert.Equal([3, null], known[21..23]);
    }

    [Fact]
    public void A_days_row_is_not_known_before_that_days_last_price()
    {
        DateTime[] hours = [.. Days.Take(3).SelectMany(day => new[] { day.AddHours(10), day.AddHours(13), day.AddHours(16) })];
        Assert.Equal([null, null, 0, 0, 0, 1, 1, 1, 2], Known(hours, Days[..3]));
        Assert.Equal([0, 1, 2], Known(Days[..3], [.. Days.Take(3).Select(day => day.AddHours(16))]));
        Assert.Equal([null, 0, 0], Known(hours, [Days[0].AddHours(11), Days[0].AddHours(17)])[..3]);
    }

    [Fact]
    public void Unusable_tables_are_refused_by_name()
    {
        var history = new PriceHistory(Paths.Sample, new());
        DateTime first = Paths.Sample[0].Dates[0];
        AssetTable Row(string[] names, double value) => AssetTable.FromMatrix(names, [first], [.. names.Select(_ => value)]);
        void AssertRefused(string message, BacktestOptions options) =>
            Assert.Contains(message, Assert.Throws<InvalidProblemException>(() => history.Backtest(new("random-walk"), options)).Message);

        var gas = new ForecastHistory("f", Row(["gas"], 0.1));
        AssertRefused("--forecast 'f' has no numbers for any traded asset", new() { Forecasts = [new("f", Row(["GAS"], 0.1))] });
        AssertRefused("two forecasts called 'f'", new() { Forecasts = [gas, gas with { IsScore = true }] });
        AssertRefused("--half-life of 'f' must be positive", new() { Forecasts = [gas with { HalfLife = 0 }] });
        AssertRefused("after the last prices", new() { Forecasts = [new("f", AssetTable.FromMatrix(["gas"], [first.AddYears(50)], [0.1]))] });
        AssertRefused("--volumes has none for 'coal', 'carbon'", new() { Volumes = Row(["gas", "power"], 1e6) });
        AssertRefused("that of 'gas' on 2016-01-04 is negative", new() { Volumes = Row([.. history.Names], -1) });
    }

    // The row of the table that stands at each close.
    private static double?[] Known(DateTime[] closes, DateTime[] dates)
    {
        var market = new Market([Paths.Walk("A", closes, 0.01, seed: 1)], new("random-walk"));
        var known = new KnownValues(AssetTable.FromMatrix(["A"], dates, Vectors.Of(dates.Length, row => row)), market, "table");
        return [.. closes.Select((_, row) => known.At(row)?[0])];
    }
}
