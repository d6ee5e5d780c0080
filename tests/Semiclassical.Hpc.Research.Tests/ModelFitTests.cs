using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research.Tests;

public class ModelFitTests
{
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData(ProcessKind.Lognormal, 1)]
    [InlineData(ProcessKind.Cev, 1)]
    [InlineData(ProcessKind.OrnsteinUhlenbeck, 30)]
    [InlineData(ProcessKind.ExponentialOu, 30)]
    [InlineData(ProcessKind.Cir, 7)]
    [InlineData(ProcessKind.Ckls, 7)]
    public void Known_parameters_are_recovered(ProcessKind kind, int days)
    {
        StandardProcess truth = kind switch
        {
            ProcessKind.Lognormal => PriceProcess.Lognormal(0.1, 0.2),
            ProcessKind.Cev => PriceProcess.Cev(0.1, 0.5, 0.7),
            ProcessKind.OrnsteinUhlenbeck => PriceProcess.OrnsteinUhlenbeck(4, 50, 12),
            ProcessKind.ExponentialOu => PriceProcess.ExponentialOu(4, 50, 0.8),
            ProcessKind.Cir => PriceProcess.Cir(4, 50, 4),
            _ => PriceProcess.Ckls(4, 50, 1.5, 0.75),
        };
        var model = (SeparableModel)new ModelFit(Paths.Pair(truth, days), new(Spelling.Of(kind)), warnings).Model;
        var fitted = (StandardProcess)model.Assets[0].Process;
        Assert.Equal(truth.Speed, fitted.Speed, 0.5);
        Assert.Equal(truth.Level, fitted.Level, 2.0);
        Assert.Equal(truth.Drift, fitted.Drift, 0.08);
        Assert.Equal(truth.Elasticity, fitted.Elasticity, 0.07);
        Assert.Equal(1, fitted.VolatilityAt(50) / truth.VolatilityAt(50), 0.03);
        Assert.Equal(0.6, model.Correlation(0, 1), 0.03);
    }

    [Fact]
    public void Standard_errors_match_the_scatter_of_repeated_fits()
    {
        AssetFit[] fits = [.. Enumerable.Range(0, 100).Select(seed => new ModelFit(Paths.Pair(PriceProcess.Ckls(4, 50, 1.5, 0.75), 7, 1500, seed), Paths.LeastSquares("ckls"), warnings).Assets[0])];
        void Check(string key, Func<StandardProcess, double> value) =>
            Assert.InRange(fits.Select(fit => value(fit.Process)).StandardDeviation() / fits.Average(fit => fit[key].StandardError), 0.75, 1.3);
        Check("speed", process => process.Speed);
        Check("level", process => process.Level);
        Check("volatility", process => process.Volatility);
        Check("elasticity", process => process.Elasticity);
    }

    // Recorded from statsmodels 0.13.5 on the sample's gas: OLS of each price on the one before, adfuller with no lags, and WLS
    // with weights 1/price.
    [Theory]
    [InlineData("ornstein-uhlenbeck", 0.317082300987, 0.989400853766, 0.00325548358, 0.5633370795501998, -3.2557824279113152)]
    [InlineData("cir", 0.321939094395, 0.989239127863, 0.003302993892, 0.10204130189811257, (0.989239127863 - 1) / 0.003302993892)]
    public void A_fit_agrees_with_statsmodels(string model, double intercept, double slope, double slopeError, double noise, double statistic)
    {
        AssetFit fit = new ModelFit(Paths.Sample, Paths.LeastSquares(model), warnings).Assets[0];
        double speed = -252 * Math.Log(slope);
        Assert.Equal(speed, fit.Process.Speed, 1e-8);
        Assert.Equal(intercept / (1 - slope), fit.Process.Level, 1e-7);
        Assert.Equal(noise * Math.Sqrt(2 * speed / (1 - (slope * slope))), fit.Process.Volatility, 1e-8);
        Assert.Equal(252 * slopeError / slope, fit["speed"].StandardError, 1e-6);
        Assert.Equal(statistic, fit.Step.UnitRootStatistic, 1e-7);
    }

    [Fact]
    public void Least_squares_names_an_asset_that_does_not_revert_with_what_to_use()
    {
        PriceSeries[] pair = Paths.Pair(PriceProcess.ExponentialOu(4, 50, 0.3), 1);
        var runaway = new PriceSeries(
            "UP",
            pair[0].Dates,
            [.. pair[0].Prices.Select((price, i) => Math.Exp(Math.Exp(i / 5000.0)) * Math.Pow(price, 0.01))]);
        Assert.Contains("'UP'; use lognormal", Refusal([runaway], Paths.LeastSquares("exponential-ou")));
        Assert.Contains("'UP'", Refusal([pair[1], runaway], Paths.LeastSquares("lognormal") with { Processes = new Dictionary<string, ProcessKind> { ["UP"] = ProcessKind.ExponentialOu } }));
        Assert.Equal(
            ProcessKind.Lognormal,
            new ModelFit([pair[1], runaway], Paths.LeastSquares("exponential-ou"), warnings).Assets[1].Process.Kind);
        Assert.Single(warnings, warning => warning.Contains("'UP', so lognormal"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Reversion_that_could_be_a_random_walk_is_doubted(bool pooled)
    {
        PriceSeries reverting = Paths.Pair(PriceProcess.ExponentialOu(20, 50, 0.3), 1, 1000)[0];
        _ = new ModelFit(
            [reverting, Paths.Walk("W", reverting.Dates, 0.01, 2)],
            pooled ? new("exponential-ou") : Paths.LeastSquares("exponential-ou"),
            warnings);
        Assert.Single(warnings, warning => warning.Contains("of 'W' cannot be told from a random walk"));
    }

    [Fact]
    public void Too_few_returns_are_refused_unless_shrunk()
    {
        PriceSeries[] wide = [.. Enumerable.Range(0, 100).Select(i => Paths.Walk($"S{i}", Paths.Days(30), 0.01, i))];
        Assert.Contains("29 returns cannot support 100 assets", Refusal(wide, new("lognormal") { Shrinkage = 0 }));

        // The assets are independent, so nearly all of the sample correlation is noise.
        Assert.InRange(new ModelFit(wide, new("lognormal"), warnings).Shrinkage, 0.85, 1);
        Assert.Contains("shrinkage", Assert.Single(warnings));
        double Correlation(double weight) =>
            ((SeparableModel)new ModelFit(Paths.Sample, new("lognormal") { Shrinkage = weight }, warnings).Model).Correlation(0, 1);
        Assert.Equal(0.75 * Correlation(0), Correlation(0.25), 1e-14);
    }

    [Fact]
    public void Constant_dependent_and_stopped_columns_are_named()
    {
        PriceSeries[] sample = Paths.Sample;
        PriceSeries Derived(string name, Func<double, double, double> value) =>
            new(name, sample[0].Dates, [.. sample[0].Prices.Zip(sample[2].Prices, value)]);
        Assert.Contains("'PEG': the price is constant", Refusal([.. sample, Derived("PEG", (_, _) => 1.9558)], new("cir")));
        Assert.Contains("'SUM' depends on 'gas', 'coal'", Refusal([.. sample, Derived("SUM", (a, b) => a + (2 * b))], new("cir")));
        Assert.Contains("'CROSS' depends on 'gas', 'coal'", Refusal([.. sample, Derived("CROSS", (a, b) => a / b)], new("log-linear")));

        warnings.Clear();
        var fit = new ModelFit(
            [sample[0].Slice(..500), sample[1].Slice(600..), sample[2], Derived("PEG", (_, _) => 1.9558)],
            new("lognormal") { MayLeaveOut = true },
            warnings);
        Assert.Equal(["power", "coal"], fit.Model.AssetNames);
        Assert.Collection(warnings, warning => Assert.Contains("'PEG'", warning), warning => Assert.Contains("'gas': the prices stop", warning));
    }

    [Fact]
    public void A_late_listing_and_a_gap_of_years_leave_the_volatility_alone()
    {
        DateTime[] dates = Paths.Days(9000);
        PriceSeries late = Paths.Walk("LATE", dates, 0.02, 1).Slice(5000..), whole = Paths.Walk("GAP", dates, 0.005, 2);
        var broken = new PriceSeries(
            "GAP",
            [.. dates[..3000], .. dates[6000..]],
            [.. whole.Prices[..3000], .. whole.Prices[6000..].Select(price => price * 3)]);
        var fit = new ModelFit([late, broken], new("lognormal"), warnings);
        Assert.Equal(1, fit.Assets[0].Process.Volatility / (0.02 * Math.Sqrt(365.25)), 0.03);
        Assert.Equal(1, fit.Assets[1].Process.Volatility / (0.005 * Math.Sqrt(365.25)), 0.03);
        Assert.Equal($"'GAP': a gap is left out, from {dates[2999]:yyyy-MM-dd} to {dates[6000]:yyyy-MM-dd}", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("months", 12)]
    [InlineData("weeks", 365.25 / 7)]
    [InlineData("calendar days", 365.25)]
    [InlineData("trading days", 252)]
    [InlineData("bars of 60 minutes", 365.25 * 24)]
    [InlineData("bars of 5 minutes", 252 * 78)]
    public void Each_interval_is_annualised_by_its_own_length(string name, double stepsPerYear)
    {
        var start = new DateTime(2001, 1, 1);
        IEnumerable<DateTime> weekdays = Enumerable.Range(0, 9000).Select(i => start.AddDays(i)).Where(
            date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        DateTime[] dates = [.. (name switch
        {
            "months" => Enumerable.Range(0, 6000).Select(start.AddMonths),
            "trading days" => weekdays,
            "bars of 5 minutes" => weekdays.SelectMany(day => Enumerable.Range(0, 78).Select(bar => day.AddMinutes(570 + (5 * bar)))),
            _ => Enumerable.Range(0, 6000).Select(i => start.AddHours(i * Math.Round(365.25 * 24 / stepsPerYear))),
        }).Take(6000)];
        var fit = new ModelFit([Paths.Walk("A", dates, 0.2 / Math.Sqrt(stepsPerYear), 3)], new("lognormal"), warnings);
        Assert.Equal((name, 0), (fit.Panel.Sampling.Name, fit.Panel.Sampling.Gaps.Length));
        Assert.Equal(1, stepsPerYear * fit.Panel.Sampling.Years, 1e-4);
        Assert.Equal(0.2, fit.Assets[0].Process.Volatility, 0.006);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-36.98)]
    public void A_price_that_is_not_positive_is_dated_and_ou_accepts_it(double price)
    {
        PriceSeries series = Paths.Sample[0];
        series.Prices[2] = price;
        Assert.Contains("'gas' is zero or negative on 2016-01-06", Refusal([series], new("cir")));
        Assert.Equal(ProcessKind.OrnsteinUhlenbeck, new ModelFit([series], new("ornstein-uhlenbeck"), warnings).Assets[0].Process.Kind);
    }

    [Fact]
    public void An_unadjusted_split_is_warned_of()
    {
        PriceSeries walk = Paths.Walk("A", Paths.Days(400), 0.001, 1);
        _ = new ModelFit(
            [walk with { Prices = [.. walk.Prices.Select((price, i) => i < 200 ? price : 0.32 * price)] }],
            new("lognormal"),
            warnings);
        Assert.Contains($"'A' falls 68% on {walk.Dates[200]:yyyy-MM-dd}: in a share, likely an unadjusted split", warnings);
    }

    private string Refusal(PriceSeries[] series, FitOptions options) =>
        Assert.Throws<InvalidProblemException>(() => new ModelFit(series, options, warnings)).Message;
}
