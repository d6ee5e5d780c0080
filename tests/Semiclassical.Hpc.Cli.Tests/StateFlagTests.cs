using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

public class StateFlagTests : CommandTest
{
    // Uncorrelated lognormal assets, whose optimal weights are 0.5 and −0.25 at any prices and wealth.
    private const string Book = """
        {"model": {"type": "separable", "assets": [
           {"name": "gas", "process": "lognormal", "drift": 0.04, "volatility": 0.2},
           {"name": "oil", "process": "lognormal", "drift": -0.02, "volatility": 0.2}]},
         "utility": {"type": "crra", "gamma": 2}, "horizon": 1,
         "state": {"prices": [50, 10], "wealth": 100000, "holdings": {"gas": 400}}}
        """;

    public StateFlagTests() => File.WriteAllText(Scratch("book.json"), Book);

    [Theory]
    [InlineData("oil,12.5\ngas,40\n")]
    [InlineData("symbol,units,price\ncoal,1,n/a\noil,7,12.5\ngas,9,40\n")]
    [InlineData("oil;gas\n12,5;40\n")]
    [InlineData("Date,oil,gas\n2024-01-15,12.5,40\n")]
    [InlineData("Date,oil,coal,gas\n2024-01-15,11,3,41\n2024-01-16,12,4,42\n2024-01-17,12.5,,40\n")]
    [InlineData("Date,oil,gas\n2024-01-17,12.5,40\n2024-01-16,12,42\n")]
    [InlineData("Date,oil,gas\n03/01/2024,12,42\n03/04/2024,12.5,40\n")]
    [InlineData("Date,oil,gas\n20240116,12,42\n20240117,12.5,40\n")]
    [InlineData("date,symbol,close\n2024-01-16,gas,42\n2024-01-16,oil,12\n2024-01-17,oil,12.5\n2024-01-17,gas,40\n")]
    public void Fresh_prices_are_matched_by_name_in_a_list_or_a_historys_last_row(string prices)
    {
        File.WriteAllText(Scratch("now.csv"), prices);
        AssertNear([2500, -4000], Json(Run("solve", Scratch("book.json"), "--prices", Scratch("now.csv"), "--wealth", "2e5", "--json"))["holdings"]);
    }

    [Theory]
    [InlineData("gas,40\n", "no price of 'oil'")]
    [InlineData("gas,40\nOil,12\n", "no price of 'oil'")]
    [InlineData("asset,price\ngas,40\noil,\n", "no price of 'oil'")]
    [InlineData("asset,price\ngas,40\noil,x\n", "line 3: the price of 'oil'")]
    [InlineData("gas,40\noil,12\ngas,41\n", "given twice")]
    [InlineData("asset,units\ngas,40\noil,12\n", "no column holds price")]
    [InlineData("gas,40\noil,-12\n", "'oil'")]
    [InlineData("Date,oil,gas\n2024-01-16,12,42\n2024-01-17,,40\n", "2024-01-17, has no price of 'oil'")]
    [InlineData("Date,coal,gas\n2024-01-16,12,42\n2024-01-17,13,40\n", "'oil'")]
    [InlineData("", "empty")]
    public void A_missing_or_bad_price_is_an_error_that_names_it(string prices, string complaint)
    {
        (int code, string output, string error) = RunWithInput(prices, "solve", Scratch("book.json"), "--prices", "-");
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(complaint, error);
    }

    [Fact]
    public void A_trade_keeps_the_files_holdings_at_the_new_prices_and_wealth()
    {
        JsonNode result = Json(RunWithInput("gas,40\noil,12.5\n", "trade", Scratch("book.json"), "--prices", "-", "--wealth", "2e5", "--json"));
        AssertNear([2100, -4000], result["trades"]);
    }

    [Fact]
    public void A_trade_freezes_an_asset_with_no_price_and_says_so()
    {
        (int, string, string Error) run = RunWithInput("gas,\noil,12.5\n", "trade", Scratch("book.json"), "--prices", "-", "--json");
        AssertNear([0, -2000], Json(run)["trades"]);
        Assert.Contains("warning: there is no price of 'gas', so it is frozen at its last known one, 50", run.Error);
    }

    [Theory]
    [InlineData("solve")]
    [InlineData("trade")]
    public void A_price_in_other_units_is_warned_of(string command) =>
        Assert.Contains("warning: 'oil' has gone from 10 to 1000", RunWithInput("gas,50\noil,1000\n", command, Scratch("book.json"), "--prices", "-").Error);

    [Fact]
    public void Holdings_are_converted_at_the_fresh_prices_and_wealth()
    {
        File.WriteAllText(Scratch("now.csv"), "gas,40\noil,12.5\n");
        string[] flags = ["--prices", Scratch("now.csv"), "--wealth", "2e5", "--holdings-in", "weights", "--holdings-column", "Pay", "--ignore-assets", "tin"];
        JsonNode result = Json(
            RunWithInput("Kod,Tür,Pay\ngas,x,20%\noil,x,-25%\ntin,x,1%", ["trade", Scratch("book.json"), "--holdings", "-", "--json", .. flags]));
        AssertNear([1500, 0], result["trades"]);
    }

    [Fact]
    public void Any_one_file_can_come_from_standard_input()
    {
        AssertNear([1000, -2500], Json(RunWithInput(Book, "solve", "-", "--json"))["holdings"]);
        AssertNear([1000, -2400], Json(RunWithInput("oil,-100", "trade", Scratch("book.json"), "--holdings", "-", "--json"))["trades"]);
        Assert.Equal(0, RunWithInput(Book, "audit", "-", "--paths", "2048").Code);
        Assert.Equal(0, RunWithInput(Book, "simulate", "-", "--paths", "32", "-o", Scratch("wealth.svg")).Code);
        Assert.Equal(0, RunWithInput(Book, "plot", "-", "-o", Scratch("plot.svg")).Code);
        Assert.Contains("only one file", RunWithInput(Book, "solve", "-", "--prices", "-").Error);
        Assert.Equal(2, RunWithInput("", "bench", "-").Code);
    }

    [Fact]
    public void A_solve_says_what_the_limits_give_up_and_warns_above_a_quarter()
    {
        // The gain is in proportion to the sum of the squared weights, so forbidding short sales loses 0.25² / (0.5² + 0.25²).
        (int, string, string Error) mild = RunWithInput(WithLimits("\"minWeight\": 0"), "solve", "-", "--json");
        Assert.Equal(0.2, (double)Json(mild)["lostToLimits"]!, 1e-9);
        Assert.Equal("", mild.Error);
        Assert.Contains("give up 80%", RunWithInput(WithLimits("\"maxWeight\": 0"), "solve", "-").Error);
    }

    [Theory]
    [InlineData("\"minNet\": 1, \"volatility\": 0.1", "--wealth=1", "limits.volatility")]
    [InlineData("", "--wealth=-1", "wealth")]
    [InlineData("", "--threads=0", "threads")]
    public void Input_that_cannot_be_solved_exits_2(string limits, string flag, string named)
    {
        (int code, string output, string error) = RunWithInput(WithLimits(limits), "solve", "-", flag);
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(named, error);
    }

    [Fact]
    public void A_trade_has_a_solves_warning_and_its_remedy()
    {
        string vix = Cases.PathOf("optimum/vix");
        Assert.Contains("--accuracy", Run("trade", vix).Error);
        (int, string, string Error) corrected = Run("trade", vix, "--accuracy", "0.005", "--json");
        Assert.Equal(28452.74, (double)Json(corrected)["holdings"]![0]!, 28452.74 * 0.005);
        Assert.Equal("", corrected.Error);
    }

    [Theory]
    [InlineData("solve", "--hessian")]
    [InlineData("trade", "--wealth=1e12")]
    [InlineData("audit", "--paths=2048")]
    public void Long_names_are_shown_whole_within_80_columns(string command, string flag)
    {
        string name = "The natural gas future for delivery at the hub in the month after next";
        (int code, string output, _) = RunWithInput(Book.Replace("gas", name), command, "-", flag);
        Assert.Equal(0, code);
        Assert.Contains(name, output);
        Assert.All(output.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
    }

    private static string WithLimits(string limits) => Book.Replace("\"horizon\"", $"\"limits\": {{{limits}}}, \"horizon\"");

    private static JsonNode Json((int Code, string Output, string Error) run)
    {
        Assert.True(run.Code == 0, run.Error);
        return JsonNode.Parse(run.Output)!;
    }

    private static void AssertNear(double[] expected, JsonNode? list) =>
        Assert.Equal(expected, list!.AsArray().Select(value => (double)value!), (a, b) => Math.Abs(a - b) < 1e-6);
}
