using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Problems;

/// <summary>A value that is one word on the command line.</summary>
/// <remarks>Given the flag and the word, <paramref name="fromWord"/> makes the JSON. By default that is the word as text.</remarks>
internal sealed class WordForm<T>(
    string kind, Func<Field, T> read, Func<T, JsonNode?>? write = null, Func<string, string, JsonNode>? fromWord = null) : ValueForm<T>(kind)
{
    public override JsonNode FromWords(string flag, IReadOnlyList<string> words)
    {
        JsonNode value = fromWord is null ? words[0] : fromWord(flag, words[0]);

        // Reading it now lets a complaint name the flag.
        read(Field.Of(value, flag));
        return value;
    }

    public override T Read(Field field, T current, IReadOnlySet<string>? assets) => read(field);

    public override JsonNode? Write(T value, T usual, MarketModel model) => write is null ? base.Write(value, usual, model) : write(value);

    public override string? Show(T value) => value is false or "" ? null : write?.Invoke(value)?.ToString();
}
