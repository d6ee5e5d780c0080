using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>The forms that options' values take.</summary>
internal static class Forms
{
    public static ValueForm<double> Number { get; } = new NumberForm(Unit.Plain);

    public static ValueForm<double> Share { get; } = new NumberForm(Unit.Share);

    public static ValueForm<double> Years { get; } = new NumberForm(Unit.Years);

    public static ValueForm<int> Count { get; } =
        new WordForm<int>("count", field => field.Integer(), count => count, (flag, word) => WholeNumber(flag, word, int.MaxValue));

    public static ValueForm<long> Seed { get; } =
        new WordForm<long>("count", ReadSeed, seed => seed, (flag, word) => WholeNumber(flag, word, long.MaxValue));

    /// <summary>A flag that needs no value.</summary>
    public static ValueForm<bool> Switch { get; } = new WordForm<bool>("switch", field => field.Boolean(), isOn => isOn, (_, word) => bool.Parse(word));

    public static ValueForm<string?> Text { get; } = new WordForm<string?>("text", field => field.Text(), text => text);

    public static ValueForm<IReadOnlyList<string>> Names { get; } = new NamesForm();

    public static ByAssetForm NumberByAsset { get; } = new(Unit.Plain);

    public static ByAssetForm ShareByAsset { get; } = new(Unit.Share);

    public static ValueForm<T> Choice<T>()
        where T : struct, Enum => new WordForm<T>("choice", field => field.Choice<T>(), choice => Spelling.Of(choice));

    /// <summary>The same form, with a word that stands for null.</summary>
    public static ValueForm<T?> Or<T>(this ValueForm<T> form, string word)
        where T : struct => new OptionalForm<T>(form, word);

    public static ValueForm<T?> OrNone<T>(this ValueForm<T> form)
        where T : struct => form.Or(ValueForm.None);

    public static ValueForm<T?> OrAuto<T>(this ValueForm<T> form)
        where T : struct => form.Or("auto");

    private static JsonNode WholeNumber(string flag, string word, long most) =>
        long.TryParse(word, NumberStyles.Integer, CultureInfo.InvariantCulture, out long number) && number <= most && number >= ~most
            ? number
            : throw Require.Invalid($"{flag} must be a whole number, at most {most}, not '{word}'{Unit.AdviceOn(word)}");

    // A double would lose the last digits of a large one.
    private static long ReadSeed(Field field) =>
        field.Value.ValueKind == JsonValueKind.Number && field.Value.TryGetInt64(out long seed) ? seed : field.Integer();
}
