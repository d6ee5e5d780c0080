using System.CommandLine;
using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Cli;

/// <summary>The libraries name a field by its key. Where a flag gave its value, the command names the flag.</summary>
internal sealed partial class FlagNames(ParseResult parsed)
{
    private readonly Dictionary<string, string> flags = TableFlags.Given(parsed).ToDictionary(flag => flag.Definition.Key, flag => flag.Definition.Flag);

    public string Spell(InvalidProblemException fault) =>
        fault.Field is { } field && flags.TryGetValue(field, out string? flag) && fault.Message.StartsWith(field, StringComparison.Ordinal)
            ? flag + Spell(fault.Message[field.Length..])
            : Spell(fault.Message);

    /// <summary>The same for the fields that a text mentions, such as the limits in a conflict.</summary>
    public string Spell(string text) => QuotedOrKey().Replace(text, name => FlagOf(name.Value) ?? name.Value);

    private string? FlagOf(string name) => flags.FirstOrDefault(flag => flag.Key == name || Field.Split(flag.Key).Name == name).Value;

    // A key cannot be taken for a plain word, since it has a dot or a capital inside. What is in quotes is the user's own.
    [GeneratedRegex(@"(?<!\w)'[^']*'|\b[a-z]+[.A-Z][A-Za-z]+\b")]
    private static partial Regex QuotedOrKey();
}
