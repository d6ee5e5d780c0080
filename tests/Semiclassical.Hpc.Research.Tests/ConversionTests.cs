using MathNet.Numerics.Distributions;
using Semiclassical.Hpc.Stress;

namespace Semiclassical.Hpc.Research.Tests;

/// <summary>Repeated times, returns, exchange rates and dividends.</summary>
public class ConversionTests
{
    private const string Ticks = """
        2024-03-04 09:30:00,1,buy
        2024-03-04 09:30:00,2,buy
        2024-03-04 09:30:40,3,sell
        2024-03-04 09:30:50,4,buy
        2024-03-04 09:31:10,5,buy
        """;

    [Fact]
    public void Prices_at_one_time_are_refused_unless_the_last_is_wanted()
    {
        Assert.Contains("--repeats last", Assert.Throws<InvalidProblemException>(() => Tables.Read($"time,A,side\n{Ticks}")).Message);
        foreach (string rows in (string[])[Ticks, string.Join('\n', Ticks.Split('\n').Reverse())])
        {
            Assert.Equal([2, 3, 4, 5], Assert.Single(Tables.Read($"time,A,side\n{rows}", new() { Repeats = RepeatRule.Last }).Series).Prices);
        }
    }

    [Fact]
    public void Resampling_keeps_the_last_price_of_each_interval_at_its_end()
    {
        var options = new ReadOptions { Resample = TimeSpan.FromMinutes(1) };
        PriceSeries series = new PriceHistory(Tables.Read($"time,A,side\n{Ticks}", options).Series, options).Series[0];
        Assert.Equal([(30, 2.0), (31, 4), (32, 5)], series.Dates.Select(date => date.Minute).Zip(series.Prices));
    }

    [Theory]
    [InlineData(60)]
    [InlineData(5)]
    public void An_hour_that_repeats_is_read_only_on_a_night_when_clocks_go_back(int minutes)
    {
        string Night(DateTime midnight)
        {
            IEnumerable<int> clock =
                Enumerable.Range(0, 360 / minutes).Select(bar => bar * minutes).Select(passed => passed < 180 ? passed : passed - 60);
            return Tables.Write("time,A", clock.Index(), row => $"{midnight.AddMinutes(row.Item):yyyy-MM-dd HH:mm},{100.5 + row.Index}");
        }

        PriceFile file = Tables.Read(Night(new(2023, 10, 29)));
        Assert.Equal(300 / minutes, file.Series[0].Prices.Length);
        Assert.Contains("2023-10-29, as when the clocks go back", Assert.Single(file.Warnings));
        Assert.Throws<InvalidProblemException>(() => Tables.Read(Night(new(2023, 10, 26))));
    }

    [Theory]
    [InlineData("simple", 0.1, -0.5)]
    [InlineData("percent", 10, -50)]
    [InlineData("gross", 1.1, 0.5)]
    [InlineData("log", 0.09531017980432493, -0.6931471805599453)]
    public void Returns_are_compounded(string kind, double first, double second)
    {
        var options = new ReadOptions { Returns = Spelling.Parse<ReturnKind>(kind, "") };
        Assert.Equal(
            [110, 55],
            new PriceHistory([new("A", Paths.Days(2), [first, second])], options).Series[0].Prices,
            (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Named_rates_are_inverted()
    {
        PriceSeries[] rates = [new("USD", Paths.Days(2), [1.25, 2]), new("JPY", Paths.Days(2), [100, 125])];
        IEnumerable<double> Prices(params string[] names) =>
            new PriceHistory(rates, new() { Invert = names }).Series.SelectMany(series => series.Prices);
        Assert.Equal([0.8, 0.5, 100, 125], Prices("USD"));
        Assert.Equal([0.8, 0.5, 0.01, 0.008], Prices("all"));
        Assert.Contains("--invert names 'GBP'", Assert.Throws<InvalidProblemException>(() => Prices("GBP")).Message);
    }

    [Theory]
    [InlineData("Date,Close,Dividends", "lognormal")]
    [InlineData("Päivä,Kurssi,Osinko", "lognormal")]
    [InlineData("Date,Close,Dividends", "log-linear")]
    public void Dividends_become_the_yield_and_their_falls_are_no_risk(string header, string model)
    {
        PriceFile file = Tables.Read(Payer(header, fallsByDividend: true));
        Assert.Contains(file.Warnings, warning => warning.Contains("assuming that the prices do not include them"));
        var fit = new ModelFit(file.Series, new(model), []);
        Assert.Equal(-4 * Math.Log(0.98), fit.Model.Yields[0], 0.001);
        Assert.Equal(0.03, fit.Linear?.Volatilities[0] ?? fit.Assets[0].Process.Volatility, 0.002);
        Assert.True(new Solver(fit.Model, Utility.Crra(5), 1).Solve(new MarketState(0, fit.Panel.LastPrices, 1)).Holdings[0] > 0);
    }

    [Theory]
    [InlineData("Date,Close,Dividends", false, "they do not fall")]
    [InlineData("Date,Adj Close,Dividends", true, "they are from 'Adj Close'")]
    public void Dividends_that_the_prices_include_are_not_counted_twice(string header, bool falls, string reason)
    {
        PriceFile file = Tables.Read(Payer(header, falls));
        Assert.Empty(file.Series[0].Dividends);
        Assert.Contains(reason, Assert.Single(file.Warnings));
        Assert.Equal(20, Tables.Read(Payer(header, falls), new() { Dividends = DividendRule.Paid }).Series[0].Dividends.Count);
    }

    // Five years of a total return of 8% with a volatility of 3%, of which 2% of the price is paid out each quarter.
    private static string Payer(string header, bool fallsByDividend)
    {
        var noise = new Normal(0.08 / 252, 0.03 / Math.Sqrt(252), new Random(3));
        double price = 100;
        return Tables.Write(header, SimulatedPanel.Weekdays(1261).Index(), row =>
        {
            price *= Math.Exp(noise.Sample());
            double paid = row.Index % 63 == 30 ? 0.02 * price : 0;
            price -= fallsByDividend ? paid : 0;
            return $"{row.Item:yyyy-MM-dd},{price},{paid}";
        });
    }
}
