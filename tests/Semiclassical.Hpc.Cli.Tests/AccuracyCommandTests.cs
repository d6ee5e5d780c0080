using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

public class AccuracyCommandTests : CommandTest
{
    private static readonly string Vix = Cases.PathOf("optimum/vix");

    [Fact]
    public void The_warning_names_the_option_that_removes_it()
    {
        Assert.Contains("--accuracy", Run("solve", Vix).Error);
        (int code, string output, string error) = Run("solve", Vix, "--accuracy", "0.005", "--json");
        JsonNode result = JsonNode.Parse(output)!;
        Assert.Equal((0, "", "grid"), (code, error, (string?)result["optimumMethod"]));
        Assert.Equal(28452.74, (double)result["holdings"]![0]!, 28452.74 * (double)result["optimumDistance"]!);
    }

    [Fact]
    public void A_price_that_can_reach_zero_is_named_by_the_warning_and_by_the_failure()
    {
        var model = new SeparableModel([new("safe", PriceProcess.Cir(2, 100, 2)), new("penny", PriceProcess.Cev(0.3, 12, 0.5))]);
        string path = Scratch("book.json");
        File.WriteAllText(path, new Problem(model, Utility.Crra(5), 1, new MarketState(0, [100, 100], 1)).ToJson());
        Assert.Contains("'penny', whose price can reach zero", Run("solve", path).Error);
        (int code, string output, string error) = Run("solve", path, "--accuracy", "0.005", "--json");
        Assert.Equal((3, null), (code, JsonNode.Parse(output)!["holdings"]));
        Assert.Contains("'penny'", error);
    }

    [Fact]
    public void An_audit_gives_distances_in_units_and_in_risk()
    {
        JsonNode result = JsonNode.Parse(Run("audit", Cases.PathOf("fitted-stocks-50"), "--paths", "2048", "--steps", "16", "--json").Output)!;
        Assert.InRange((double)result["order1Distance"]!, 0.035, 0.055);
        Assert.InRange((double)result["order1RiskDistance"]!, 0.02, 0.032);
    }

    [Theory]
    [InlineData("solve", "--hessian")]
    [InlineData("audit", "--paths=2048")]
    public void The_tables_fit_in_80_columns(string command, string option)
    {
        (int code, string output, _) = Run(command, Cases.PathOf("standard-10"), option);
        Assert.Equal(0, code);
        Assert.All(output.Split('\n'), line => Assert.InRange(line.TrimEnd().Length, 0, 80));
    }
}
