using MathNet.Numerics.LinearAlgebra;
using Semiclassical.Hpc.Stress;

namespace Semiclassical.Hpc.Research.Tests;

public class FactorFitTests
{
    private static readonly FitOptions Auto = new("random-walk") { Factors = FitOptions.AutoFactors };

    [Theory]
    [InlineData(20, 1, 2000)]
    [InlineData(40, 3, 1000)]
    [InlineData(300, 5, 150)]
    [InlineData(400, 12, 252)]
    public void Auto_finds_the_planted_factors_and_their_correlations(int assets, int factors, int rows)
    {
        foreach (int seed in (int[])[1, 2, 3])
        {
            var desk = new SimulatedDesk(assets, factors, rows, seed);
            FactorModel fitted = FactorsOf(desk.History().Fit(Auto));
            Assert.Equal(factors, fitted.Count);

            // The sample correlation's own error is about 0.9 / √rows.
            Assert.InRange(CorrelationError(desk.Risk, fitted, Enumerable.Range(0, assets)), 0, 0.85 / Math.Sqrt(rows));
        }
    }

    [Fact]
    public void With_more_assets_than_rows_the_least_risky_book_is_nearly_as_safe_as_the_true_one()
    {
        var desk = new SimulatedDesk(assets: 300, factors: 5, rows: 150, seed: 4);
        Matrix<double> truth = Covariance(desk.Risk);
        Matrix<double> fitted = Covariance(FactorsOf(desk.History().Fit(Auto with { Factors = 10 })));

        // A book on forecasts that have nothing to do with the factors.
        Vector<double> forecasts = CreateVector.Dense(300, asset => Math.Cos(asset * asset));
        Vector<double> book = fitted.Solve(forecasts);
        double sharpeRatio = book * forecasts / Math.Sqrt(book * truth * book);
        Assert.InRange(sharpeRatio / Math.Sqrt(forecasts * truth.Solve(forecasts)), 0.93, 1);
        Assert.InRange(book * truth * book / (book * fitted * book), 0.9, 1.25);
    }

    [Fact]
    public void Short_histories_and_holes_cost_the_other_assets_none_of_their_rows()
    {
        var desk = new SimulatedDesk(assets: 100, factors: 3, rows: 750, seed: 5);
        var random = new Random(1);
        foreach ((int row, double[] prices) in desk.Prices.Index().SkipLast(1))
        {
            prices.AsSpan(0, row < 690 ? 30 : 0).Fill(double.NaN);
            prices[random.Next(100)] = double.NaN;
        }

        FitResult fit = desk.History().Fit(Auto);
        FactorModel fitted = FactorsOf(fit);
        Assert.Equal(3, fitted.Count);
        Assert.Equal(desk.Prices[^1], fit.Problem.State.Prices.ToArray());
        Assert.InRange(CorrelationError(desk.Risk, fitted, Enumerable.Range(30, 70)), 0, 0.85 / Math.Sqrt(750));
        Assert.InRange(CorrelationError(desk.Risk, fitted, Enumerable.Range(0, 30)), 0, 0.85 / Math.Sqrt(60));
    }

    [Theory]
    [InlineData("random-walk")]
    [InlineData("exponential-ou")]
    public void A_fortnight_of_prices_neither_stops_the_fit_nor_passes_for_safety(string model)
    {
        double[] Ratios(int seed)
        {
            var desk = new SimulatedDesk(assets: 90, factors: 2, rows: 252, seed);
            Array.ForEach(desk.Prices[..^12], prices => prices.AsSpan(0, 30).Fill(double.NaN));
            var fitted = (SeparableModel)desk.History().Fit(Auto with { Model = model }).Problem.Model;
            return Vectors.Of(30, asset => fitted.Assets[asset].Process.VolatilityAt(1) / desk.Risk.Volatility(asset));
        }

        // The listings of one market share its fortnight, so it takes several. From eleven returns alone, one ratio in twenty is under 0.63.
        double[] ratios = [.. Enumerable.Range(1, 8).SelectMany(Ratios)];
        Assert.InRange(ratios.Min(), 0.63, 1);
        Assert.Equal(1, ratios.Average(), 0.07);
    }

    [Fact]
    public void A_late_listing_in_a_rally_is_not_taken_for_an_edge()
    {
        // The market stands still for four years and then doubles, and five stocks see only the last year.
        var desk = new SimulatedDesk(assets: 20, factors: 1, rows: 1260, seed: 6);
        foreach ((int row, double[] prices) in desk.Prices.Index())
        {
            Vectors.Scale(prices, Math.Pow(2, Math.Max(row - 1008, 0) / 252.0)).CopyTo(prices, 0);
            prices.AsSpan(0, row < 1008 ? 5 : 0).Fill(double.NaN);
        }

        var model = (SeparableModel)desk.History().Fit(new("lognormal") { Factors = 1 }).Problem.Model;
        double[] drifts = [.. model.Assets.Select(asset => asset.Process.DriftAt(1))];
        Assert.InRange(drifts[..5].Average() - drifts[5..].Average(), -0.04, 0.04);
    }

    [Theory]
    [InlineData(Estimator.Pooled)]
    [InlineData(Estimator.LeastSquares)]
    public void A_random_walk_earns_what_cash_does_and_holds_nothing(Estimator estimator)
    {
        FitResult fit = new PriceHistory(Paths.Sample, new()).Fit(new("random-walk") { Estimator = estimator, Rate = 0.04, Yield = 0.01 });
        Assert.All(((SeparableModel)fit.Problem.Model).Assets, asset => Assert.Equal(0.03, asset.Process.DriftAt(1), 1e-12));
        Assert.Equal(0, fit.GrossExposure, 1e-9);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Factors_leave_the_reversion_as_it_is_and_survive_the_problem_file()
    {
        var history = new PriceHistory(Paths.Sample, new());
        FitResult full = history.Fit(new("cir"));
        FitResult factored = history.Fit(new("cir") { Factors = 2 });
        Problem read = Problem.Parse(factored.Problem.ToJson());
        Assert.Equal(2, ((SeparableModel)read.Model).Factors!.Count);
        Assert.Equal(full.PromisedSharpeRatio, factored.PromisedSharpeRatio, 0.15);
        Assert.Equal(read.CreateSolver().Solve(read.State).GrossExposure!.Value, factored.GrossExposure, 1e-3);
    }

    [Fact]
    public void Twins_and_a_lone_asset_still_give_a_model()
    {
        PriceSeries[] sample = Paths.Sample;
        FactorModel twins = FactorsOf(new PriceHistory([.. sample, sample[0] with { Name = "twin" }], new()).Fit(Auto with { Factors = 3 }));
        Assert.InRange(twins.Correlation(0, 4), 0.95, 0.9995);
        Assert.Equal(0, FactorsOf(new PriceHistory(sample[..1], new()).Fit(Auto)).Exposure(0, 0));
    }

    [Theory]
    [InlineData("cir", 0, "--factors must be auto, or from 1 to 200")]
    [InlineData("cir", 4, "must be less than the number of assets, which is 4")]
    [InlineData("linear", 2, "do not apply to --model linear")]
    public void An_unusable_count_is_refused(string model, int factors, string message)
    {
        var fault = Assert.Throws<InvalidProblemException>(() => new PriceHistory(Paths.Sample, new()).Fit(new(model) { Factors = factors }));
        Assert.Contains(message, fault.Message);
    }

    [Fact]
    public void The_components_are_the_leading_eigenvectors()
    {
        var random = new Random(3);
        double[][] columns = [.. Enumerable.Range(0, 30).Select(_ => Vectors.Of(200, _ => random.NextDouble() - 0.5))];
        double[] weights = Vectors.Of(30, asset => 1 + asset);
        Matrix<double> scaled = CreateMatrix.Dense(30, 200, (asset, step) => Math.Sqrt(weights[asset]) * columns[asset][step]);
        var svd = scaled.Svd();
        foreach ((int rank, Component component) in PrincipalComponents.Leading(columns, weights, count: 4).Index())
        {
            Assert.Equal(svd.S[rank] * svd.S[rank], component.Variance, 1e-8);
            Assert.Equal(1, Math.Abs(Vectors.Dot([.. svd.VT.Row(rank)], component.Series)), 1e-8);
        }
    }

    private static FactorModel FactorsOf(FitResult fit) => ((SeparableModel)fit.Problem.Model).Factors!;

    private static Matrix<double> Covariance(FactorModel model) =>
        CreateMatrix.Dense(model.AssetCount, model.AssetCount, (i, j) => model.Volatility(i) * model.Volatility(j) * model.Correlation(i, j));

    // The root mean square, over the pairs of some assets.
    private static double CorrelationError(FactorModel truth, FactorModel fitted, IEnumerable<int> assets) => Math.Sqrt(assets
        .SelectMany(i => assets.Where(j => j < i).Select(j => Math.Pow(truth.Correlation(i, j) - fitted.Correlation(i, j), 2)))
        .Average());
}
