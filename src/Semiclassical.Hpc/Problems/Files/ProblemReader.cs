using System.Text.Json;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Reads a problem file strictly: a key that would be ignored is an error.</summary>
internal static class ProblemReader
{
    public const int FormatVersion = 1;

    public static void CheckSize(long length)
    {
        if (length > Capacity.FileBytes)
        {
            throw Require.Invalid($"the problem file is larger than {Capacity.FileBytes >> 20} MiB");
        }
    }

    public static Problem Read(string json)
    {
        CheckSize(json.Length);
        try
        {
            using var document = JsonDocument.Parse(json.TrimStart('\uFEFF'), new JsonDocumentOptions { MaxDepth = Capacity.Nesting });
            return Read(new Field(document.RootElement, ""));
        }
        catch (Exception cause) when (cause is JsonException or InvalidOperationException)
        {
            // The line is quoted because it shows the key of a NaN or other stray word.
            string place = cause is JsonException { LineNumber: { } line } ? $" at line {line + 1} ({Excerpt(json, (int)line)})" : "";
            throw new InvalidProblemException($"the problem is not valid JSON{place}: {cause.Message.Split(" LineNumber")[0]}", cause);
        }
    }

    private static string Excerpt(string json, int line) => string.Concat(json.Split('\n', line + 2).ElementAtOrDefault(line)?.Trim().Take(160) ?? "");

    private static Problem Read(Field root)
    {
        if (root.Optional("formatVersion")?.Integer() is { } version && version != FormatVersion)
        {
            throw Require.Invalid($"formatVersion is {version}, but this version reads {FormatVersion}");
        }

        root.Only("formatVersion", "model", "utility", "horizon", "rate", "state", "limits", "solver");
        MarketModel model = ModelReader.Read(root["model"]);
        Field state = root["state"].Only("time", "prices", "wealth"), prices = state["prices"];
        double[] values = prices.Value.ValueKind == JsonValueKind.Object ? ByName(prices.Only(model.AssetNames), model) : prices.Numbers(model.Count);
        return new Problem(
            model,
            ReadUtility(root["utility"]),
            root["horizon"].Number(),
            new MarketState(state.Optional("time")?.Number() ?? 0, values, state["wealth"].Number()),
            root.Optional("rate")?.Number() ?? 0,
            root.Optional("solver") is { } solver ? OptionsSection.Read(solver) : null)
        {
            Limits = root.Optional("limits") is { } limits ? ReadLimits(limits.Only("grossLeverage", "minWeight", "maxWeight"), model) : null,
        };
    }

    private static Limits ReadLimits(Field limits, MarketModel model)
    {
        (double? All, Dictionary<string, double> Named) Bound(string key) => limits.Optional(key) is { Value.ValueKind: JsonValueKind.Object } named
            ? (null, named.Only(model.AssetNames).Value.EnumerateObject().ToDictionary(entry => entry.Name, entry => named[entry.Name].Number()))
            : (limits.Optional(key)?.Number(), []);

        var (least, most) = (Bound("minWeight"), Bound("maxWeight"));
        return new() { GrossLeverage = limits.Optional("grossLeverage")?.Number(), MinWeight = least.All, MinWeights = least.Named, MaxWeight = most.All, MaxWeights = most.Named };
    }

    private static double[] ByName(Field values, MarketModel model) => [.. model.AssetNames.Select(name => values[name].Number())];

    private static Utility ReadUtility(Field utility) => utility.Only("type", "gamma", "a", "b")["type"].Choice<UtilityKind>() switch
    {
        UtilityKind.Crra => Utility.Crra(utility.Only("type", "gamma")["gamma"].Number()),
        UtilityKind.Cara => Utility.Cara(utility.Only("type", "gamma")["gamma"].Number()),
        UtilityKind.Hara => Utility.Hara(utility["a"].Number(), utility["b"].Number(), utility["gamma"].Number()),
        _ => ReadLog(utility),
    };

    private static Utility ReadLog(Field utility)
    {
        utility.Only("type");
        return Utility.Log;
    }
}
