using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

public sealed class ApplicationTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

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
    [InlineData("--order", "7", "solver.order")]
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
        string prices = Path.Combine(folder, "prices.csv"), book = Path.Combine(folder, "book.json");
        File.WriteAllLines(prices, ["Date,A", .. Enumerable.Range(0, 300).Select(i => $"{new DateTime(2020, 1, 1).AddDays(i):yyyy-MM-dd},{50 + Math.Sin(i / 3.0)}")]);
        Assert.Equal(0, Run("fit", prices, "--model", "cir", "-o", book).Code);
        Assert.Equal(2, Run("fit", prices, "--model", "cir", "--assets", "B", "-o", book).Code);
        Assert.Equal(50 + Math.Sin(299 / 3.0), Problem.Load(book).State.Prices[0]);
        Assert.Equal(0, Run("solve", book).Code);
    }

    private static (int Code, string Output, string Error) Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        return (Application.Run(args, output, error), output.ToString(), error.ToString());
    }
}
