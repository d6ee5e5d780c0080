using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Cli;

/// <summary>A flag that was made from an option's definition.</summary>
internal interface ITableFlag
{
    OptionTable Table { get; }

    OptionDefinition Definition { get; }

    /// <summary>Whether the default applies, rather than a problem file's value.</summary>
    bool HasDefault { get; }

    /// <summary>Null if it was not given.</summary>
    JsonNode? Value(ParseResult parsed);
}

/// <summary>Makes a command's flags from tables of options, and reads them as the JSON that those tables take.</summary>
internal static class TableFlags
{
    /// <param name="changesFile">Whether an option that is not given keeps a problem file's value, rather than its default.</param>
    /// <param name="suits">Chooses among the options; by default the command takes them all.</param>
    public static void AddFlags(this Command command, OptionTable table, bool changesFile = false, Func<OptionDefinition, bool>? suits = null)
    {
        foreach (OptionDefinition option in table.Options.Where(suits ?? (_ => true)))
        {
            command.Add(option.Form == Forms.Switch ? new Switch(table, option, !changesFile) : new ValueFlag(table, option, !changesFile));
        }
    }

    /// <summary>The flags that were given.</summary>
    public static IEnumerable<ITableFlag> Given(ParseResult parsed) =>
        parsed.CommandResult.Command.Options.Where(flag => parsed.GetResult(flag) is { Implicit: false }).OfType<ITableFlag>();

    /// <summary>What the flags give, each at its key.</summary>
    public static Field Options(this ParseResult parsed)
    {
        var root = new JsonObject();
        foreach (ITableFlag flag in Given(parsed))
        {
            Field.Place(root, flag.Definition.Key, flag.Value(parsed)?.DeepClone());
        }

        return Field.Of(root, "");
    }

    private sealed class Switch(OptionTable table, OptionDefinition option, bool hasDefault) : Option<bool>(option.Flag, option.Aliases), ITableFlag
    {
        public OptionTable Table => table;

        public OptionDefinition Definition => option;

        public bool HasDefault => hasDefault;

        public JsonNode? Value(ParseResult parsed) => parsed.GetValue(this);
    }

    private sealed class ValueFlag : Option<JsonNode?>, ITableFlag
    {
        public ValueFlag(OptionTable table, OptionDefinition option, bool hasDefault)
            : base(option.Flag, option.Aliases)
        {
            Table = table;
            Definition = option;
            HasDefault = hasDefault;
            Required = option.IsRequired;
            Arity = option.Form.Repeats ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne;
            CustomParser = Parse;
        }

        public OptionTable Table { get; }

        public OptionDefinition Definition { get; }

        public bool HasDefault { get; }

        public JsonNode? Value(ParseResult parsed) => parsed.GetValue(this);

        private JsonNode? Parse(ArgumentResult result)
        {
            try
            {
                return FileValues.Parse(Definition.Form, Name, [.. result.Tokens.Select(token => token.Value)]);
            }
            catch (Exception fault) when (fault is ArgumentException or IOException or UnauthorizedAccessException)
            {
                result.AddError(fault.Message);
                return null;
            }
        }
    }
}
