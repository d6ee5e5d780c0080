using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>Several lists of names. The command takes one each time that the flag is given.</summary>
internal sealed class NameListsForm() : ValueForm<IReadOnlyList<IReadOnlyList<string>>>("lists of names")
{
    public override bool Repeats => true;

    public override JsonNode FromWords(string flag, IReadOnlyList<string> words) =>
        new JsonArray([.. words.Select(list => Forms.Names.FromWords(flag, [list]))]);

    public override IReadOnlyList<IReadOnlyList<string>> Read(Field field, IReadOnlyList<IReadOnlyList<string>> current, IReadOnlySet<string>? assets) =>
        [.. field.Items().Select(list => Forms.Names.Read(list, [], assets))];
}
