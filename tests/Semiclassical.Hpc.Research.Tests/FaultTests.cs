using MathNet.Numerics.Distributions;
using Semiclassical.Hpc.Stress;

namespace Semiclassical.Hpc.Research.Tests;

/// <summary>A faulty series must be named, and fit as its clean twin does.</summary>
public class FaultTests
{
    private readonly List<string> warnings = [];
    private readonly PriceSeries walk = Paths.Walk("A", SimulatedPanel.Weekdays(750), 0.2 / Math.Sqrt(252), 4);

    [Theory]
    [InlineData(300, 1, 1.7)]
    [InlineData(300, 3, 0.1)]
    [InlineData(748, 1, 100)]
    [InlineData(1, 1, 0.5)]
    [InlineData(0, 1, 2)]
    public void A_bad_print_is_dated_and_does_not_carry_the_fit_away(int first, int rows, double factor)
    {
        PriceSeries faulty = Changed((price, row) => row >= first && row < first + rows ? factor * price : price);
        ModelFit fit = Fit("exponential-ou", faulty);
        Assert.Equal(new("A", FaultKind.BadPrint, walk.Dates[first], walk.Dates[first + rows - 1]), Assert.Single(fit.Faults));
        Assert.Contains(warnings, warning => warning.Contains(Wording.Date(walk.Dates[first])));
        StandardProcess clean = Fit("exponential-ou", walk).Assets[0].Process;
        Assert.Equal(clean.Speed, fit.Assets[0].Process.Speed, 0.05);
        Assert.Equal(clean.Volatility, fit.Assets[0].Process.Volatility, 0.002);
        Assert.True(new ModelFit([faulty], new("exponential-ou") { AsIs = true }, []).Assets[0].Process.Volatility > 0.35);
    }

    [Fact]
    public void A_leap_on_the_last_row_is_named_and_kept()
    {
        ModelFit fit = Fit("lognormal", Changed((price, row) => row == 749 ? 1.3 * price : price));
        Assert.Equal(FaultKind.UnconfirmedLastPrice, Assert.Single(fit.Faults).Kind);
        Assert.Equal(1.3 * walk.Prices[^1], fit.Panel.LastPrices[0]);
    }

    [Theory]
    [InlineData("exponential-ou")]
    [InlineData("ornstein-uhlenbeck")]
    [InlineData("cir")]
    [InlineData("lognormal")]
    [InlineData("log-linear")]
    public void A_dead_asset_is_named_keeps_its_volatility_and_is_not_held(string model)
    {
        PriceSeries[] series = new SimulatedPanel(PanelLaw.Normal, 3, [12], years: 4, seed: 1).Series;
        series[2].Prices.AsSpan(500..).Fill(series[2].Prices[499]);
        var fit = new ModelFit(series, new(model) { Rate = 0.04 }, warnings);
        Assert.Equal(new("A2", FaultKind.StaleRun, series[2].Dates[500], series[2].Dates[^1]), Assert.Single(fit.Faults));
        Assert.Equal(0.3, fit.Linear?.Volatilities[2] ?? (fit.Assets[2].Process.VolatilityAt(100) / 100), 0.03);

        Solution solution = new Solver(fit.Model, Utility.Crra(5), 0.5, 0.04).Solve(new MarketState(0, fit.Panel.LastPrices, 1e6));
        Assert.Equal(0, solution.Holdings[2], 1e-3);
        Assert.True(Math.Abs(solution.Holdings[0]) > 1);
    }

    [Fact]
    public void A_halt_is_left_out_and_the_asset_lives_on()
    {
        ModelFit fit = Fit("exponential-ou", Changed((price, row) => row is > 200 and < 500 ? walk.Prices[200] : price));
        Assert.Equal((false, 749 - 300), (fit.Panel.Assets[0].IsDead, fit.Panel.Assets[0].Sampling.Starts.Length));
        Assert.Equal(0.2, fit.Assets[0].Process.Volatility, 0.015);
    }

    [Theory]
    [InlineData("exponential-ou")]
    [InlineData("log-linear")]
    public void Bounce_is_named_and_does_not_pass_for_reversion(string model)
    {
        var side = new Random(8);
        PriceSeries bouncing = Changed((price, _) => price * (side.Next(2) == 0 ? 0.97 : 1.03));
        ModelFit fit = Fit(model, bouncing);
        Assert.Equal(FaultKind.Bounce, Assert.Single(fit.Faults).Kind);
        Assert.Equal(0.2, fit.Linear?.Volatilities[0] ?? fit.Assets[0].Process.Volatility, 0.04);
        Assert.InRange(fit.Linear?.Model.Reversion(0, 0) ?? fit.Assets[0].Process.Speed, 0, 1.5);
        Assert.True(new ModelFit([bouncing], Paths.LeastSquares("exponential-ou"), []).Assets[0].Process.Speed > 8);
    }

    [Fact]
    public void Fast_reversion_fat_tails_and_coarse_ticks_are_no_faults()
    {
        PriceSeries[] fast = new SimulatedPanel(PanelLaw.FatTails, 40, [0, 5, 150], years: 4, seed: 2).Series;
        Assert.Empty(Fit("exponential-ou", fast).Faults);
        Assert.DoesNotContain(
            Fit("lognormal", Changed((price, _) => 5 * Math.Round(price / 5))).Faults,
            fault => fault.Kind != FaultKind.Bounce);
    }

    [Theory]
    [InlineData(0, 0.01, "simple")]
    [InlineData(0.5, 4, "percent")]
    [InlineData(1, 0.01, "gross")]
    public void Returns_given_as_prices_are_refused_with_the_option_that_reads_them(double mean, double deviation, string kind)
    {
        var returns = new Normal(mean, deviation, new Random(1));
        string message = Assert.Throws<InvalidProblemException>(() => Fit("ornstein-uhlenbeck", Changed((_, _) => returns.Sample()))).Message;
        Assert.Contains("look like returns", message);
        Assert.Contains($"--returns {kind}", message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    public void A_spread_near_zero_has_no_splits(double aboveLowest)
    {
        double[] spread = [.. Paths.Pair(PriceProcess.OrnsteinUhlenbeck(10, 50, 3), days: 1, rows: 750)[0].Prices.Select(price => price - 50)];
        double floor = aboveLowest > 0 ? spread.Min() - aboveLowest : 0;
        Assert.Empty(Fit("ornstein-uhlenbeck", Changed((_, row) => spread[row] - floor)).Faults);
    }

    [Fact]
    public void Part_of_one_session_is_annualised_by_an_assumed_or_given_day()
    {
        DateTime[] seconds = [.. Enumerable.Range(0, 5000).Select(second => new DateTime(2024, 3, 4, 9, 30, 0).AddSeconds(second))];
        PriceSeries ticks = Paths.Walk("A", seconds, 0.2 / Math.Sqrt(252 * 6.5 * 3600), 1);
        Assert.Equal(0.2, Fit("lognormal", ticks).Assets[0].Process.Volatility, 0.005);
        Assert.Contains("the length of the trading day is unknown", Assert.Single(warnings));
        Assert.Equal(
            0.2 * Math.Sqrt(2),
            new ModelFit([ticks], new("lognormal") { SessionHours = 13 }, warnings).Assets[0].Process.Volatility,
            0.007);
        Assert.Single(warnings);
    }

    private PriceSeries Changed(Func<double, int, double> change) => walk with { Prices = [.. walk.Prices.Select(change)] };

    private ModelFit Fit(string model, params PriceSeries[] series) => new(series, new(model), warnings);
}
