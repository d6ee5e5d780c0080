using System.CommandLine;

namespace Semiclassical.Hpc.Cli;

/// <summary>The flags that limit what may be held.</summary>
internal sealed class LimitFlags
{
    private const string GroupForm = "NAME:LOADINGS:MIN:MAX, such as energy:gas,oil:-0.2:0.2 or beta:A=1.1,B=0.8::0.1";

    private readonly Option<double?> gross = new("--gross-leverage") { Description = "The most that the absolute weights may sum to." };
    private readonly Option<ByAsset> minWeight = ByAsset.Option("--min-weight", "The lowest weight of an asset; 0 forbids short sales.");
    private readonly Option<ByAsset> maxWeight = ByAsset.Option("--max-weight", "The highest weight of an asset.");

    private readonly Option<double?> volatility = new("--max-volatility", "--volatility")
    {
        Description = "The most that the yearly volatility of wealth may be: 0.2 is 20%.",
    };

    private readonly Option<double?> minNet = new("--min-net") { Description = "The least that the weights may sum to." };

    private readonly Option<double?> maxNet = new("--max-net")
    {
        Description = "The most that the weights may sum to. With --min-net the same, 0 is dollar-neutral.",
    };

    private readonly Option<string[]> groups = new("--group-limit")
    {
        Description = $"Bounds on a sum of weights, as {GroupForm}. It may be repeated.",
    };

    public LimitFlags(Command command) => Array.ForEach(All, command.Add);

    private Option[] All => [gross, minWeight, maxWeight, volatility, minNet, maxNet, groups];

    /// <summary>Null if no limit is given.</summary>
    public Limits? Read(ParseResult parsed)
    {
        if (All.All(flag => parsed.GetResult(flag) is null))
        {
            return null;
        }

        ByAsset lowest = parsed.GetValue(minWeight) ?? ByAsset.None;
        ByAsset highest = parsed.GetValue(maxWeight) ?? ByAsset.None;
        return new Limits
        {
            GrossLeverage = parsed.GetValue(gross),
            MinWeight = lowest.Common,
            MinWeights = lowest.Named,
            MaxWeight = highest.Common,
            MaxWeights = highest.Named,
            Volatility = parsed.GetValue(volatility),
            MinNet = parsed.GetValue(minNet),
            MaxNet = parsed.GetValue(maxNet),
            Groups = [.. (parsed.GetValue(groups) ?? []).Select(ReadGroup)],
        };
    }

    // Assets' names may hold colons, as NYSE:IBM does, so the other parts are taken from the two ends.
    private static GroupLimit ReadGroup(string text)
    {
        InvalidProblemException Malformed() => new($"--group-limit must be {GroupForm}, not '{text}'");
        double? Bound(string part) => part.Length == 0 ? null : Numbers.TryParse(part, out double bound) ? bound : throw Malformed();

        if (text.Split(':') is not [var name, .. { Length: > 0 } loadings, var min, var max])
        {
            throw Malformed();
        }

        IEnumerable<string> items = string.Join(':', loadings).Split(',', StringSplitOptions.TrimEntries).Select(WithLoading);
        return new(name, ByAsset.Parse("--group-limit", string.Join(',', items)).ToValues(), Bound(min), Bound(max));
    }

    // An asset that is only named has a loading of 1.
    private static string WithLoading(string item) =>
        item.LastIndexOf('=') is > 0 and var sign && Numbers.TryParse(item[(sign + 1)..], out _) ? item : $"{item}=1";
}
