using System.Text.Json;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>
/// One number for every asset, numbers for some by name, or the first and then the exceptions. The command writes them as 0.3,
/// gas=0.2,oil=0.1 and 0.3,gas=0.2; JSON as a number, an object, and a list of the two. Assets that are not named keep what they had.
/// </summary>
internal sealed class ByAssetForm(Unit unit) : ValueForm<ByAsset>($"{unit.Name} by asset")
{
    private const int MostDescribed = 5;

    public override bool Repeats => true;

    public override JsonNode FromWords(string flag, IReadOnlyList<string> words)
    {
        if (words is [None])
        {
            return None;
        }

        double? common = null;
        var named = new JsonObject();
        foreach (string list in words)
        {
            foreach ((int place, string item) in list.Split(',', StringSplitOptions.TrimEntries).Index())
            {
                // A name may hold the sign itself, as ES=F does. A bare number must lead, or gas=0,2 would be read as two items.
                int sign = item.LastIndexOf('=');
                bool isWellPlaced = sign > 0 || (sign < 0 && place == 0);
                if (!isWellPlaced || !unit.TryParse(item[(sign + 1)..], out double value))
                {
                    throw Require.Invalid($"{flag} must be like 0.3, A=0.2,B=0.1 or 0.3,A=0.2, with decimal points, not '{list}'");
                }

                if (sign < 0)
                {
                    common = common is null ? value : throw Require.Invalid($"{flag} gives two numbers for all assets");
                }
                else if (item[..sign].TrimEnd() is var asset && !named.TryAdd(asset, value))
                {
                    throw Require.Invalid($"{flag} names '{asset}' twice");
                }
            }
        }

        return common is null ? named : new JsonArray(common, named);
    }

    public override ByAsset Read(Field field, ByAsset current, IReadOnlySet<string>? assets)
    {
        if (IsWord(field, None))
        {
            return ByAsset.None;
        }

        if (field.Value.ValueKind == JsonValueKind.Array && field.Items() is [var common, { Value.ValueKind: JsonValueKind.Object } exceptions])
        {
            return Read(exceptions.Called(field.Path), Read(common, current, assets), assets);
        }

        if (field.Value.ValueKind != JsonValueKind.Object)
        {
            return ByAsset.None with { Others = unit.Read(field) };
        }

        var named = new Dictionary<string, double>(current.Named);
        foreach ((string asset, Field value) in field.ByName(assets))
        {
            named[asset] = unit.Read(value);
        }

        return current with { Named = named };
    }

    // Where some assets are named, the rest are written out, in the form that every release reads.
    public override JsonNode? Write(ByAsset value, ByAsset usual, MarketModel model)
    {
        double? others = value.Others == usual.Others ? null : value.Others;
        JsonNode? Entry(string name, int asset) => value.Named.TryGetValue(name, out double own) ? own : model.IsTraded(asset) ? others : null;
        return value.Named.Count == 0 ? others : Present(model.AssetNames.Select((name, asset) => (name, Entry(name, asset))));
    }

    /// <summary>Writes values that are 0 where nothing is said, even if they all are.</summary>
    public JsonNode WriteWhole(AssetValues values, MarketModel model) => Write(values, (AssetValues)0, model) ?? 0;

    public override string? Show(ByAsset value) => value.Others is { } others and not 0 ? Unit.Plain.Show(others) : null;

    public override IEnumerable<(FieldName Field, string Asset)> NamedAssets(ByAsset value, FieldName field) =>
        value.Named.Keys.Select(asset => (field, asset));

    public override ByAsset Narrow(ByAsset value, IReadOnlySet<string> assets) =>
        value with { Named = value.Named.Where(own => assets.Contains(own.Key)).ToDictionary() };

    public override IEnumerable<string> Describe(ByAsset value, string phrase)
    {
        if (value.Others is { } others)
        {
            yield return Fill(phrase, unit.Show(others));
        }

        foreach ((string asset, double own) in InOrder(value.Named).Take(MostDescribed))
        {
            yield return $"{Fill(phrase, unit.Show(own))} for {asset}";
        }

        if (value.Named.Count > MostDescribed)
        {
            yield return $"the like for {value.Named.Count - MostDescribed} more";
        }
    }

    public override IEnumerable<string> Doubts(ByAsset value, FieldName field, double size) =>
    [
        .. value.Others is { } others && Math.Abs(others) >= size ? [Doubt(field, others)] : Array.Empty<string>(),
        .. InOrder(value.Named.Where(own => Math.Abs(own.Value) >= size)).Take(1).Select(own => Doubt(field.Of(own.Key), own.Value)),
    ];

    private static IEnumerable<KeyValuePair<string, double>> InOrder(IEnumerable<KeyValuePair<string, double>> named) =>
        named.OrderBy(own => own.Key, StringComparer.Ordinal);
}
