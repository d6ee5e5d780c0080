using System.CommandLine;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

/// <summary>Flags change a problem file, and only in what they name.</summary>
public class ProblemFlagTests : CommandTest
{
    // Uncorrelated lognormal assets, whose optimal weights are 1 / gamma and −0.5 / gamma.
    private const string Book = """
        {"formatVersion": 1,
         "model": {"type": "separable", "assets": [
           {"name": "gas", "process": "lognormal", "drift": 0.04, "volatility": 0.2},
           {"name": "NY:oil", "process": "lognormal", "drift": -0.02, "volatility": 0.2}]},
         "utility": {"type": "crra", "gamma": 2}, "horizon": 1, "rollingHorizon": true, "rate": 0,
         "state": {"time": 0.5, "prices": [50, 10], "wealth": 100000, "holdings": [400, 0], "frozen": ["gas"]},
         "forecasts": [{"name": "value", "returns": {"gas": 0.01, "NY:oil": 0.02}, "halfLife": 0.25, "size": 0.03}, {"name": "carry", "returns": 0.01}],
         "benchmark": {"gas": 0.1},
         "limits": {"volatility": 0.5, "maxWeight": 0.9, "turnover": 0.5, "participation": {"gas": 0.1}, "slack": 0.01,
                    "groups": [{"name": "all", "loadings": 1, "max": 2}]},
         "costs": {"proportional": 0.001, "minTrade": 100, "volume": {"gas": 1e7}, "impact": {"gas": 0.5}, "interval": 0.004},
         "solver": {"order": 1, "tolerance": 1e-6, "method": "auto", "provider": "managed", "tickTolerance": 0.01}}
        """;

    [Fact]
    public void With_no_flags_every_key_survives()
    {
        JsonObject expected = JsonNode.Parse(Book)!.AsObject();
        JsonObject written = JsonNode.Parse(Changed().ToJson())!.AsObject();
        expected.Remove("model");
        written.Remove("model");
        Assert.True(JsonNode.DeepEquals(expected, written), written.ToJsonString());
    }

    [Fact]
    public void A_value_for_one_asset_leaves_the_others()
    {
        Problem problem = Changed("--cost", "gas=30bp", "--max-weight", "gas=1%", "--min-trade", "50");
        Assert.Equal((0.003, 0.001), (problem.Costs!.Proportional["gas"], problem.Costs.Proportional["NY:oil"]));
        Assert.Equal((0.01, 0.9, 0.5), (problem.Limits!.MaxWeights["gas"], problem.Limits.MaxWeight, problem.Limits.Volatility));
        Assert.Equal((50, 0.5, 1), (problem.Costs.MinTrade["gas"], problem.Costs.Impact["gas"], problem.Costs.Impact["NY:oil"]));
        Assert.Null(problem.Limits.Participation);
    }

    [Fact]
    public void Groups_and_forecasts_are_changed_by_name()
    {
        Problem problem = Changed("--group-limit", "oil:NY:oil:-20%:", "--forecast", "value:NY:oil=5%", "--forecast", "news:gas=-2%:63d:1%");
        Assert.Equal(["all", "oil"], problem.Limits!.Groups.Select(group => group.Name));
        Assert.Equal(
            [("value", 0.01, 0.05, 0.25), ("carry", 0.01, 0.01, null), ("news", -0.02, 0, 0.25)],
            problem.Forecasts.Select(forecast => (forecast.Name, forecast.Returns["gas"], forecast.Returns["NY:oil"], forecast.HalfLife)));
    }

    [Fact]
    public void None_takes_a_limit_away_and_a_time_may_be_in_days()
    {
        Problem problem = Changed("--max-volatility", "none", "--max-weight", "none", "--horizon", "126d", "--rolling-horizon", "false");
        Assert.Equal((null, null, 0.5, false), (problem.Limits!.Volatility, problem.Limits.MaxWeight, problem.Horizon, problem.RollingHorizon));
    }

    [Fact]
    public void Solve_takes_an_investor_and_limits()
    {
        File.WriteAllText(Scratch("book.json"), Book);
        JsonNode weights = JsonNode.Parse(Run("solve", Scratch("book.json"), "--gamma", "4", "--min-weight", "-10%", "--json").Output)!["weights"]!;
        Assert.Equal(0.25, (double)weights[0]!, 1e-12);
        Assert.Equal(-0.1, (double)weights[1]!, 1e-12);
    }

    [Theory]
    [InlineData("--cost", "5", "500%")]
    [InlineData("--max-volatility", "20", "2,000%")]
    [InlineData("--max-weight", "gas=10", "of 'gas' is 1,000%")]
    [InlineData("--borrow", "3", "300%")]
    [InlineData("--rate", "4", "400%")]
    [InlineData("--participation", "gas=10", "1,000%")]
    [InlineData("--group-limit", "all:gas::15", "1,500%")]
    [InlineData("--forecast", "carry:gas=5", "500%")]
    [InlineData("--benchmark", "50", "10000%")]
    public void A_share_that_was_meant_as_a_percentage_gets_a_warning(string flag, string value, string size)
    {
        Assert.Empty(Changed().Warnings);
        Assert.Contains(size, Assert.Single(Changed(flag, value).Warnings));
    }

    [Fact]
    public void A_fit_a_backtest_and_a_solve_print_that_warning()
    {
        Assert.Contains("2,000%", Run("fit", Cases.SimulatedPrices, "--model", "cir", "--max-volatility", "20", "-o", Scratch("fit.json")).Error);
        Assert.Contains("2,000%", Run("solve", Scratch("fit.json")).Error);
        Assert.Contains("2,000%", Backtest("--max-volatility", "20").Error);
    }

    [Fact]
    public void A_fit_writes_a_rolling_horizon()
    {
        Assert.Equal(0, Run("fit", "--rolling-horizon", Cases.SimulatedPrices, "--model", "cir", "-o", Scratch("fit.json")).Code);
        Assert.True(Problem.Load(Scratch("fit.json")).RollingHorizon);
    }

    [Fact]
    public void A_backtest_keeps_its_default_volatility_until_risk_is_limited()
    {
        JsonNode Report(params string[] flags) => JsonNode.Parse(Backtest(flags).Output)!;
        double Volatility(JsonNode report) => (double)report["verdict"]!["promisedVolatility"]!;

        JsonNode weights = Report("--gamma", "0.5", "--max-weight", "1.5");
        Assert.Contains("a volatility of 20%, a weight of at least -200% and a weight of at most 150%", (string?)weights["limits"]);
        Assert.InRange(Volatility(weights), 0.1, 0.2 + 1e-9);

        JsonNode gross = Report("--gamma", "0.5", "--gross-leverage", "3");
        Assert.Equal("Every account keeps to a gross exposure of 300%.", (string?)gross["limits"]);
        Assert.True(Volatility(gross) > 0.25);
    }

    [Fact]
    public void A_file_may_give_a_value_by_asset_or_forecasts()
    {
        File.WriteAllText(Scratch("lots.csv"), "asset,lot\nNY:oil,100\n");
        File.WriteAllText(Scratch("carry.csv"), "asset,alpha\ngas,-0.04\n");
        File.WriteAllText(Scratch("more.csv"), "asset,fast,slow\ngas,0.1,0.2\nNY:oil,0.3,0.4\n");
        Problem problem = Changed("--lot", Scratch("lots.csv"), "--forecast", Scratch("carry.csv"), "--forecast", Scratch("more.csv") + ":63d:1%");
        Assert.Equal((0, 100), (problem.Costs!.Lot["gas"], problem.Costs.Lot["NY:oil"]));
        Assert.Equal(
            [("carry", -0.04, 0.01, null), ("fast", 0.1, 0.3, 0.25), ("slow", 0.2, 0.4, 0.25)],
            problem.Forecasts.Skip(1).Select(forecast => (forecast.Name, forecast.Returns["gas"], forecast.Returns["NY:oil"], forecast.HalfLife)));
        Assert.Contains("would overwrite", Run("trade", Scratch("book.json"), "--lot", Scratch("lots.csv"), "-o", Scratch("lots.csv")).Error);
    }

    [Theory]
    [InlineData("--volume", "absent.csv", "absent.csv")]
    [InlineData("--forecast", "value:tin=0.1", "'tin'")]
    [InlineData("--forecast", "value:gas=NaN", "gas=NaN")]
    [InlineData("--forecast", "value", "NAME:RETURNS")]
    [InlineData("--frozen", "tin", "'tin'")]
    [InlineData("--benchmark", "tin=1", "'tin'")]
    [InlineData("--interval", "3%", "'3%'")]
    [InlineData("--cost", "3d", "'3d'")]
    public void A_bad_value_is_named(string flag, string value, string named)
    {
        File.WriteAllText(Scratch("book.json"), Book);
        (int code, _, string error) = Run("trade", Scratch("book.json"), flag, value);
        Assert.Equal(2, code);
        Assert.Contains(named, error);
    }

    private (int Code, string Output, string Error) Backtest(params string[] flags) =>
        Run(["backtest", Cases.SimulatedPrices, "--model", "cir", "--window", "1990", "-o", Scratch("run.html"), "--json", .. flags]);

    private Problem Changed(params string[] flags)
    {
        File.WriteAllText(Scratch("book.json"), Book);
        var command = new Command("trade");
        var file = new ProblemFlags(command, default, ProblemUse.Trade);
        ParseResult parsed = command.Parse([Scratch("book.json"), .. flags]);
        Assert.Empty(parsed.Errors);
        parsed.InvocationConfiguration.Error = TextWriter.Null;
        return file.Load(parsed);
    }
}
