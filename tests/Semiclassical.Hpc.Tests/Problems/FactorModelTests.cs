using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Tests;

public class FactorModelTests
{
    private const string Book = """
        {"formatVersion": 1,
         "model": {"type": "separable",
           "assets": [{"name": "oil", "process": "lognormal", "yield": 0.01},
                      {"name": "gas", "process": "exponential-ou", "speed": 2, "level": 30},
                      {"name": "coal", "process": "lognormal", "drift": 0.07, "volatility": 0.5}],
           "factors": {"names": ["market", "size"], "exposures": [[1, 0.5], [0.8, -1], [1.2, 0]],
                       "covariance": [[0.04, 0.01], [0.01, 0.02]], "specificVariance": [0.035, 0.06, 0.07]}},
         "utility": {"type": "crra", "gamma": 3}, "horizon": 1, "rate": 0.03,
         "state": {"time": 0, "prices": [80, 28, 100], "wealth": 1000000}}
        """;

    [Fact]
    public void What_was_left_out_stays_out_of_a_written_file() =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Book), JsonNode.Parse(Problem.Parse(Book).ToJson())));

    [Fact]
    public void The_risk_model_gives_the_correlation_and_the_volatilities_left_out()
    {
        var model = (SeparableModel)Problem.Parse(Book).Model;
        Assert.Equal(0.3, ((StandardProcess)model.Assets[0].Process).Volatility, 1e-14);
        Assert.Equal(Math.Sqrt(0.0896), ((StandardProcess)model.Assets[1].Process).Volatility, 1e-14);
        Assert.Equal(0.5, ((StandardProcess)model.Assets[2].Process).Volatility);
        Assert.Equal(0.016 / (0.3 * Math.Sqrt(0.0896)), model.Correlation(0, 1), 1e-14);
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(-0.01)]
    public void An_asset_with_no_drift_earns_cash_at_any_rate_and_is_not_held(double rate)
    {
        var factors = new FactorModel(new double[,] { { 0.2 }, { 0.1 } }, [0.04, 0.09]);
        MarketModel model = SeparableModel.FromFactors([new("a", PriceProcess.Lognormal()), new("b", PriceProcess.Lognormal())], factors);
        var problem = new Problem(model.WithYields([0.05, 0]), Utility.Crra(2), 1, new(0, [10, 20], 1e6), rate);
        Assert.Equal([0.0, 0.0], problem.CreateSolver().Solve(problem.State).Holdings.ToArray());
    }

    [Theory]
    [InlineData("[[0.04, 0.02], [0.02, 0.01]]", 0.0625)]
    [InlineData("[[0.04, 0.020001], [0.020001, 0.01]]", 0.0625)]
    [InlineData("[[0.04, 0], [0, 0]]", 0.04)]
    [InlineData("[[0, 0], [0, 0]]", 0)]
    public void A_singular_covariance_is_accepted(string covariance, double shared)
    {
        Problem problem = Problem.Parse(Book.Replace("[[0.04, 0.01], [0.01, 0.02]]", covariance));
        Assert.Equal(Math.Sqrt(shared + 0.035), ((SeparableModel)problem.Model).Factors!.Volatility(0), 1e-5);
        Assert.True(double.IsFinite(problem.CreateSolver().Solve(problem.State).Holdings[0]));
    }

    [Theory]
    [InlineData("[0.8, -1]", "[0.8]", "'gas'")]
    [InlineData("[0.8, -1]", "[0.8, null]", "'gas'")]
    [InlineData("[0.8, -1]", "[0.8, 1e200]", "'gas'")]
    [InlineData(", [1.2, 0]]", "]", "model.factors.exposures has 2 entries")]
    [InlineData("0.06", "0", "specificVariance of 'gas'")]
    [InlineData("0.06", "\"x\"", "'gas'")]
    [InlineData("0.01], [0.01,", "0.03], [0.03,", "semidefinite: the row of factor 'size'")]
    [InlineData("[0.01, 0.02]", "[0.011, 0.02]", "not symmetric: factor 'market' with factor 'size'")]
    [InlineData("[0.01, 0.02]", "[0.01, -0.02]", "factor 'size'")]
    [InlineData("[0.01, 0.02]", "[0.01, 0]", "factor 'size'")]
    [InlineData("\"size\"", "\"market\"", "repeats 'market'")]
    [InlineData("\"factors\"", "\"correlation\": [], \"factors\"", "model.correlation must be left out")]
    [InlineData("\"exponential-ou\"", "\"cir\"", "volatility is missing")]
    public void Bad_input_is_named(string good, string bad, string named) =>
        Assert.Contains(named, Assert.Throws<InvalidProblemException>(() => Problem.Parse(Book.Replace(good, bad))).Message);

    [Fact]
    public void A_volatility_can_be_left_out_only_with_factors() =>
        Assert.Contains("'a'", Assert.Throws<InvalidProblemException>(() => new SeparableModel([new("a", PriceProcess.Lognormal())])).Message);
}
