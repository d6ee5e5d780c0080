using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Limits on groups. A change adds its groups, each in place of any that has its name.</summary>
internal sealed class GroupsForm() : ValueForm<IReadOnlyList<GroupLimit>>("groups")
{
    public const string Pattern = "NAME:LOADINGS:MIN:MAX, such as energy:gas,oil:-20%:20% or beta:A=1.1,B=0.8::0.1";

    private static ByAssetForm Loadings => Forms.NumberByAsset;

    public override bool Repeats => true;

    public override JsonNode FromWords(string flag, IReadOnlyList<string> words) =>
        words is [None] ? None : new JsonArray([.. words.Select(word => FromWord(flag, word))]);

    public override IReadOnlyList<GroupLimit> Read(Field field, IReadOnlyList<GroupLimit> current, IReadOnlySet<string>? assets)
    {
        if (IsWord(field, None))
        {
            return [];
        }

        GroupLimit[] given = [.. field.Items().Select(group => ReadGroup(group, assets))];
        return [.. current.Where(old => !given.Any(group => group.Name == old.Name)), .. given];
    }

    public override JsonNode? Write(IReadOnlyList<GroupLimit> value, IReadOnlyList<GroupLimit> usual, MarketModel model)
    {
        JsonObject WriteGroup(GroupLimit group) =>
            Present(("name", group.Name), ("loadings", Loadings.WriteWhole(group.Loadings, model)), ("min", group.Min), ("max", group.Max));
        return value.Count == 0 ? null : new JsonArray([.. value.Select(WriteGroup)]);
    }

    public override IEnumerable<(FieldName Field, string Asset)> NamedAssets(IReadOnlyList<GroupLimit> value, FieldName field) =>
        value.SelectMany(group => Loadings.NamedAssets(group.Loadings, group.Field));

    /// <summary>A group with none of the assets lapses.</summary>
    public override IReadOnlyList<GroupLimit> Narrow(IReadOnlyList<GroupLimit> value, IReadOnlySet<string> assets) =>
    [
        .. value
            .Where(group => assets.Any(asset => group.Loadings[asset] != 0))
            .Select(group => new GroupLimit(group.Name, Loadings.Narrow(group.Loadings, assets).ToValues(), group.Min, group.Max)),
    ];

    public override IEnumerable<string> Describe(IReadOnlyList<GroupLimit> value, string phrase) =>
        from limit in value
        from bound in Bounds(limit)
        select Fill(phrase, $"{limit.Name} {bound.Words} {Unit.Share.Show(bound.Value)}");

    // Loadings such as durations are large, and so then are their bounds.
    public override IEnumerable<string> Doubts(IReadOnlyList<GroupLimit> value, FieldName field, double size) =>
        from limit in value
        let largestLoading = limit.Loadings.Named.Values.Append(limit.Loadings.Others).Max(Math.Abs)
        from bound in Bounds(limit)
        where Math.Abs(bound.Value) >= size * Math.Max(1, largestLoading)
        select Doubt(limit.Field.Then(bound.Key), bound.Value);

    private static IEnumerable<(string Key, string Words, double Value)> Bounds(GroupLimit group)
    {
        if (group.Min is { } least)
        {
            yield return ("min", "from", least);
        }

        if (group.Max is { } most)
        {
            yield return ("max", "up to", most);
        }
    }

    private static GroupLimit ReadGroup(Field group, IReadOnlySet<string>? assets)
    {
        double? Bound(string key) => group.Optional(key) is { } bound ? Unit.Share.Read(bound) : null;
        group.Only("name", "loadings", "min", "max");
        return new(group["name"].Text(), Loadings.Read(group["loadings"], ByAsset.None, assets).ToValues(), Bound("min"), Bound("max"));
    }

    // Assets' names may hold colons, as NYSE:IBM does, so the other parts are taken from the two ends.
    private static JsonObject FromWord(string flag, string word)
    {
        InvalidProblemException Malformed() => Require.Invalid($"{flag} must be {Pattern}, not '{word}'");
        double? Bound(string part) => part.Length == 0 ? null : Unit.Share.TryParse(part, out double bound) ? bound : throw Malformed();

        if (word.Split(':') is not [var name, .. { Length: > 0 } loadings, var min, var max])
        {
            throw Malformed();
        }

        IEnumerable<string> items = string.Join(':', loadings).Split(',', StringSplitOptions.TrimEntries).Select(WithLoading);
        return Present(("name", name), ("loadings", Loadings.FromWords(flag, [.. items])), ("min", Bound(min)), ("max", Bound(max)));
    }

    // An asset that is only named has a loading of 1.
    private static string WithLoading(string item) =>
        item.LastIndexOf('=') is > 0 and var sign && Unit.Plain.TryParse(item[(sign + 1)..], out _) ? item : $"{item}=1";
}
