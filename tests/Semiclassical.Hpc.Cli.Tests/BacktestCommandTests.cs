using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

public class BacktestCommandTests : CommandTest
{
    [Fact]
    public void The_terminal_and_the_report_lead_with_the_recommended_account_and_state_its_default_limit()
    {
        (int code, string output, _) = Backtest();
        Assert.Equal(0, code);
        Assert.All(output.Split('\n').Where(line => !line.Contains(Folder)), line => Assert.InRange(line.Length, 0, 80));
        Assert.Matches("recommended +dynamic +myopic +equal weights", output);
        Assert.Contains("volatility of 20%", output);

        string page = File.ReadAllText(Scratch("run.html"));
        string[] headings = ["Warnings", "Verdict", "The four accounts", "Yearly returns", "Its profit and costs by asset", "Fitted half-lives"];
        int[] places = Array.ConvertAll(headings, heading => page.IndexOf($"<h2>{heading}</h2>", StringComparison.Ordinal));
        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);
    }

    [Theory]
    [InlineData(null, 0.0005)]
    [InlineData("0.001", 0.001)]
    [InlineData("gas=0.0045", 0.0015)]
    public void The_cost_has_a_default_for_every_asset_that_it_does_not_name(string? cost, double mean)
    {
        string[] flags = cost is null ? [] : ["--cost", cost];
        JsonNode equalWeights = JsonNode.Parse(Backtest([.. flags, "--rebalance", "1000", "--json"]).Output)!["strategies"]![2]!;
        Assert.Equal(1e6 * mean / (1 + mean), (double)equalWeights["costs"]!, 1e-6);
    }

    [Theory]
    [InlineData("--delay -1", "--delay")]
    [InlineData("--delay 5000", "--delay")]
    [InlineData("--cost -0.1", "--cost must not be negative")]
    [InlineData("--cost 5", "--cost")]
    [InlineData("--borrow oil=0.01", "'oil'")]
    [InlineData("--group-limit all:gas,oil::1", "'oil'")]
    [InlineData("--min-weight 0.5 --gross-leverage 1", "--gross-leverage")]
    public void Bad_options_are_named_and_nothing_is_written(string flags, string named)
    {
        (int code, _, string error) = Backtest(flags.Split(' '));
        Assert.Equal(2, code);
        Assert.Contains(named, error);
        Assert.Empty(Directory.GetFiles(Folder));
    }

    private (int Code, string Output, string Error) Backtest(params string[] flags) =>
        Run(["backtest", Cases.SimulatedPrices, "--model", "exponential-ou", "--to", "2017-03-01", "-o", Scratch("run.html"), .. flags]);
}
