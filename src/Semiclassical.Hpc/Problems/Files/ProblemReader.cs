using System.Text;
using System.Text.Json;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Reads a problem file strictly: a key that would be ignored is an error.</summary>
internal static class ProblemReader
{
    public const int FormatVersion = 1;

    private static readonly KnownKeys Keys =
        new(ProblemDefinitions.Tables, "formatVersion", "model", "utility.type", "utility.a", "utility.b", "state.prices", "state.holdings");

    private static JsonDocumentOptions Options => new() { MaxDepth = Capacity.Nesting };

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
        return Read(parse: () => JsonDocument.Parse(json.TrimStart('\uFEFF'), Options), text: () => json);
    }

    public static Problem Read(ReadOnlyMemory<byte> utf8)
    {
        CheckSize(utf8.Length);
        ReadOnlySpan<byte> byteOrderMark = Encoding.UTF8.Preamble;
        ReadOnlyMemory<byte> json = utf8.Span.StartsWith(byteOrderMark) ? utf8[byteOrderMark.Length..] : utf8;
        return Read(parse: () => JsonDocument.Parse(json, Options), text: () => Encoding.UTF8.GetString(json.Span));
    }

    private static Problem Read(Func<JsonDocument> parse, Func<string> text)
    {
        try
        {
            using JsonDocument document = parse();
            return Read(new Field(document.RootElement, ""));
        }
        catch (Exception cause) when (cause is JsonException or InvalidOperationException)
        {
            // The line is quoted because it shows the key of a NaN or other stray word.
            string place = cause is JsonException { LineNumber: { } line } ? $" at line {line + 1} ({Excerpt(text(), (int)line)})" : "";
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

        MarketModel model = ModelReader.Read(Keys.Check(root)["model"]);
        HashSet<string> assets = [.. model.AssetNames];
        Field state = root["state"];
        var required = new ProblemDraft
        {
            Utility = ReadUtility(root["utility"]),
            Horizon = Unit.Years.Read(root["horizon"]),
            Prices = InAssetOrder(state["prices"], model, assets, whereAbsent: null),
            Wealth = state["wealth"].Number(),
            Holdings = state.Optional("holdings") is { } holdings ? InAssetOrder(holdings, model, assets, whereAbsent: 0) : [],
        };
        return ProblemDefinitions.Change(required, root, assets).Build(model);
    }

    // A list in the assets' order, or an object keyed by name.
    private static double[] InAssetOrder(Field values, MarketModel model, HashSet<string> assets, double? whereAbsent)
    {
        if (values.Value.ValueKind != JsonValueKind.Object)
        {
            return values.Numbers(model.Count);
        }

        Dictionary<string, double> named = values.ByName(assets).ToDictionary(entry => entry.Asset, entry => entry.Value.Number());
        return [.. model.AssetNames.Select(name => named.TryGetValue(name, out double own) ? own : whereAbsent ?? values[name].Number())];
    }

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
