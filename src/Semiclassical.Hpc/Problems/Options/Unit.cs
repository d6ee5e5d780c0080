using System.Globalization;
using System.Text.Json;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>What a number measures, and the suffixes that it may be written with.</summary>
/// <remarks>Each suffix comes with the count of it that makes 1.</remarks>
internal sealed class Unit(string name, string expected, params (string Text, double InOne)[] suffixes)
{
    private const double DaysInYear = 252;

    public static Unit Plain { get; } = new("number", "a number");

    public static Unit Share { get; } = new("share", "a share such as 0.2, 20% or 5bp", ("%", 100), ("bp", 1e4), ("bps", 1e4));

    public static Unit Years { get; } = new("time", "a time in years or days, such as 0.5 or 3d", ("d", DaysInYear), ("y", 1));

    public string Name => name;

    public IReadOnlyList<(string Text, double InOne)> Suffixes => suffixes;

    /// <summary>A comma is never a thousands mark, or 2,5 would be 25.</summary>
    public static string AdviceOn(string text) => text.Contains(',') ? "; write decimals with a point, and thousands with no mark" : "";

    public bool TryParse(string text, out double value)
    {
        text = text.Trim();
        (string suffix, double inOne) = suffixes.FirstOrDefault(suffix => text.EndsWith(suffix.Text, StringComparison.Ordinal), ("", 1));
        bool isNumber = double.TryParse(text.AsSpan(..^suffix.Length), NumberStyles.Float, CultureInfo.InvariantCulture, out double count);
        value = count / inOne;
        return isNumber && double.IsFinite(value);
    }

    public double Parse(string text, string field) =>
        TryParse(text, out double value) ? value : throw Require.Invalid(field, $"must be {expected}, not '{text}'{AdviceOn(text)}");

    /// <summary>A JSON number, or text if there are suffixes to write.</summary>
    public double Read(Field field) =>
        field.Value.ValueKind == JsonValueKind.String && suffixes.Length > 0 ? Parse(field.Text(), field.Path) : field.Number();

    public string Show(double value) =>
        this == Share ? FormattableString.Invariant($"{100 * value:0.####}%") : value.ToString(CultureInfo.InvariantCulture);
}
