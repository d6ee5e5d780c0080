using System.CommandLine;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli.Tests;

/// <summary>Python's table and the manual's follow from the definitions. With REWRITE_TABLES=1 these tests write them afresh.</summary>
public class OptionTableTests
{
    private const string ManualStart = "<!-- From the options' definitions: see OptionTableTests. -->\n";
    private const string ManualEnd = "<!-- End of the options. -->";

    private static readonly string[] PythonsOwnWords = ["from", "yield"];

    [Fact]
    public void Pythons_keywords_are_the_commands_flags()
    {
        var text = new StringBuilder(""""
            """The options, by keyword. OptionTableTests writes this from their definitions in the library: do not edit it."""
            from typing import NamedTuple


            class Option(NamedTuple):
                key: str
                flag: str
                kind: str


            #: The count of each unit of time in a year.

            """");
        text.Append(FormattableString.Invariant($"IN_A_YEAR = {{{string.Join(", ", Unit.Years.Suffixes.Select(unit => $"\"{unit.Text}\": {unit.InOne}"))}}}\n"));
        text.Append(PythonTable("PROBLEM", ProblemDefinitions.Tables));
        text.Append(PythonTable("_FITTING", FitDefinitions.SharedTables));
        text.Append(PythonTable("FIT", FitDefinitions.Tables.Except(FitDefinitions.SharedTables), "    **_FITTING,\n"));
        text.Append(PythonTable("BACKTEST", BacktestDefinitions.Tables.Except(FitDefinitions.SharedTables), "    **_FITTING,\n"));
        text.Append(PythonTable("STATE_FILES", [StateFileDefinitions.Table]));
        text.Append(PythonTable("SAMPLING", [SamplingDefinitions.Table]));
        text.Append(PythonTable("PLOT", [PlotDefinitions.Table]));
        AssertHolds("src/python/semiclassical/_table.py", _ => text.ToString());
    }

    [Fact]
    public void The_manual_lists_every_option_whose_key_or_alias_the_help_does_not_show()
    {
        IEnumerable<string> rows =
            from command in Application.Commands(default).Subcommands
            from flag in command.Options.OfType<ITableFlag>()
            group flag by flag.Definition.Flag into uses
            where uses.Any(use => use.Definition.Aliases.Length > 0 || use.Definition.Key != CamelCase(uses.Key))
            select ManualRow([.. uses]);
        string text = $"| Flag | Key | Default |\n|---|---|---|\n{string.Concat(rows)}";

        AssertHolds("docs/commands.md", page => $"{page.Split(ManualStart)[0]}{ManualStart}{text}\n{ManualEnd}{page.Split(ManualEnd)[1]}");
    }

    [Fact]
    public void Every_property_of_the_limits_costs_and_solver_has_a_definition()
    {
        // A bound by asset has two properties: one for all, and one by name.
        static int Values(Type type) => type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Count(property => property.PropertyType != typeof(IReadOnlyDictionary<string, double>));
        Assert.Equal(Values(typeof(Limits)), LimitDefinitions.Table.Options.Count);
        Assert.Equal(Values(typeof(Costs)), CostDefinitions.Table.Options.Count);
        Assert.Equal(Values(typeof(SolverOptions)), SolverDefinitions.Table.Options.Count);
    }

    [Fact]
    public void No_command_has_two_options_of_one_name()
    {
        foreach (Command command in Application.Commands(default).Subcommands)
        {
            Assert.Distinct(command.Options.SelectMany(option => option.Aliases.Append(option.Name)));
            Assert.Distinct(command.Options.OfType<ITableFlag>().Select(flag => flag.Definition.Key));
        }
    }

    private static string PythonTable(string name, IEnumerable<OptionTable> tables, string inherited = "")
    {
        IEnumerable<string> rows =
            from option in tables.SelectMany(table => table.Options)
            from flag in option.Aliases.Prepend(option.Flag)
            let word = flag[2..].Replace('-', '_')
            let keyword = PythonsOwnWords.Contains(word) ? $"{word}_" : word
            select $"    \"{keyword}\": Option(\"{option.Key}\", \"{option.Flag}\", \"{option.Form.Kind}\"),\n";
        return $"\n{name} = {{\n{inherited}{string.Concat(rows)}}}\n";
    }

    private static string ManualRow(ITableFlag[] uses)
    {
        OptionDefinition option = uses[0].Definition;
        string? usual = uses.Select(use => use.Table.DefaultOf(use.Definition)).LastOrDefault(value => value is not null);
        string keys = Quoted(uses.Select(use => use.Definition.Key).Distinct());
        return $"| {Quoted(option.Aliases.Prepend(option.Flag))} | {keys} | {usual} |\n";
    }

    private static string CamelCase(string flag) =>
        string.Concat(flag[2..].Split('-').Select((word, place) => place == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));

    private static string Quoted(IEnumerable<string> words) => string.Join(", ", words.Select(word => $"`{word}`"));

    private static void AssertHolds(string file, Func<string, string> update, [CallerFilePath] string thisFile = "")
    {
        string path = Path.Combine(Path.GetDirectoryName(thisFile)!, "..", "..", file);
        string expected = update(File.ReadAllText(path));
        if (Environment.GetEnvironmentVariable("REWRITE_TABLES") == "1")
        {
            File.WriteAllText(path, expected);
        }

        Assert.True(expected == File.ReadAllText(path), $"{file} is out of date; run these tests with REWRITE_TABLES=1");
    }
}
