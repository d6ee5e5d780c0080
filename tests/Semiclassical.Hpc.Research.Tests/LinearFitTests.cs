using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Semiclassical.Hpc.Research.Tests;

public class LinearFitTests
{
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData("linear")]
    [InlineData("log-linear")]
    public void A_known_cointegrated_pair_is_recovered(string model)
    {
        bool inLogs = model == "log-linear";
        double[] pull = [6, -3], volatility = inLogs ? [0.1, 0.15] : [2, 3];
        PriceSeries[] pair = Paths.Pair((x, a) => inLogs ? (pull[a] * (0.1 - Math.Log(x[0] / x[1])) * x[a], volatility[a] * x[a]) : (pull[a] * (2 - x[0] + x[1]), volatility[a]), days: 7);
        LinearFit fit = new ModelFit(pair, new(model), warnings).Linear!;
        Assert.Single(fit.Relations);
        Assert.Equal(Math.Log(2) / 9, fit.HalfLives[0], 0.006);
        for (int a = 0; a < 2; a++)
        {
            Assert.Equal(pull[a], fit.Model.Reversion(a, 0), 3 * fit.ReversionErrors[a, 0]);
            Assert.Equal(-pull[a], fit.Model.Reversion(a, 1), 3 * fit.ReversionErrors[a, 1]);
            Assert.InRange(fit.ReversionErrors[a, 0], 0.05, 0.4);
            Assert.Equal(1, Math.Sqrt(fit.Model.Covariance(a, a)) / volatility[a], 0.02);
        }

        // The drift vanishes where the spread is at its level.
        double middle = inLogs ? pair[1].Prices.Average(price => Math.Log(price)) : pair[1].Prices.Average(), spread = inLogs ? 0.1 : 2;
        Assert.Equal(
            0,
            fit.Model.Intercept[0] - (fit.Model.Reversion(0, 0) * (middle + spread)) - (fit.Model.Reversion(0, 1) * middle),
            0.15 * volatility[0]);
        Assert.Equal(0.6, fit.Correlation.Matrix[0, 1], 0.02);
    }

    [Fact]
    public void A_walk_and_that_walk_plus_noise_have_one_relation_and_two_walks_have_none()
    {
        int ones = 0, zeros = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            PriceSeries walk = Paths.Walk("A", Paths.Days(1000), 0.01, seed);
            var noise = new Normal(0, 0.5, new Random(1000 + seed));
            LinearFit fit = new ModelFit([walk, new("B", walk.Dates, [.. walk.Prices.Select(price => price + noise.Sample())])], new("linear"), warnings).Linear!;
            Assert.Equal(1, fit.Relations[0].PlainWeights[0], 0.02);
            Assert.Equal(-1, fit.Relations[0].PlainWeights[1], 0.02);
            ones += fit.Relations.Count == 1 ? 1 : 0;
            zeros += new ModelFit([walk, Paths.Walk("C", walk.Dates, 0.01, 7919 * (seed + 1))], new("log-linear"), warnings).Linear!.Relations.Count == 0 ? 1 : 0;
        }

        // The test errs once in a hundred.
        Assert.InRange(Math.Min(ones, zeros), 96, 100);
    }

    // Recorded from statsmodels 0.13.5 on the sample's logarithms: VECM with no lags and a constant, its likelihood ratios, and
    // SciPy's logm of its step.
    [Fact]
    public void The_regression_agrees_with_statsmodels()
    {
        LinearFit fit = new ModelFit(Paths.Sample, Paths.LeastSquares("log-linear") with { Rank = 2 }, warnings).Linear!;
        double[] response = [-0.005969418419, -0.001000282794, 0.014360926701, -0.018594247872], constant = [0.033410522231, 0.054247631623, 0.00304511614, 0.010783388435];
        double[] reversion = [1.515855811414, 0.245154821372, -3.653601460141, 4.73585059496], ratios = [36.247927759672166, 21.39970867683587, 8.753460558713414];

        // Over a step, a constant drift of the logarithms adds Σ (−K)ᵏ dtᵏ⁺¹ / (k + 1)! times itself.
        Matrix<double> decay = CreateMatrix.Dense(4, 4, fit.Model.Reversion) / -252;
        Vector<double> drift = CreateVector.Dense(4, i => fit.Model.Intercept[i] - (fit.Model.Covariance(i, i) / 2)) / 252;
        Vector<double> constantOfModel =
            Enumerable.Range(0, 8).Select(k => decay.Power(k) * drift / SpecialFunctions.Factorial(k + 1)).Aggregate((a, b) => a + b);
        for (int i = 0; i < 4; i++)
        {
            Assert.Equal(response[i], fit.Relations.Sum(relation => relation.Adjustments[0] * relation.Weights[i]), 1e-9);
            Assert.Equal(constant[i], constantOfModel[i], 1e-9);
            Assert.Equal(reversion[i], fit.Model.Reversion(0, i), 1e-7);
        }

        Assert.Equal(
            ratios,
            fit.Groups[0].Test.TraceStatistics.Skip(1).Select(statistic => statistic * 2015 / 2011),
            (a, b) => Math.Abs(a - b) < 1e-6);
    }
}
