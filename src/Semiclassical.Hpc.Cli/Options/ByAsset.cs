using System.CommandLine;
using System.CommandLine.Parsing;

namespace Semiclassical.Hpc.Cli;

/// <summary>The value of a flag that takes one number, numbers for named assets, or both: 0.3, gas=0.2,oil=0.1 or 0.3,gas=0.2.</summary>
/// <param name="Common">The number for every asset that is not named.</param>
internal sealed record ByAsset(double? Common, IReadOnlyDictionary<string, double> Named)
{
    /// <summary>What a flag that was not given reads as.</summary>
    public static ByAsset None { get; } = new(null, new Dictionary<string, double>());

    /// <summary>With the usual number for the assets that have none.</summary>
    public AssetValues ToValues(double usual = 0) => new(Named, Common ?? usual);

    /// <summary>An option of this kind. It may be repeated, and its value is null where it is absent.</summary>
    public static Option<ByAsset> Option(string name, string description) => new(name)
    {
        Description = $"{description} One number, A=x,B=y, or a number and then the exceptions.",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result => Read(result, name),
    };

    /// <summary>Reads one or more comma-separated lists.</summary>
    /// <exception cref="InvalidProblemException">An item is malformed or repeated; the message names the flag.</exception>
    public static ByAsset Parse(string flag, params IEnumerable<string> lists)
    {
        double? common = null;
        var named = new Dictionary<string, double>();
        foreach (string list in lists)
        {
            foreach ((int place, string item) in list.Split(',', StringSplitOptions.TrimEntries).Index())
            {
                // A name may hold the sign itself, as ES=F does. A bare number must lead, or gas=0,2 would be read as two items.
                int sign = item.LastIndexOf('=');
                bool wellPlaced = sign > 0 || (sign < 0 && place == 0);
                if (!wellPlaced || !Numbers.TryParse(item[(sign + 1)..], out double value))
                {
                    throw new InvalidProblemException($"{flag} must be like 0.3, A=0.2,B=0.1 or 0.3,A=0.2, with decimal points, not '{list}'");
                }

                if (sign < 0)
                {
                    common = common is null ? value : throw new InvalidProblemException($"{flag} gives two numbers for all assets");
                }
                else if (item[..sign].TrimEnd() is var asset && !named.TryAdd(asset, value))
                {
                    throw new InvalidProblemException($"{flag} names '{asset}' twice");
                }
            }
        }

        return new(common, named);
    }

    private static ByAsset? Read(ArgumentResult result, string flag)
    {
        try
        {
            return Parse(flag, result.Tokens.Select(token => token.Value));
        }
        catch (InvalidProblemException fault)
        {
            result.AddError(fault.Message);
            return null;
        }
    }
}
