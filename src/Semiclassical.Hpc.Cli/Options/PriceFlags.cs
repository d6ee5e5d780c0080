using System.CommandLine;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>The price files, with the flags that say how to read them and what to do with them.</summary>
internal sealed class PriceFlags
{
    private readonly Argument<string[]> files = new("PRICES") { Description = "Price files, joined by date.", Arity = ArgumentArity.OneOrMore };

    public PriceFlags(Command command, IEnumerable<OptionTable> tables)
    {
        command.Add(files);
        foreach (OptionTable table in tables)
        {
            command.AddFlags(table);
        }
    }

    /// <summary>The price files, and every other that an option names. No output may replace one.</summary>
    public string[] Inputs(ParseResult parsed) =>
        [.. parsed.GetRequiredValue(files), .. TableFlags.Given(parsed).SelectMany(flag => Texts(flag.Value(parsed))).Where(File.Exists)];

    public PriceHistory Load(ParseResult parsed, CancellationToken cancellation) =>
        PriceHistory.Load(parsed.GetRequiredValue(files), ReadDefinitions.Table.Change(null, parsed.Options()), cancellation);

    private static IEnumerable<string> Texts(JsonNode? value) => value switch
    {
        JsonArray items => items.SelectMany(Texts),
        JsonObject entries => entries.SelectMany(entry => Texts(entry.Value)),
        JsonValue one when one.TryGetValue(out string? text) => [text],
        _ => [],
    };
}
