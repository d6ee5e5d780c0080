using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>How an option's value is written, in JSON and on the command line. <see cref="Forms"/> has those that there are.</summary>
internal abstract class ValueForm(string kind)
{
    /// <summary>The word that takes a value away.</summary>
    public const string None = "none";

    /// <summary>Its name in help and in the manual, by which Python too knows what to send.</summary>
    public string Kind => kind;

    /// <summary>Whether a flag may be given more than once.</summary>
    public virtual bool Repeats => false;

    /// <summary>The JSON for what follows a flag, a word for each time that it is given.</summary>
    /// <exception cref="InvalidProblemException">A word is malformed; the message names the flag.</exception>
    public abstract JsonNode FromWords(string flag, IReadOnlyList<string> words);

    protected static bool IsWord(Field field, string word) => field.Value.ValueKind == JsonValueKind.String && field.Value.ValueEquals(word);

    protected static string Fill(string phrase, string value) => string.Format(CultureInfo.InvariantCulture, phrase, value);

    protected static string Doubt(FieldName field, double share) => FormattableString.Invariant(
        $"{field} is {100 * share:#,0.##}%; if {share:G6}% was meant, write {share / 100:0.##########} or {share:G6}%");

    protected static JsonObject Present(params IEnumerable<(string Key, JsonNode? Value)> entries) =>
        new(entries.Where(entry => entry.Value is not null).Select(entry => KeyValuePair.Create(entry.Key, entry.Value)));
}

/// <summary>The form of a <typeparamref name="T"/>. Only reading is needed of an option that no problem file or report holds.</summary>
internal abstract class ValueForm<T>(string kind) : ValueForm(kind)
{
    /// <summary>The current value, with what the field names changed.</summary>
    /// <remarks>The assets are the names that it may use; null if they are checked later.</remarks>
    public abstract T Read(Field field, T current, IReadOnlySet<string>? assets);

    /// <summary>What reads back as this value, starting from the usual one; null if that is nothing.</summary>
    public virtual JsonNode? Write(T value, T usual, MarketModel model) => throw new NotSupportedException($"No problem file holds a {Kind}.");

    /// <summary>A default, as the command takes it; null if it needs no mention.</summary>
    public virtual string? Show(T value) => null;

    public virtual IEnumerable<(FieldName Field, string Asset)> NamedAssets(T value, FieldName field) => [];

    /// <summary>The value, without what it says of any assets but these.</summary>
    public virtual T Narrow(T value, IReadOnlySet<string> assets) => value;

    /// <summary>The phrase, filled in for each part of the value.</summary>
    public virtual IEnumerable<string> Describe(T value, string phrase) => Show(value) is { } text ? [Fill(phrase, text)] : [];

    /// <summary>A warning for each share of at least this size.</summary>
    public virtual IEnumerable<string> Doubts(T value, FieldName field, double size) => [];
}
