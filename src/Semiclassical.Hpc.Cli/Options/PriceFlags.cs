using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>The price files, with the flags that say how to read them, which model to fit to them, and for whom.</summary>
internal sealed class PriceFlags
{
    private readonly Argument<string[]> files = new("PRICES") { Description = "Price files, joined by date.", Arity = ArgumentArity.OneOrMore };
    private readonly FitFlags fitting;
    private readonly ReadFlags reading;
    private readonly InvestorFlags investor;

    public PriceFlags(Command command)
    {
        command.Add(files);
        fitting = new FitFlags(command);
        reading = new ReadFlags(command);
        investor = new InvestorFlags(command);
    }

    public static string[] Items(string? list) => list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(files);

    public PriceHistory Load(ParseResult parsed, CancellationToken cancellation) =>
        PriceHistory.Load(Paths(parsed), reading.Read(parsed), cancellation);

    public FitOptions Fit(ParseResult parsed) => investor.AddTo(fitting.Read(parsed), parsed);
}
