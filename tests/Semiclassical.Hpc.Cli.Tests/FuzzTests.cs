using System.Text;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

/// <summary>A damaged file must end in a result or a message of the product's own. Any other exception escapes, and fails the test.</summary>
public class FuzzTests : CommandTest
{
    [Theory]
    [InlineData("cir-2")]
    [InlineData("mixed-hara-6")]
    [InlineData("linear-4")]
    public void A_damaged_problem_file_ends_in_a_result_or_an_error(string name)
    {
        JsonNode sample = JsonNode.Parse(File.ReadAllText(Cases.PathOf(name)))!;
        sample["limits"] = new JsonObject { ["grossLeverage"] = 3, ["minWeight"] = -1 };
        Check(sample.ToJsonString(), "solve", Scratch("input"), "--json");
    }

    [Theory]
    [InlineData("cir", false)]
    [InlineData("ckls", true)]
    [InlineData("linear", false)]
    public void A_damaged_price_file_ends_in_a_result_or_an_error(string model, bool longLayout)
    {
        string[] lines = [.. File.ReadLines(Cases.SimulatedPrices).Take(40)];
        IEnumerable<string> rows = !longLayout ? lines
            : ["symbol;date;close", .. lines.Skip(2).Select(line => line.Split(',')).SelectMany(cells => cells.Skip(1).Take(2).Select((price, i) => $"S{i};{DateTime.Parse(cells[0], null):dd/MM/yyyy};{price.Replace('.', ',')}"))];
        Check(string.Join('\n', rows), "fit", Scratch("input"), "--model", model, "-o", Scratch("book.json"), "--json");
    }

    private void Check(string sample, params string[] args)
    {
        var codes = new HashSet<int>();
        foreach (byte[] bytes in Mutations.Of(Encoding.UTF8.GetBytes(sample)))
        {
            File.WriteAllBytes(Scratch("input"), bytes);
            using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
            (int code, string output, string error) = Run(deadline.Token, args);
            bool clear = code == 0 ? JsonNode.Parse(output) is not null : code is 2 or 3 && error.Length > 0 && !error.Contains("(Parameter '") && !error.Contains("cannot be written as valid JSON");
            Assert.True(clear, $"exit {code}: {error} for {Encoding.UTF8.GetString(bytes)}");
            codes.Add(code);
        }

        Assert.Superset(new HashSet<int> { 0, 2 }, codes);
    }
}
