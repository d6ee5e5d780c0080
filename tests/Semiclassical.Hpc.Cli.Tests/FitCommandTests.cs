using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

public class FitCommandTests : CommandTest
{
    [Theory]
    [InlineData("--shrinkage", "0,5")]
    [InlineData("--rank", "1,0")]
    [InlineData("--yield", "0,03")]
    [InlineData("--yield", "gas=0,03")]
    [InlineData("--yield", "3")]
    [InlineData("--yield", "oil=0.03")]
    [InlineData("--resample", "1,5h")]
    [InlineData("--resample", "2d")]
    [InlineData("--session-hours", "6,5")]
    [InlineData("--group", "gas,oil")]
    [InlineData("--group", "gas,gas")]
    [InlineData("--signals", "oil")]
    [InlineData("--signals", "gas,power,coal,carbon")]
    [InlineData("--estimator", "best")]
    [InlineData("--price-column", "close")]
    public void A_bad_option_is_named_and_nothing_is_written(string option, string value)
    {
        (int code, string output, string error) = Fit("linear", option, value);
        Assert.Equal((2, "", false), (code, output, File.Exists(Scratch("book.json"))));
        Assert.Contains(option, error);
    }

    [Fact]
    public void A_signal_is_written_as_untraded_and_its_slopes_are_reported()
    {
        (int code, string output, _) = Fit("log-linear", "--signals", "power", "--json");
        JsonArray slopes = JsonNode.Parse(output)!["slopes"]!.AsArray();
        JsonNode model = JsonNode.Parse(File.ReadAllText(Scratch("book.json")))!["model"]!;
        Assert.Equal((0, "power", false), (code, (string?)model["assets"]![3]!["name"], (bool?)model["assets"]![3]!["traded"]));
        Assert.Equal(["gas", "coal", "carbon"], slopes.Select(slope => (string?)slope!["asset"]));
        Assert.All(slopes, slope => Assert.InRange((double)slope!["slope"]!, (double)slope["interval"]![0]!, (double)slope["interval"]![1]!));
        Assert.All(Fit("log-linear", "--signals", "power").Output.Split('\n'), line => Assert.InRange(line.TrimEnd().Length, 0, 80));
    }

    // The figures that version 0.1.0 gave.
    [Fact]
    public void Least_squares_keeps_the_plain_estimates()
    {
        JsonNode gas = Json("cir", "--estimator", "least-squares")["assets"]![0]!;
        Assert.Equal(2.7264, (double)gas["speed"]!, 1e-4);
        Assert.Equal(1.15, (double)gas["standardErrors"]!["level"]!, 0.005);
        JsonNode linear = Json("log-linear", "--estimator", "least-squares");
        Assert.Equal(1.5726, (double)linear["assets"]![0]!["ownReversion"]!, 1e-4);
        Assert.Equal((1, 0), ((int)linear["rank"]!, (double)linear["shrinkage"]!));
    }

    [Fact]
    public void The_report_has_probabilities_and_intervals_that_hold_the_samples_true_speeds()
    {
        JsonArray assets = Json("exponential-ou")["assets"]!.AsArray();
        foreach ((JsonNode? asset, double speed) in assets.Zip([3.0, 4, 2, 2.5]))
        {
            Assert.InRange(speed, (double)asset!["intervals"]!["speed"]![0]!, (double)asset["intervals"]!["speed"]![1]!);
            Assert.InRange((double)asset["reversionProbability"]!, 0.9, 1);
        }
    }

    [Fact]
    public void Yields_inversion_and_groups_reach_the_problem_file()
    {
        JsonNode report =
            Json("log-linear", "--yield", "0.01,coal=-0.02", "--invert", "gas", "--group", "gas,power", "--group", "coal", "--rank", "1");
        var problem = Problem.Load(Scratch("book.json"));
        Assert.Equal([0.01, 0.01, -0.02, 0.01], problem.Model.Yields);
        Assert.Equal(1 / 27.29, problem.State.Prices[0]);
        Assert.Equal((2, "coal"), ((int)report["rank"]!, (string?)report["groups"]![1]!["assets"]![0]));
    }

    [Theory]
    [InlineData("ckls", "pooled")]
    [InlineData("cev", "least-squares")]
    [InlineData("log-linear", "pooled")]
    public void The_tables_fit_80_columns_whatever_the_names(string model, string estimator)
    {
        string text = File.ReadAllText(Cases.SimulatedPrices).Replace("gas", "UNITED KINGDOM - NATURAL GAS AT THE NATIONAL BALANCING POINT");
        File.WriteAllText(Scratch("prices.csv"), text);
        string output = Run("fit", Scratch("prices.csv"), "--model", model, "--estimator", estimator, "-o", Scratch("book.json")).Output;
        Assert.InRange(output.Split('\n').Max(line => line.Length), 60, 80);
        Assert.Contains("UNITED", output);
        Assert.Matches(@"Sharpe ratio +\d\.\d\d promised", output);
    }

    private (int Code, string Output, string Error) Fit(string model, params string[] options) =>
        Run(["fit", Cases.SimulatedPrices, "--model", model, "-o", Scratch("book.json"), .. options]);

    private JsonNode Json(string model, params string[] options) => JsonNode.Parse(Fit(model, ["--json", .. options]).Output)!;
}
