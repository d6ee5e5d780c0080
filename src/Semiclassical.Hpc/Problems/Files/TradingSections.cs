using System.Text.Json;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Problems;

/// <summary>Reads and writes the limits and the costs of a problem file.</summary>
internal static class TradingSections
{
    public static Limits ReadLimits(Field limits, IReadOnlyList<string> assets)
    {
        limits.Only("grossLeverage", "minWeight", "maxWeight", "volatility", "minNet", "maxNet", "groups");
        (double? lowest, Dictionary<string, double> lowestByName) = ReadByAsset(limits.Optional("minWeight"), assets);
        (double? highest, Dictionary<string, double> highestByName) = ReadByAsset(limits.Optional("maxWeight"), assets);
        return new()
        {
            GrossLeverage = limits.Optional("grossLeverage")?.Number(),
            MinWeight = lowest,
            MinWeights = lowestByName,
            MaxWeight = highest,
            MaxWeights = highestByName,
            Volatility = limits.Optional("volatility")?.Number(),
            MinNet = limits.Optional("minNet")?.Number(),
            MaxNet = limits.Optional("maxNet")?.Number(),
            Groups = [.. (limits.Optional("groups")?.Items() ?? []).Select(group => ReadGroup(group, assets))],
        };
    }

    public static Costs ReadCosts(Field costs, IReadOnlyList<string> assets)
    {
        costs.Only("proportional", "perUnit", "borrow", "lot", "interval");
        return new()
        {
            Proportional = ReadValues(costs.Optional("proportional"), assets),
            PerUnit = ReadValues(costs.Optional("perUnit"), assets),
            Borrow = ReadValues(costs.Optional("borrow"), assets),
            Lot = ReadValues(costs.Optional("lot"), assets),
            Interval = costs.Optional("interval")?.Number() ?? 0,
        };
    }

    /// <summary>One number, or an object keyed by name that leaves the other assets at zero.</summary>
    private static AssetValues ReadValues(Field? field, IReadOnlyList<string> assets)
    {
        (double? all, Dictionary<string, double> named) = ReadByAsset(field, assets);
        return new(named, all ?? 0);
    }

    public static JsonObject Write(Limits limits, MarketModel model) => Present(
        ("grossLeverage", limits.GrossLeverage),
        ("minWeight", WriteByAsset(limits.MinWeight, limits.MinWeights, model)),
        ("maxWeight", WriteByAsset(limits.MaxWeight, limits.MaxWeights, model)),
        ("volatility", limits.Volatility),
        ("minNet", limits.MinNet),
        ("maxNet", limits.MaxNet),
        ("groups", limits.Groups.Count == 0 ? null : new JsonArray([.. limits.Groups.Select(group => WriteGroup(group, model))])));

    public static JsonObject Write(Costs costs, MarketModel model) => Present(
        ("proportional", WriteValues(costs.Proportional, model)),
        ("perUnit", WriteValues(costs.PerUnit, model)),
        ("borrow", WriteValues(costs.Borrow, model)),
        ("lot", WriteValues(costs.Lot, model)),
        ("interval", costs.Interval == 0 ? null : costs.Interval));

    private static GroupLimit ReadGroup(Field group, IReadOnlyList<string> assets)
    {
        group.Only("name", "loadings", "min", "max");
        return new(group["name"].Text(), ReadValues(group["loadings"], assets), group.Optional("min")?.Number(), group.Optional("max")?.Number());
    }

    private static JsonObject WriteGroup(GroupLimit group, MarketModel model) =>
        Present(("name", group.Name), ("loadings", WriteValues(group.Loadings, model) ?? 0), ("min", group.Min), ("max", group.Max));

    public static (double? All, Dictionary<string, double> Named) ReadByAsset(Field? field, IReadOnlyList<string> assets)
    {
        if (field is not { Value.ValueKind: JsonValueKind.Object } named)
        {
            return (field?.Number(), []);
        }

        IEnumerable<string> names = named.Only(assets).Value.EnumerateObject().Select(entry => entry.Name);
        return (null, names.ToDictionary(name => name, name => named[name].Number()));
    }

    private static JsonNode? WriteValues(AssetValues values, MarketModel model) =>
        WriteByAsset(values.Others == 0 ? null : values.Others, values.Named, model);

    // A file has no form for "these, and that for the rest", so the rest are then written out.
    private static JsonNode? WriteByAsset(double? others, IReadOnlyDictionary<string, double> named, MarketModel model)
    {
        JsonNode? Entry(string name, int i) => named.TryGetValue(name, out double own) ? own : model.IsTraded(i) ? others : null;
        return named.Count == 0 ? others : Present([.. model.AssetNames.Select((name, i) => (name, Entry(name, i)))]);
    }

    private static JsonObject Present(params (string Key, JsonNode? Value)[] entries) =>
        new(entries.Where(entry => entry.Value is not null).Select(entry => KeyValuePair.Create(entry.Key, entry.Value)));
}
