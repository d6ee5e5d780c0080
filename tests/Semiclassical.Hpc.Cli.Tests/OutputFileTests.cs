using System.Xml;
using System.Xml.Linq;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

/// <summary>These change the working folder, where the default names land, so they run alone.</summary>
[CollectionDefinition(nameof(OutputFileTests), DisableParallelization = true)]
[Collection(nameof(OutputFileTests))]
public class OutputFileTests : CommandTest
{
    private const string Notes = "my notes";

    [Theory]
    [InlineData("backtest", "notes.html", "notes.csv")]
    [InlineData("backtest", "notes.csv", "notes.html")]
    [InlineData("backtest", "notes", "notes.html")]
    [InlineData("backtest", null, "backtest.html")]
    [InlineData("backtest", null, "backtest.csv")]
    [InlineData("plot", null, "holdings.svg")]
    [InlineData("simulate", null, "wealth.svg")]
    public void A_file_that_was_not_named_is_replaced_only_if_the_command_wrote_it(string command, string? output, string bystander)
    {
        File.WriteAllText(Scratch(bystander), Notes);
        (int code, string error) = RunInFolder(command, output);
        Assert.Equal(2, code);
        Assert.Contains(bystander, error);
        Assert.Equal(Notes, File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));

        File.Delete(Scratch(bystander));
        Assert.Equal(0, RunInFolder(command, output).Code);
        Assert.Equal(0, RunInFolder(command, output).Code);
    }

    [Theory]
    [InlineData("backtest", "backtest.html")]
    [InlineData("plot", "holdings.svg")]
    public void A_file_that_was_named_is_replaced(string command, string output)
    {
        File.WriteAllText(Scratch(output), Notes);
        Assert.Equal(0, RunInFolder(command, output).Code);
        Assert.Contains("<svg", File.ReadAllText(Scratch(output)));
    }

    [Theory]
    [InlineData(0xFFFF, "\uFFFD")]
    [InlineData(0xFFFE, "\uFFFD")]
    [InlineData(0x1F6E2, "\U0001F6E2")]
    public void Any_name_can_be_drawn_and_reported(int character, string shown)
    {
        string name = $"a{char.ConvertFromUtf32(character)}<b>";
        File.WriteAllText(Scratch("prices.csv"), File.ReadAllText(Cases.SimulatedPrices).Replace("gas", name));
        string[] fit = [Scratch("prices.csv"), "--model", "cir", "--assets", name, "--max-weight", $"{name}=0.2"];
        Assert.Equal(0, Run(["fit", .. fit, "-o", Scratch("book.json")]).Code);
        Assert.Equal(0, Run("plot", Scratch("book.json"), "-o", Scratch("plot.svg")).Code);
        Assert.Contains($"a{shown}<b>: units held", XElement.Load(Scratch("plot.svg")).Value);

        Assert.Equal(0, Run(["backtest", .. fit, "--window", "2000", "-o", Scratch("run.html")]).Code);
        string page = XmlConvert.VerifyXmlChars(File.ReadAllText(Scratch("run.html")));
        Assert.DoesNotContain("<b>", page);
        Assert.Contains($"a weight of at most 20% for a{shown}<b>", System.Net.WebUtility.HtmlDecode(page));
    }

    private (int Code, string Error) RunInFolder(string command, string? output)
    {
        string[] inputs = command switch
        {
            "backtest" => [Cases.SimulatedPrices, "--model", "cir", "--assets", "gas", "--window", "2000"],
            "simulate" => [Cases.PathOf("ou-1"), "--paths", "64"],
            _ => [Cases.PathOf("ou-1")],
        };
        string[] target = output is null ? [] : ["-o", output];
        string before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = Folder;
        try
        {
            (int code, _, string error) = Run([command, .. inputs, .. target]);
            return (code, error);
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
    }
}
