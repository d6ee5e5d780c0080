using System.CommandLine;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Cli.Tests;

/// <summary>What a person at the terminal reads: help, suggestions, warnings and errors.</summary>
public class TerminalTests : CommandTest
{
    public static TheoryData<string> Commands => [.. Application.Commands(default).Subcommands.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_opens_with_an_example_that_parses_and_lists_every_option_within_80_columns(string name)
    {
        (int code, string help, _) = Run("help", name);
        Assert.Equal((0, Run(name, "--help").Output), (code, help));
        string[] lines = help.Split('\n');
        Assert.All(lines, line => Assert.InRange(line.Length, 0, 80));

        ParseResult example = CommandLine.Parse(Application.Commands(default), lines[1].Trim().Split(' ')[1..]);
        Assert.Equal(("Example:", name), (lines[0], example.CommandResult.Command.Name));
        Assert.Empty(CommandLine.Faults(example));
        Assert.All(example.CommandResult.Command.Options, option => Assert.Contains(option.Name, help));
    }

    [Theory]
    [InlineData("bactest prices.csv --model cir", "error: there is no command 'bactest'; did you mean backtest?")]
    [InlineData("help trad", "error: there is no command 'trad'; did you mean trade?")]
    [InlineData("dance", "error: there is no command 'dance'; semiclassical help lists them")]
    public void A_mistyped_command_gets_one_line(string words, string message) => Assert.Equal((2, "", message + "\n"), Run(words.Split(' ')));

    [Fact]
    public void A_solve_keeps_its_terms_and_provider_for_verbose()
    {
        string[] details = ["S0", "S1", "Linear algebra"];
        Assert.All(details, detail => Assert.DoesNotContain(detail, Run("solve", Cases.PathOf("cir-2")).Output));
        Assert.All(details, detail => Assert.Contains(detail, Run("solve", Cases.PathOf("cir-2"), "--verbose").Output));
    }

    [Fact]
    public void A_long_warning_breaks_between_words()
    {
        using var error = new StringWriter();
        string[] args = ["solve", Cases.PathOf("mixed-cara-rate-6")];
        Application.Run(args, TextWriter.Null, error);
        string[] lines = error.ToString().TrimEnd().Split('\n');
        Assert.StartsWith("  ", lines[1]);
        Assert.All(lines, line => Assert.InRange(line.Length, 0, 80));
        Assert.Contains("from the true optimum; correct them with --accuracy 0.005", string.Join(' ', lines.Select(line => line.Trim())));
    }

    [Theory]
    [InlineData("--max-volatility -1", "error: --max-volatility must be positive, not -1")]
    [InlineData("--horizon -1", "error: --horizon must not be negative")]
    [InlineData("--gamma 0", "error: --gamma must be positive")]
    [InlineData("--wealth -1", "error: --wealth is outside the utility's domain")]
    [InlineData("--cost A002=-1", "error: --cost of 'A002' must not be negative")]
    [InlineData("--lot costs.lot=1", "error: --lot names 'costs.lot', which is not an asset")]
    [InlineData("--min-net 3", "grossLeverage and --min-net cannot be met together")]
    [InlineData("--max-volatility 20", "warning: --max-volatility is 2,000%; if 20% was meant, write 0.2 or 20%")]
    public void A_message_names_the_flag_where_a_flag_gave_the_value_and_else_the_key(string flags, string message)
    {
        string book = File.ReadAllText(Cases.PathOf("cir-2")).Replace("\"rate\": 0.0", "\"limits\": {\"grossLeverage\": 2}", StringComparison.Ordinal);
        Assert.Contains(message, RunWithInput(book, ["trade", "-", .. flags.Split(' ')]).Error);
    }
}
