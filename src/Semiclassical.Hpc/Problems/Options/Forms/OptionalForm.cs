using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>A value of another form, or a word such as "none" or "auto" for null.</summary>
internal sealed class OptionalForm<T>(ValueForm<T> form, string word) : ValueForm<T?>(form.Kind)
    where T : struct
{
    public override JsonNode FromWords(string flag, IReadOnlyList<string> words) => words[0] == word ? word : form.FromWords(flag, words);

    public override T? Read(Field field, T? current, IReadOnlySet<string>? assets) =>
        IsWord(field, word) ? null : form.Read(field, current.GetValueOrDefault(), assets);

    public override JsonNode? Write(T? value, T? usual, MarketModel model) =>
        value is { } given ? form.Write(given, usual.GetValueOrDefault(), model) : null;

    public override string? Show(T? value) => value is { } given ? form.Show(given) : word == None ? null : word;

    public override IEnumerable<string> Describe(T? value, string phrase) => value is { } given ? form.Describe(given, phrase) : [];

    public override IEnumerable<string> Doubts(T? value, FieldName field, double size) => value is { } given ? form.Doubts(given, field, size) : [];
}
