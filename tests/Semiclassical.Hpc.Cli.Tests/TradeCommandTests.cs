using System.Text;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Cli.Tests;

public class TradeCommandTests : CommandTest
{
    // Uncorrelated lognormal assets, whose optimal weights are 0.5 and −0.25: 1,000 and −2,500 units.
    private const string Book = """
        {"model": {"type": "separable", "assets": [
           {"name": "gas", "process": "lognormal", "drift": 0.04, "volatility": 0.2},
           {"name": "öl", "process": "lognormal", "drift": -0.02, "volatility": 0.2}]},
         "utility": {"type": "crra", "gamma": 2}, "horizon": 1, MORE
         "state": {"prices": [50, 10], "wealth": 100000, "holdings": {"gas": 400}}}
        """;

    [Fact]
    public void It_trades_from_the_files_holdings_and_names_what_binds()
    {
        JsonNode result = Trade("\"limits\": {\"minWeight\": 0},");
        Assert.Equal("converged", (string?)result["status"]);
        Assert.Equal(600, (double)result["trades"]![0]!, 1e-9);
        Assert.Equal(0.1, (double)result["volatility"]!, 1e-12);
        Assert.Equal("minWeight of 'öl'", (string?)Assert.Single(result["binding"]!.AsArray()));

        string table = Run("trade", Scratch("book.json")).Output;
        Assert.Contains("buy 600", table);
        Assert.All(table.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
    }

    [Fact]
    public void The_order_list_leaves_out_what_does_not_trade_and_never_replaces_an_input()
    {
        JsonNode result = Trade("\"limits\": {\"minWeight\": 0},", "--lot", "1", "-o", Scratch("orders.csv"));
        Assert.Equal(["asset,side,units,price,value", "gas,buy,600,50,30000"], File.ReadAllLines((string)result["output"]!));

        Assert.Equal(0, Run("trade", Scratch("book.json"), "--frozen", "gas", "-o", Scratch("orders.csv")).Code);
        Assert.Equal(["asset,side,units,price,value"], File.ReadAllLines(Scratch("orders.csv")));
        Assert.Contains("would overwrite an input", Run("trade", Scratch("book.json"), "-o", Scratch("book.json")).Error);
    }

    [Fact]
    public void A_forecast_adds_to_the_models_return_and_the_explanation_shows_both()
    {
        const string Forecast = """
            "forecasts": [{"name": "value", "returns": {"gas": 0.04}}], "limits": {"maxWeight": 0.75},
            """;
        JsonNode why = Trade(Forecast, "--explain")["explanation"]!;
        Assert.Equal(0.75 * 0.04, (double)why["forecastReturns"]!["value"]!, 1e-12);
        Assert.Equal((0.75 * 0.04) + (0.25 * 0.02), (double)why["modelReturn"]!, 1e-12);
        Assert.Equal(0.08 - (2 * 0.04 * 0.75), (double)why["limitPrices"]!["maxWeight of 'gas'"]!, 1e-12);

        string text = Run("trade", Scratch("book.json"), "--explain").Output;
        Assert.Matches(@"value +3\.00%", text);
        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
        Assert.Contains("leave out the forecasts", Run("solve", Scratch("book.json")).Error);
    }

    [Fact]
    public void Flags_override_the_files_costs()
    {
        JsonNode result = Trade("\"costs\": {\"proportional\": 0.9, \"borrow\": 0.5},", "--cost", "0", "--lot", "gas=250");
        Assert.Equal([900, 0], result["holdings"]!.AsArray().Select(units => (double)units!));
    }

    [Theory]
    [InlineData("asset,units\ngas,1200.5\nöl,-2000\n", "utf-8")]
    [InlineData("öl,-2000\r\ngas,\"1,200.5\"\r\n", "utf-16")]
    [InlineData("sep=;\nKonto;Symbol;Qty;\nX;gas;1.200,5;\nX;öl;-2.000;\n\n", "iso-8859-1")]
    [InlineData("gas\töl\n1200.5\t(2000)\n", "utf-8")]
    [InlineData("Name,Stück\ngas,1200.5\nöl,−2000\n", "utf-8")]
    public void Holdings_are_read_as_people_save_them(string text, string encoding)
    {
        File.WriteAllText(Scratch("held.csv"), text, Encoding.GetEncoding(encoding));
        JsonArray trades = Trade("", "--holdings", Scratch("held.csv"))["trades"]!.AsArray();
        Assert.Equal(-200.5, (double)trades[0]!, 1e-9);
        Assert.Equal(-500, (double)trades[1]!, 1e-9);
    }

    [Theory]
    [InlineData("asset,units\ngas,1\ncoal,2\n", "line 3: 'coal'")]
    [InlineData("asset,units\ngas,NaN\n", "line 2: the holding of 'gas'")]
    [InlineData("asset,units\ngas,\n", "line 2: the holding of 'gas'")]
    [InlineData("gas,inf\nöl,1\n", "line 1: the holding of 'gas'")]
    [InlineData("gas,1\ngas,2\n", "given twice")]
    [InlineData("asset,units\ngas,1,200\n", "line 2 has 3 cells")]
    [InlineData("asset;units\ngas;1.200\n", "thousands")]
    [InlineData("asset,weight\ngas,0.5\n", "no column holds units")]
    [InlineData("", "empty")]
    public void A_bad_holdings_file_is_named_with_its_line(string text, string complaint)
    {
        File.WriteAllText(Scratch("held.csv"), text);
        (int code, string output, string error) = Run("trade", Write(""), "--holdings", Scratch("held.csv"));
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(complaint, error);
    }

    [Theory]
    [InlineData("\"costs\": {\"proportional\": -0.001},", "costs.proportional")]
    [InlineData("\"limits\": {\"groups\": [{\"name\": \"g\", \"loadings\": {\"coal\": 1}, \"max\": 1}]},", "coal")]
    [InlineData("\"limits\": {\"minNet\": 1, \"grossLeverage\": 0.5},", "grossLeverage and minNet cannot be met together")]
    [InlineData("\"limits\": {\"minNet\": 1, \"volatility\": 0.1},", "limits.volatility is below the least that these limits allow: minNet")]
    public void Bad_costs_and_limits_are_named(string section, string complaint)
    {
        (int code, _, string error) = Run("trade", Write(section));
        Assert.Equal(2, code);
        Assert.Contains(complaint, error);
    }

    [Fact]
    public void Fit_writes_its_limits_and_costs_to_the_file()
    {
        string[] flags =
        [
            "--max-volatility", "0.2", "--min-net", "-0.1", "--max-net", "0.1", "--cost", "0.001,gas=0.002", "--borrow", "0.01", "--interval", "0.004",
            "--group-limit", "fuels:gas,coal:-0.3:0.3", "--group-limit", "beta:gas=1.1::0.5",
        ];
        Assert.Equal(0, Run(["fit", Hpc.Tests.Cases.SimulatedPrices, "--model", "cir", "-o", Scratch("fit.json"), .. flags]).Code);
        var problem = Problem.Load(Scratch("fit.json"));
        Assert.Equal((0.2, -0.1, 0.1), (problem.Limits!.Volatility, problem.Limits.MinNet, problem.Limits.MaxNet));
        Assert.Equal([(1, 1, -0.3, 0.3), (1.1, 0, null, 0.5)], problem.Limits.Groups.Select(group => (group.Loadings["gas"], group.Loadings["coal"], group.Min, group.Max)));
        Assert.Equal((0.002, 0.001, 0.01, 0.004), (problem.Costs!.Proportional["gas"], problem.Costs.Proportional["coal"], problem.Costs.Borrow["gas"], problem.Costs.Interval));
        Assert.Contains("--group-limit", Run("fit", Hpc.Tests.Cases.SimulatedPrices, "--model", "cir", "-o", Scratch("fit.json"), "--group-limit", "fuels:gas:0,3").Error);
    }

    [Fact]
    public void The_plot_shades_the_band_and_marks_the_holding_of_the_largest_positions()
    {
        (int code, string output, _) = Run("plot", Write("\"costs\": {\"proportional\": 0.001},"), "-o", Scratch("band.svg"), "--json");
        Assert.Equal(0, code);
        Assert.Equal("gas", (string?)JsonNode.Parse(output)!["assets"]![0]);
        Assert.All(["no trade", "held today", "<polygon"], part => Assert.Contains(part, File.ReadAllText(Scratch("band.svg"))));
    }

    private string Write(string sections)
    {
        File.WriteAllText(Scratch("book.json"), Book.Replace("MORE", sections, StringComparison.Ordinal));
        return Scratch("book.json");
    }

    private JsonNode Trade(string sections, params string[] flags)
    {
        (int code, string output, string error) = Run(["trade", Write(sections), "--json", .. flags]);
        Assert.True(code == 0, error);
        return JsonNode.Parse(output)!;
    }
}
