using System.CommandLine;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>The price files, with the flags that say how to read them and which model to fit to them.</summary>
internal sealed class PriceFlags
{
    private readonly Argument<string[]> files = new("PRICES") { Description = "Price files, joined by date.", Arity = ArgumentArity.OneOrMore };
    private readonly FitFlags fitting;
    private readonly ReadFlags reading;

    public PriceFlags(Command command)
    {
        command.Add(files);
        fitting = new FitFlags(command);
        reading = new ReadFlags(command);
    }

    public static string[] Items(string? list) => list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(files);

    public PriceHistory Load(ParseResult parsed, CancellationToken cancellation)
    {
        ReadOptions options = reading.Read(parsed) with { Signals = fitting.Signals(parsed) };
        var history = PriceHistory.Load(Paths(parsed), options, cancellation);
        Report.Warn(parsed, history.Warnings);
        return history;
    }

    /// <summary>An asset that the user named is never left out.</summary>
    public FitOptions Fit(ParseResult parsed) => fitting.Read(parsed) with { MayLeaveOut = !reading.NamesAssets(parsed) };
}
