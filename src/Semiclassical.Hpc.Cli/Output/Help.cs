using System.CommandLine;
using System.CommandLine.Invocation;

namespace Semiclassical.Hpc.Cli;

/// <summary>Prints a command's help: an example, and then its options under the titles of their tables.</summary>
internal sealed class Help : SynchronousCommandLineAction
{
    private const int LabelWidth = 30;
    private const string Indent = "  ";

    private static readonly Dictionary<string, string> Examples = new()
    {
        ["solve"] = "book.json --prices now.csv --gamma 4",
        ["trade"] = "book.json --holdings held.csv --cost 5bp --max-weight 20%",
        ["audit"] = "book.json --paths 100000",
        ["simulate"] = "book.json --cost 5bp --interval 1d -o wealth.svg",
        ["fit"] = "prices.csv --model cir --gamma 4 -o book.json",
        ["backtest"] = "prices.csv --model cir --max-volatility 15%",
        ["plot"] = "book.json --assets gas,power -o holdings.svg",
        ["bench"] = "book.json --provider managed",
        ["info"] = "--json",
    };

    public override bool ClearsParseErrors => true;

    public static string Of(Command command) => command is RootCommand ? Overview(command) : OfOne(command);

    public override int Invoke(ParseResult parseResult)
    {
        parseResult.InvocationConfiguration.Output.WriteLine(Of(parseResult.CommandResult.Command));
        return Application.Done;
    }

    private static string Overview(Command root)
    {
        var help = new TextReport(labelWidth: 14);
        help.Paragraph(root.Description!);
        Section(help, "Usage:", [("semiclassical COMMAND [options]", "")]);
        Section(help, "Commands:", root.Subcommands.Select(command => (command.Name, command.Description!)));
        help.Space();
        help.Paragraph("semiclassical help COMMAND gives an example and the options, and semiclassical --version the version.");
        return help.ToString();
    }

    private static string OfOne(Command command)
    {
        var help = new TextReport(LabelWidth);
        string arguments = string.Concat(command.Arguments.Select(argument => $" {argument.Name}"));
        Section(help, "Example:", [($"semiclassical {command.Name} {Examples[command.Name]}", "")]);
        help.Space();
        help.Paragraph(command.Description!);
        Section(help, "Usage:", [($"semiclassical {command.Name}{arguments} [options]", "")]);

        IEnumerable<(string, string)> own = command.Options.Where(flag => flag is not ITableFlag).Select(Row);
        Section(help, "Input and output:", [.. command.Arguments.Select(argument => (argument.Name, argument.Description!)), .. own]);
        ITableFlag[] flags = [.. command.Options.OfType<ITableFlag>()];
        foreach (IGrouping<string, ITableFlag> table in flags.GroupBy(flag => flag.Table.Title))
        {
            Section(help, $"{table.Key}:", table.Select(Row));
        }

        help.Space();
        help.Paragraph(string.Join(' ', Notes(flags)));
        return help.ToString();
    }

    private static IEnumerable<string> Notes(ITableFlag[] flags)
    {
        if (flags.Length > 0)
        {
            yield return "A SHARE is written 0.2, 20% or 5bp, a TIME in years or as 3d, and NAMES as A,B.";
        }

        if (flags.Any(flag => flag.Definition.Form is ByAssetForm))
        {
            yield return "SHARES and NUMBERS are by asset: one for all, A=x,B=y, one and then the exceptions, or a CSV file of names and numbers.";
        }

        if (flags.Any(flag => !flag.HasDefault))
        {
            yield return "An option changes only what it names in the problem file, and none takes a limit away.";
        }
    }

    private static (string Label, string Text) Row(Option flag)
    {
        string value = flag.ValueType == typeof(bool) ? "" : $" {flag.HelpName ?? "FILE"}";
        string note = flag.Required ? " Required." : flag.HasDefaultValue && flag.GetDefaultValue() is string usual ? $" Default: {usual}." : "";
        return (string.Join(", ", flag.Aliases.Append(flag.Name)) + value, flag.Description + note);
    }

    private static (string Label, string Text) Row(ITableFlag flag)
    {
        OptionDefinition option = flag.Definition;
        string value = option.Form == Forms.Switch ? "" : option.Form.Kind.Split(' ')[0] + (option.Form is ByAssetForm ? "s" : "");
        string note = option.IsRequired ? " Required." : flag.HasDefault && flag.Table.DefaultOf(option) is { } usual ? $" Default: {usual}." : "";
        return ($"{option.Flag} {value.ToUpperInvariant()}", option.Help + note);
    }

    private static void Section(TextReport help, string title, IEnumerable<(string Label, string Text)> rows)
    {
        help.Space();
        help.Paragraph(title);
        foreach ((string label, string text) in rows)
        {
            help.Entry(Indent + label, text);
        }
    }
}
