using System.CommandLine;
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

    public string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(files);

    public PriceHistory Load(ParseResult parsed, CancellationToken cancellation) =>
        PriceHistory.Load(Paths(parsed), ReadDefinitions.Table.Change(null, parsed.Options()), cancellation);
}
