using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Tests;

public class ProblemFileTests
{
    [Theory]
    [InlineData("\"horizon\"", "\"horizen\"", "horizen")]
    [InlineData("\"speed\": 3.6814", "\"sped\": 3.6814", "sped")]
    [InlineData("\"speed\": 3.6814", "\"speed\": 3.6814, \"drift\": 1", "A002")]
    [InlineData("\"rate\": 0.0", "\"rate\": 0.0, \"rate\": 1", "rate is given twice")]
    [InlineData("A002", "A001", "repeats 'A001'")]
    [InlineData("[145.19, 130.55]", "[145.19]", "state.prices")]
    [InlineData("[145.19, 130.55]", "{\"A001\": 1}", "A002")]
    [InlineData("130.55", "-1", "A002")]
    [InlineData("[0.6, 1.0]", "[0.5, 1.0]", "correlation is not symmetric")]
    [InlineData("0.6", "1.2", "correlation is not positive definite")]
    [InlineData("3.3016", "1e999", "volatility")]
    [InlineData("3.3016", "NaN", "volatility")]
    [InlineData("3.3016", "-3", "A002")]
    [InlineData("1000000.0", "0", "state.wealth")]
    [InlineData("\"time\": 0", "\"time\": 2", "state.time")]
    [InlineData("\"gamma\": 3", "\"gamma\": \"3\"", "utility.gamma")]
    [InlineData("\"rate\": 0.0", "\"formatVersion\": 2", "formatVersion")]
    [InlineData("\"rate\": 0.0", "\"limits\": {\"gross\": 1}", "limits.gross")]
    [InlineData("\"rate\": 0.0", "\"limits\": {\"grossLeverage\": -1}", "limits.grossLeverage")]
    [InlineData("\"rate\": 0.0", "\"limits\": {\"minWeight\": {\"B\": 0}}", "limits.minWeight.B")]
    [InlineData("\"rate\": 0.0", "\"limits\": {\"minWeight\": 0.2, \"maxWeight\": {\"A002\": 0.1}}", "A002")]
    [InlineData("\"rate\": 0.0", "\"limits\": {\"minWeight\": 0.6, \"grossLeverage\": 1}", "at least 1.2")]
    [InlineData("\"cir\"", "\"custom\"", "process")]
    public void Bad_input_is_named(string good, string bad, string named)
    {
        string text = File.ReadAllText(Cases.PathOf("cir-2")).Replace(good, bad);
        Assert.Contains(named, Assert.Throws<InvalidProblemException>(() => Problem.Parse(text)).Message);
    }

    [Theory]
    [InlineData("\"costs\": {\"borrow\": {\"A002\": -1}}", "costs.borrow", "A002")]
    [InlineData("\"limits\": {\"maxWeight\": {\"Z\": 1}}", "limits.maxWeight", "Z")]
    [InlineData("\"limits\": {\"volatility\": \"20 percent\"}", "limits.volatility", null)]
    [InlineData("\"solver\": {\"order\": 3}", "solver.order", null)]
    public void A_fault_carries_its_field_and_asset(string keys, string field, string? asset)
    {
        string text = File.ReadAllText(Cases.PathOf("cir-2")).Replace("\"rate\": 0.0", keys);
        InvalidProblemException fault = Assert.Throws<InvalidProblemException>(() => Problem.Parse(text));
        Assert.Equal((field, asset), (fault.Field, fault.Asset));
    }

    [Theory]
    [InlineData("mixed-hara-6")]
    [InlineData("mixed-log-6")]
    [InlineData("log-linear-5")]
    public void A_written_file_holds_all_that_was_read(string name)
    {
        JsonNode original = JsonNode.Parse(File.ReadAllText(Cases.PathOf(name)))!;
        original["solver"] = JsonNode.Parse("""{"order": 0, "tolerance": 0.001, "method": "closed-form", "provider": "managed"}""");
        original["limits"] = JsonNode.Parse($$$"""{"grossLeverage": 2, "minWeight": -0.5, "maxWeight": {"{{{original["model"]!["assets"]![1]!["name"]}}}": 0.25}}""");
        string written = Problem.Parse(original.ToJsonString()).ToJson();
        original["formatVersion"] = 1;
        Assert.True(JsonNode.DeepEquals(original, JsonNode.Parse(written)), written);
    }
}
