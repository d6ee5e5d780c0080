using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

public class ApplicationTests : CommandTest
{
    [Fact]
    public void Solve_prints_the_expected_holdings()
    {
        (int code, string output, _) = Run("solve", Cases.PathOf("cir-2"), "--json", "--hessian");
        JsonNode result = JsonNode.Parse(output)!;
        Assert.Equal((0, "converged", "sweep"), (code, (string?)result["status"], (string?)result["method"]));
        Assert.Equal(-25782.7062101, (double)result["holdings"]![1]!, 0.03);
        Assert.Contains("-25782.7", Run("solve", Cases.PathOf("cir-2")).Output);
    }

    [Fact]
    public void No_answer_exits_3_without_holdings()
    {
        (int code, string output, string error) = Run("solve", Cases.PathOf("ou-unbounded-2"), "--json");
        Assert.Equal(3, code);
        Assert.Null(JsonNode.Parse(output)!["holdings"]);
        Assert.Contains("conjugate point", error);
    }

    [Theory]
    [InlineData("--order", "7", "--order must be 0, 1 or 2")]
    [InlineData("--method", "closed-form", "closed form")]
    [InlineData("--order", "x", "--order")]
    [InlineData("--method", "guess", "--method")]
    [InlineData("--provider", "cuda", "openblas")]
    public void A_bad_option_exits_2(string option, string value, string named)
    {
        (int code, string output, string error) = Run("solve", Cases.PathOf("cir-2"), option, value);
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(named, error);
    }

    [Fact]
    public void Fit_writes_a_solvable_file_and_a_failed_fit_leaves_it_alone()
    {
        string prices = Scratch("prices.csv"), book = Scratch("book.json");
        File.WriteAllLines(prices, ["Date,A", .. Enumerable.Range(0, 300).Select(i => $"{new DateTime(2020, 1, 1).AddDays(i):yyyy-MM-dd},{50 + Math.Sin(i / 3.0)}")]);
        Assert.Equal(0, Run("fit", prices, "--model", "cir", "-o", book).Code);
        Assert.Equal(2, Run("fit", prices, "--model", "cir", "--assets", "B", "-o", book).Code);
        Assert.Equal(50 + Math.Sin(299 / 3.0), Problem.Load(book).State.Prices[0]);
        Assert.Equal(0, Run("solve", book).Code);
    }

    [Fact]
    public void Fit_takes_a_window_a_process_and_limits_and_solve_keeps_to_them()
    {
        (int code, string output, _) = Run(
            "fit", Cases.SimulatedPrices, "--model", "cir", "--process", "coal=lognormal", "--from", "2017-01-02", "--to", "2020-12-31", "--gross-leverage", "1.5", "-o", Scratch("book.json"), "--json");
        JsonNode report = JsonNode.Parse(output)!;
        Assert.Equal((0, "lognormal", "trading days", 1044), (code, (string?)report["assets"]![2]!["process"], (string?)report["interval"], (int)report["sharedRows"]!));
        Assert.Equal(Math.Log(2) / (double)report["assets"]![0]!["speed"]!, (double)report["assets"]![0]!["halfLife"]!);
        JsonNode result = JsonNode.Parse(Run("solve", Scratch("book.json"), "--json").Output)!;
        Assert.Equal(1.5, (double)result["grossExposure"]!, 1e-12);
        Assert.Equal(4, result["unconstrainedHoldings"]!.AsArray().Count);
    }

    [Fact]
    public void Backtest_writes_both_files_and_an_interrupted_one_writes_none()
    {
        string[] args = ["backtest", Cases.SimulatedPrices, "--model", "log-linear", "--rank", "4", "--window", "1900", "--gross-leverage", "2", "-o", Scratch("run.html"), "--json"];
        Assert.Equal(130, Run(new CancellationToken(canceled: true), args).Code);
        Assert.Empty(Directory.GetFiles(Folder));
        Assert.Equal(["dynamic", "myopic", "equal weights", "recommended"], JsonNode.Parse(Run(args).Output)!["strategies"]!.AsArray().Select(strategy => (string?)strategy!["name"]));
        Assert.Equal(["run.csv", "run.html"], Directory.GetFiles(Folder).Select(Path.GetFileName).Order());
        Assert.Equal(1 + (4 * 116), File.ReadLines(Scratch("run.csv")).Count());
    }

    [Fact]
    public void An_output_never_replaces_an_input()
    {
        File.Copy(Cases.SimulatedPrices, Scratch("prices.csv"));
        (int code, _, string error) = Run("backtest", Scratch("prices.csv"), "--model", "cir", "-o", Scratch("prices.html"));
        Assert.Equal(2, code);
        Assert.Contains("would overwrite", error);
        Assert.Equal(File.ReadAllText(Cases.SimulatedPrices), File.ReadAllText(Scratch("prices.csv")));
    }

    [Fact]
    public void Plot_draws_two_curves_in_each_of_two_panels_and_keeps_names_as_text()
    {
        File.WriteAllText(Scratch("book.json"), File.ReadAllText(Cases.PathOf("cir-2")).Replace("A002", "<b>&"));
        Assert.Equal(0, Run("plot", Scratch("book.json"), "--assets", "<b>&", "-o", Scratch("plot.svg")).Code);
        var picture = System.Xml.Linq.XElement.Load(Scratch("plot.svg"));
        Assert.Contains("<b>&: units held against time left", picture.Value);
        Assert.Equal(4, picture.Descendants().Count(element => element.Attribute("points")?.Value.Split(' ').Length > 30));
        Assert.Equal(3, Run("plot", Cases.PathOf("ou-unbounded-2"), "-o", Scratch("none.svg")).Code);
    }

    [Fact]
    public void Info_lists_every_provider()
    {
        JsonNode info = JsonNode.Parse(Run("info", "--json").Output)!;
        Assert.Equal(Solver.VectorBits, (int)info["vectorBits"]!);
        Assert.Equal(["managed", "mkl", "openblas"], info["providers"]!.AsArray().Select(provider => (string?)provider!["name"]));
    }

    [Fact]
    public void Audit_prints_the_true_optimum_or_exits_3_without_one()
    {
        JsonNode result = JsonNode.Parse(Run("audit", Cases.PathOf("cir-1"), "--paths", "20000", "--seed", "3", "--json").Output)!;
        Assert.Equal(-1.211314, (double)result["s"]!, 3 * (double)result["sStandardError"]!);
        Assert.Equal(-26235.29, (double)result["holdings"]![0]!, 3 * (double)result["holdingsStandardError"]![0]!);
        Assert.Contains("should not be trusted", Run("audit", Cases.PathOf("mixed-cara-rate-6"), "--paths", "20000").Output);
        Assert.Contains("semiclassical audit", Run("solve", Cases.PathOf("mixed-cara-rate-6")).Error);
        (int code, string output, _) = Run("audit", Cases.PathOf("ou-stiff-2"), "--json");
        Assert.Equal((3, null), (code, JsonNode.Parse(output)!["holdings"]));
    }

    [Fact]
    public void Simulate_reports_four_policies_and_draws_them()
    {
        JsonNode result = JsonNode.Parse(Run("simulate", Cases.PathOf("ou-1"), "--paths", "320", "-o", Scratch("wealth.svg"), "--json").Output)!;
        Assert.Equal(["myopic", "order 0", "order 1", "recommended"], result["policies"]!.AsArray().Select(policy => (string?)policy!["name"]));
        Assert.Contains("dynamic", System.Xml.Linq.XElement.Load(Scratch("wealth.svg")).Value);
        Assert.Equal(2, Run("simulate", Cases.PathOf("ou-1"), "--paths", "1", "-o", Scratch("wealth.svg")).Code);
    }
}
