using System.Globalization;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

/// <summary>A desk's own risk model, forecasts, volumes and benchmark, as files.</summary>
public class DeskCommandTests : CommandTest
{
    private static readonly string[][] Prices = [.. File.ReadLines(Cases.SimulatedPrices).Where(line => line[0] != '#').Select(line => line.Split(','))];

    [Fact]
    public void A_backtest_reads_forecasts_scores_and_volumes_and_reports_on_each()
    {
        string value = Table("value.csv", price => 10 / price);
        (int code, string output, string error) = Backtest(
            "--factors", "auto", "--window", "all", "--forecast", value, "--scores", $"cheap={Table("a=b.csv", price => -Math.Log(price))}",
            "--half-life", "cheap=30d", "--forecast-size", "value=5%", "--volumes", Table("volumes.csv", _ => 1e7), "--benchmark", "equal", "--json");
        Assert.True(code == 0, error);

        JsonNode report = JsonNode.Parse(output)!;
        Assert.Equal(["value", "cheap"], report["forecasts"]!.AsArray().Select(forecast => (string)forecast!["name"]!));
        Assert.Equal(30 / 252.0, (double)report["forecasts"]![1]!["halfLife"]!);
        Assert.Equal([1e4, 1e5, 1e6, 1e7, 1e8], report["capacity"]!.AsArray().Select(point => (double)point!["wealth"]!));
        Assert.All(report["strategies"]!.AsArray(), account => Assert.True((double)account!["impactCosts"]! > 0));
        Assert.EndsWith("units of carbon,impact,benchmark", File.ReadLines(Scratch("run.csv")).First());
        Assert.All(["Forecasts", "Capacity"], heading => Assert.Contains($"<h2>{heading}</h2>", File.ReadAllText(Scratch("run.html"))));
    }

    [Fact]
    public void No_output_replaces_a_table()
    {
        string scores = Table("run.csv", price => price);
        string before = File.ReadAllText(scores);
        (int code, _, string error) = Run("backtest", Cases.SimulatedPrices, "--model", "random-walk", "--scores", scores, "-o", scores);
        Assert.Equal(2, code);
        Assert.Contains("would overwrite an input", error);
        Assert.Equal(before, File.ReadAllText(scores));
    }

    [Theory]
    [InlineData("--factors -1", "--factors")]
    [InlineData("--factors many", "auto")]
    [InlineData("--window most", "all")]
    [InlineData("--half-life 3d", "--half-life")]
    [InlineData("--scores absent.csv", "absent.csv")]
    [InlineData("--benchmark oil=1", "'oil'")]
    [InlineData("--benchmark 25", "0.05")]
    [InlineData("--exposures risk.csv", "--exposures")]
    public void Bad_options_are_named_and_nothing_is_written(string flags, string named)
    {
        (int code, _, string error) = Backtest(flags.Split(' '));
        Assert.Equal(2, code);
        Assert.Contains(named, error);
        Assert.Empty(Directory.GetFiles(Folder));
    }

    [Fact]
    public void A_fit_writes_a_vendors_model_and_a_benchmark_that_a_trade_then_holds()
    {
        File.WriteAllText(Scratch("exposures.csv"), "asset,energy\ncarbon,0.5\ncoal,0.8\ngas,1\npower,1.2\n");
        File.WriteAllText(Scratch("covariance.csv"), "factor,energy\nenergy,0.04\n");
        File.WriteAllText(Scratch("specific.csv"), "asset,specific risk\ngas,0.2\npower,0.2\ncoal,0.1\ncarbon,0.25\n");
        File.WriteAllText(Scratch("index.csv"), "asset,weight\ngas,60%\ncoal,40%\n");
        (int code, string output, string error) = Run(
            "fit", Cases.SimulatedPrices, "--model", "random-walk", "--exposures", Scratch("exposures.csv"), "--factor-covariance", Scratch("covariance.csv"),
            "--specific-risk", Scratch("specific.csv"), "--benchmark", Scratch("index.csv"), "-o", Scratch("book.json"));
        Assert.True(code == 0, error);
        Assert.Contains("1 from the risk model", output);

        Problem problem = Problem.Load(Scratch("book.json"));
        Assert.Equal(Math.Sqrt(0.04 + 0.04), ((SeparableModel)problem.Model).Assets[0].Process.VolatilityAt(1), 1e-12);
        Assert.Equal(0.6e6, problem.CreateSolver().Trade(problem.State).Holdings[0] * problem.State.Prices[0], 1e-3);
    }

    // The example's prices, each of them changed.
    private string Table(string name, Func<double, double> change)
    {
        string Cell(string price) => change(double.Parse(price, CultureInfo.InvariantCulture)).ToString(CultureInfo.InvariantCulture);
        IEnumerable<string[]> rows = Prices.Skip(1).Select(row => (string[])[row[0], .. row[1..].Select(Cell)]);
        File.WriteAllLines(Scratch(name), rows.Prepend(Prices[0]).Select(row => string.Join(',', row)));
        return Scratch(name);
    }

    private (int Code, string Output, string Error) Backtest(params string[] flags) =>
        Run(["backtest", Cases.SimulatedPrices, "--model", "random-walk", "--to", "2017-03-01", "-o", Scratch("run.html"), .. flags]);
}
