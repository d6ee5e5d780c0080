using System.Globalization;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>A count, or a word such as "all" that stands for a special one.</summary>
internal sealed class CountOrWordForm(string word, int special) : ValueForm<int>(Forms.Count.Kind)
{
    public override JsonNode FromWords(string flag, IReadOnlyList<string> words) =>
        words[0] == word ? word
        : int.TryParse(words[0], CultureInfo.InvariantCulture, out int count) ? count
        : throw Require.Invalid($"{flag} must be a whole number or {word}, not '{words[0]}'{Unit.AdviceOn(words[0])}");

    public override int Read(Field field, int current, IReadOnlySet<string>? assets) =>
        IsWord(field, word) ? special
        : field.Integer() != special ? field.Integer()
        : throw Require.Invalid(field.Path, $"cannot be {special}; give a count, or {word}");

    public override string? Show(int value) => value == special ? word : Forms.Count.Show(value);
}
