using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Problems;

/// <summary>A list of names, which the command separates by commas. A change replaces the whole list.</summary>
internal sealed class NamesForm() : ValueForm<IReadOnlyList<string>>("names")
{
    public override bool Repeats => true;

    public static string[] Split(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public override JsonNode FromWords(string flag, IReadOnlyList<string> words) => List(words.SelectMany(Split));

    public override IReadOnlyList<string> Read(Field field, IReadOnlyList<string> current, IReadOnlySet<string>? assets) =>
        [.. field.Items().Select(name => name.Text())];

    public override JsonNode? Write(IReadOnlyList<string> value, IReadOnlyList<string> usual, MarketModel model) =>
        value.Count == 0 ? null : List(value);

    private static JsonArray List(IEnumerable<string> names) => new([.. names.Select(name => (JsonNode)name)]);
}
