using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>A process for some assets, by name.</summary>
internal sealed class ProcessesForm() : ValueForm<IReadOnlyDictionary<string, ProcessKind>>("processes")
{
    public override bool Repeats => true;

    public override JsonNode FromWords(string flag, IReadOnlyList<string> words)
    {
        var chosen = new JsonObject();
        foreach (string pair in words.SelectMany(NamesForm.Split))
        {
            int sign = pair.LastIndexOf('=');
            if (sign < 0 || !chosen.TryAdd(pair[..sign], Forms.Choice<ProcessKind>().FromWords(flag, [pair[(sign + 1)..]])))
            {
                throw Require.Invalid($"{flag} must name each asset once, as A=cir, not '{pair}'");
            }
        }

        return chosen;
    }

    public override IReadOnlyDictionary<string, ProcessKind> Read(
        Field field, IReadOnlyDictionary<string, ProcessKind> current, IReadOnlySet<string>? assets) =>
        field.ByName(assets).ToDictionary(entry => entry.Asset, entry => entry.Value.Choice<ProcessKind>());
}
