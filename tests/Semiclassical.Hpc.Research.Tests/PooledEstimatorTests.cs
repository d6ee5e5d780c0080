using MathNet.Numerics.LinearAlgebra;
using Semiclassical.Hpc.Stress;

namespace Semiclassical.Hpc.Research.Tests;

/// <summary>Short forms of the stress commands `estimator` and `intervals`.</summary>
public class PooledEstimatorTests
{
    // Recorded from the estimator's reference implementation in NumPy, on the sample's first three years. The grids of speeds differ.
    [Fact]
    public void The_speeds_and_levels_agree_with_the_reference()
    {
        double[] speeds = [0.8009, 1.6529, 0.4862, 0.7017];
        double[] levels = [31.331, 82.205, 110.066, 60.331];
        var fit = new ModelFit([.. Paths.Sample.Select(series => series.Slice(..756))], new("exponential-ou"), []);
        Assert.Equal(speeds, fit.Assets.Select(asset => asset.Process.Speed), (a, b) => Math.Abs((a / b) - 1) < 0.05);
        Assert.Equal(levels, fit.Assets.Select(asset => asset.Process.Level), (a, b) => Math.Abs((a / b) - 1) < 0.002);
    }

    [Fact]
    public void The_likelihood_is_the_normal_density_of_the_changes()
    {
        const int Changes = 30;
        PriceSeries series = Paths.Sample[0].Slice(..(Changes + 1));
        var prices = new InspectedSeries(series, Sampling.Of(series.Dates), mends: false, seeksReversion: true, []);
        var likelihood = new RestrictedLikelihood(new Steps(prices, ProcessKind.OrnsteinUhlenbeck), power: 0);
        Vector<double> changes = CreateVector.Dense(Sequences.Changes(series.Prices));

        // Up to a constant, with the size of the noise at its best.
        double Direct(double speed)
        {
            double Level(int lag) => Math.Exp(-speed * Math.Abs(lag) / 252);
            Matrix<double> covariance = CreateMatrix.Dense(Changes, Changes, (i, j) => (2 * Level(i - j)) - Level(i - j - 1) - Level(i - j + 1));
            var factor = (speed > 0 ? covariance : CreateMatrix.DenseIdentity<double>(Changes)).Cholesky();
            return -(factor.DeterminantLn + (Changes * Math.Log(changes * factor.Solve(changes)))) / 2;
        }

        Assert.All(
            [1.0, 30, 400],
            speed => Assert.Equal(Direct(speed) - Direct(0), likelihood.At(speed).LogLikelihood - likelihood.At(0).LogLikelihood, 1e-8));
    }

    [Theory]
    [InlineData("Normal", null)]
    [InlineData("FatTails", null)]
    [InlineData("Cir", null)]
    [InlineData("Normal", "lognormal")]
    public void Random_walks_lose_little_where_least_squares_loses_a_fortune(string law, string? model)
    {
        SimulatedPanel[] panels = Panels(law, 50, speed: 0, years: 1);
        Assert.InRange(panels.Average(panel => panel.Growth(panel.Fit(model: model))), -0.72, 0);
        Assert.True(panels[0].Growth(panels[0].Fit(Estimator.LeastSquares, model)) < -10);
    }

    // With the true parameters the growth is about 10, and the reference earns 7.9.
    [Theory]
    [InlineData("Normal")]
    [InlineData("FatTails")]
    [InlineData("Cir")]
    public void Real_reversion_is_earned(string law) =>
        Assert.InRange(Panels(law, 10, speed: 4, years: 5).Average(panel => panel.Growth(panel.Fit())), 6, 10);

    [Theory]
    [InlineData("Normal")]
    [InlineData("Cir")]
    public void The_intervals_cover_on_a_year_of_prices(string law) =>
        Assert.All(FitTrials.Coverage(Enum.Parse<PanelLaw>(law), speed: 4, years: 1, seeds: 150), share => Assert.InRange(share, 0.9, 0.995));

    [Theory]
    [InlineData("exponential-ou")]
    [InlineData("ornstein-uhlenbeck")]
    [InlineData("cir")]
    [InlineData("ckls")]
    [InlineData("linear")]
    [InlineData("log-linear")]
    public void Where_nothing_reverts_the_model_promises_little_whatever_the_rate_and_says_why(string model)
    {
        var warnings = new List<string>();
        PriceSeries Grown(PriceSeries walk) =>
            walk with { Prices = [.. walk.Prices.Select((price, row) => price * Math.Exp(0.15 * row / 252))] };
        PriceSeries[] walks = [.. new SimulatedPanel(PanelLaw.Normal, 20, [0], years: 10, seed: 3).Series.Select(Grown)];
        var fit = new ModelFit(walks, new(model) { Rate = 0.1, Yield = -0.05 }, warnings);

        // A model whose prices did not grow as cash does would promise 0.15 / 0.3 on each asset, and 0.76 on all.
        Assert.InRange(fit.PromisedSharpeRatio, 0, 0.5);
        Assert.Contains(warnings, warning => warning.Contains("cannot be told from a random walk"));
    }

    [Fact]
    public void A_fit_of_noise_says_how_much_the_model_would_still_hold()
    {
        var history = new PriceHistory(new SimulatedPanel(PanelLaw.Normal, 100, [0], years: 1, seed: 3).Series, new());
        FitResult fit = history.Fit(new("exponential-ou") { Gamma = 1.5 });
        var model = (SeparableModel)fit.Problem.Model;
        IReadOnlyList<double> weights = fit.Problem.CreateSolver().Solve(fit.Problem.State).Weights;
        double[] risks = [.. weights.Zip(model.Assets, (weight, asset) => weight * asset.Process.VolatilityAt(1))];
        double variance = risks.Select((one, i) => risks.Select((other, j) => one * other * model.Correlation(i, j)).Sum()).Sum();
        Assert.Equal(1, fit.GrossExposure / weights.Sum(Math.Abs), 1e-3);
        Assert.Equal(1, fit.Volatility / Math.Sqrt(variance), 1e-3);
        Assert.Contains(fit.Warnings, warning => warning.Contains($"would hold {fit.GrossExposure:F2} times the wealth"));

        FitResult limited = history.Fit(new("exponential-ou") { Gamma = 1.5, Limits = new() { GrossLeverage = 1 } });
        Assert.Equal(1, limited.GrossExposure, 1e-9);
        Assert.DoesNotContain(limited.Warnings, warning => warning.Contains("would hold"));
    }

    [Fact]
    public void The_promised_sharpe_ratio_is_that_of_the_myopic_holdings()
    {
        var fit = new ModelFit(Paths.Sample, new("cir") { Rate = 0.03, Yield = 0.01 }, []);
        double[] prices = fit.Panel.LastPrices;
        double[] units = [.. new Solver(fit.Model, Utility.Crra(1), 1e-9, 0.03).Solve(new MarketState(0, prices, 1)).MyopicHoldings];

        // The log-optimal holdings earn the square of their Sharpe ratio.
        double earned = fit.Assets.Select((asset, i) => units[i] * (asset.Process.DriftAt(prices[i]) - (0.02 * prices[i]))).Sum();
        Assert.Equal(Math.Sqrt(earned), fit.PromisedSharpeRatio, 1e-6);
    }

    [Fact]
    public void A_strong_drift_is_kept_and_a_weak_one_is_not()
    {
        double Kept(double ratio, int years) =>
            SharpeRatios.Shrink([ratio], new NoiseCorrelation(new double[,] { { 1 } }, 0, 1), Sampling.Of(SimulatedPanel.Weekdays(252 * years)))[0] / ratio;
        Assert.InRange(Kept(2, years: 10), 0.93, 1);
        Assert.InRange(Kept(1, years: 1), 0, 0.15);
    }

    private static SimulatedPanel[] Panels(string law, int assets, double speed, int years)
    {
        var seeds = new Random(7);
        return [.. Enumerable.Range(0, 40).Select(_ => new SimulatedPanel(Enum.Parse<PanelLaw>(law), assets, [speed], years, seeds.Next()))];
    }
}
