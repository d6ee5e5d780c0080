using System.CommandLine;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

public class CommandLineTests : CommandTest
{
    /// <summary>Every option that takes numbers, so that a new one is held to the same rules.</summary>
    public static TheoryData<string, string> TypedOptions()
    {
        var options = new TheoryData<string, string>();
        foreach (Command command in Application.Commands(default).Subcommands)
        {
            foreach (Option option in command.Options.Where(TakesNumbers))
            {
                options.Add(command.Name, option.Name);
            }
        }

        return options;
    }

    [Theory]
    [MemberData(nameof(TypedOptions))]
    public void No_option_drops_a_comma_or_names_a_type(string command, string option)
    {
        foreach (string value in new[] { "2,5", "0,02", "1,000", "2,", "gas=0,2", "many", "NaN", "1e999" })
        {
            (int code, string output, string error) = Run(command, option, value);
            Assert.Equal((2, ""), (code, output));
            Assert.Contains(error.Split('\n'), line => line.Contains(option) && line.Contains($"'{value}'"));
            Assert.DoesNotMatch(@"System\.|Semiclassical\.|Nullable", error);
        }
    }

    [Fact]
    public void Numbers_keep_their_signs_and_exponents()
    {
        Problem problem = Fit("--gamma", "2.5", "--rate", "-1e-2", "--wealth=+2E6", "--min-weight", "-.5");
        Assert.Equal((2.5, -0.01, 2e6, -0.5), (problem.Utility.Gamma, problem.Rate, problem.State.Wealth, problem.Limits!.MinWeight));
    }

    [Theory]
    [InlineData("fit", "--gama", "fit has no option --gama; did you mean --gamma?")]
    [InlineData("fit", "--gama=3", "fit has no option --gama; did you mean --gamma?")]
    [InlineData("fit", "-gamma", "did you mean --gamma?")]
    [InlineData("backtest", "--leverage", "did you mean --gross-leverage?")]
    [InlineData("solve", "--tolerence", "did you mean --tolerance?")]
    [InlineData("solve", "--colour", "solve has no option --colour; --help lists its options")]
    [InlineData("solve", "", "a file name is empty")]
    public void An_unknown_option_is_named_with_the_nearest_known_one(string command, string option, string message)
    {
        (int code, _, string error) = Run(command, option, "3", Cases.SimulatedPrices);
        Assert.Equal(2, code);
        Assert.EndsWith(message, error.Trim());
    }

    [Fact]
    public void Help_is_given_whatever_else_was_typed()
    {
        (int code, string output, _) = Run("fit", "--gama", "--help");
        Assert.Equal(0, code);
        Assert.Contains("--gamma", output);
        Assert.Contains("backtest", Run().Error);
    }

    [Fact]
    public void A_value_that_starts_with_an_at_sign_is_a_name_even_beside_a_response_file()
    {
        string[] lines = File.ReadAllLines(Cases.SimulatedPrices);
        File.WriteAllLines(Scratch("futures.csv"), ["date,@ES,@NQ,@CL,@GC", .. lines.SkipWhile(line => !char.IsDigit(line[0]))]);
        File.WriteAllLines(Scratch("flags"), ["--gamma 7"]);
        Assert.Equal(0, Run("fit", Scratch("futures.csv"), "--model", "cir", "--assets", "@ES,@NQ", $"@{Scratch("flags")}", "-o", Scratch("book.json")).Code);
        Problem problem = Problem.Load(Scratch("book.json"));
        Assert.Equal(["@ES", "@NQ"], problem.Model.AssetNames);
        Assert.Equal(7, problem.Utility.Gamma);
        Assert.Contains($"no asset '@{Scratch("flags")}'", Run("plot", Scratch("book.json"), "--assets", $"@{Scratch("flags")}", "-o", Scratch("plot.svg")).Error);
    }

    [Fact]
    public void Weights_are_limited_by_asset()
    {
        Limits limits = Fit("--max-weight", "0.5,gas=0.2", "--min-weight", "coal=0", "--min-weight", "gas=-0.1").Limits!;
        double Bound(double? common, IReadOnlyDictionary<string, double> named, string asset) => named.GetValueOrDefault(asset, common ?? double.NaN);
        string[] assets = ["gas", "coal"];
        Assert.Equal([0.2, 0.5], assets.Select(asset => Bound(limits.MaxWeight, limits.MaxWeights, asset)));
        Assert.Equal([-0.1, 0], assets.Select(asset => Bound(limits.MinWeight, limits.MinWeights, asset)));
    }

    [Fact]
    public void An_asset_name_may_hold_an_equals_sign() =>
        Assert.Equal(0.2, (double)Problems.Forms.ShareByAsset.FromWords("--flag", ["ES=F=0.2"])["ES=F"]!);

    [Theory]
    [InlineData("gas=0.1,gas=0.2", "names 'gas' twice")]
    [InlineData("tin=0.1", "'tin'")]
    [InlineData("=0.1", "--max-weight must be")]
    public void A_bad_list_by_asset_writes_nothing(string list, string message)
    {
        (int code, _, string error) = Run("fit", Cases.SimulatedPrices, "--model", "cir", "--max-weight", list, "-o", Scratch("book.json"));
        Assert.Equal(2, code);
        Assert.Contains(message, error);
        Assert.Empty(Directory.GetFiles(Folder));
    }

    private static bool TakesNumbers(Option option) =>
        option is ITableFlag flag && flag.Definition.Form.Kind.Split(' ')[0] is "number" or "share" or "time" or "count";

    private Problem Fit(params string[] flags)
    {
        Assert.Equal(0, Run(["fit", Cases.SimulatedPrices, "--model", "cir", "-o", Scratch("book.json"), .. flags]).Code);
        return Problem.Load(Scratch("book.json"));
    }
}
