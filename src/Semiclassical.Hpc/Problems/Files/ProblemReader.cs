using System.Text;
using System.Text.Json;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Reads a problem file strictly: a key that would be ignored is an error.</summary>
internal static class ProblemReader
{
    public const int FormatVersion = 1;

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

        root.Only("formatVersion", "model", "utility", "horizon", "rollingHorizon", "rate", "state", "limits", "costs", "solver");
        MarketModel model = ModelReader.Read(root["model"]);
        return new Problem(
            model,
            ReadUtility(root["utility"]),
            root["horizon"].Number(),
            root.Optional("rollingHorizon")?.Boolean() ?? false,
            ReadState(root["state"], model),
            root.Optional("rate")?.Number() ?? 0,
            root.Optional("solver") is { } solver ? OptionsSection.Read(solver) : null)
        {
            Limits = root.Optional("limits") is { } limits ? TradingSections.ReadLimits(limits, model.AssetNames) : null,
            Costs = root.Optional("costs") is { } costs ? TradingSections.ReadCosts(costs, model.AssetNames) : null,
        };
    }

    private static MarketState ReadState(Field state, MarketModel model)
    {
        state.Only("time", "prices", "wealth", "holdings");
        double[] prices = InAssetOrder(state["prices"], model, whereAbsent: null);
        return new(state.Optional("time")?.Number() ?? 0, prices, state["wealth"].Number())
        {
            Holdings = state.Optional("holdings") is { } holdings ? InAssetOrder(holdings, model, whereAbsent: 0) : [],
        };
    }

    // A list in the assets' order, or an object keyed by name.
    private static double[] InAssetOrder(Field values, MarketModel model, double? whereAbsent)
    {
        if (values.Value.ValueKind != JsonValueKind.Object)
        {
            return values.Numbers(model.Count);
        }

        values.Only(model.AssetNames);
        return [.. model.AssetNames.Select(name => values.Optional(name)?.Number() ?? whereAbsent ?? values[name].Number())];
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
