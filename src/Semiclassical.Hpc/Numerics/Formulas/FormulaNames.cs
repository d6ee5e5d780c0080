namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// The variables that a formula's text may use. Each goes by its name if that is an identifier, and in a market also by its
/// place, as x1 to xn. Text that could mean two things is refused.
/// </summary>
internal sealed class FormulaNames
{
    private readonly IReadOnlyList<string> names;
    private readonly Dictionary<string, int> byName = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> byPlace = new(StringComparer.Ordinal);

    /// <summary>The names that are not identifiers, by their first character.</summary>
    private readonly ILookup<char, int> irregular;

    private FormulaNames(IReadOnlyList<string> names, bool hasPlaces)
    {
        this.names = names;
        irregular = Enumerable.Range(0, names.Count).Where(i => !IsIdentifier(names[i])).ToLookup(i => names[i][0]);
        for (int i = 0; i < names.Count; i++)
        {
            byName[names[i]] = i;
            if (hasPlaces)
            {
                byPlace[Place(i)] = i;
            }
        }
    }

    /// <summary>What may stand in a formula, for a message.</summary>
    public string Choices => byPlace.Count == 0 ? $"the price is {names[0]}" : $"use an asset's name, or x1 to x{names.Count}";

    public string this[int variable] => names[variable];

    public static FormulaNames OfOnePrice() => new(["x"], hasPlaces: false);

    public static FormulaNames OfAssets(IReadOnlyList<string> assetNames) => new(assetNames, hasPlaces: true);

    public static string Place(int variable) => FormattableString.Invariant($"x{variable + 1}");

    public static bool StartsIdentifier(char character) => char.IsLetter(character) || character == '_';

    public static bool ContinuesIdentifier(char character) => char.IsLetterOrDigit(character) || character == '_';

    /// <summary>The variable that has an identifier as its name, and the one that has it as its place. Each is −1 if there is none.</summary>
    public (int Named, int Placed) Find(string identifier) =>
        (byName.GetValueOrDefault(identifier, -1), byPlace.GetValueOrDefault(identifier, -1));

    /// <summary>The variable whose name, such as EUR/USD or 7203, is no identifier and yet begins this text; −1 if there is none.</summary>
    public int FindIrregular(ReadOnlySpan<char> text)
    {
        int longest = -1;
        foreach (int variable in irregular[text[0]])
        {
            string name = names[variable];
            if (text.StartsWith(name) && !RunsOn(text, name.Length) && (longest < 0 || name.Length > names[longest].Length))
            {
                longest = variable;
            }
        }

        return longest;
    }

    private static bool IsIdentifier(string name) => StartsIdentifier(name[0]) && name.All(ContinuesIdentifier);

    // Whether a word or number goes on past a length, so that what stands before it is only its beginning.
    private static bool RunsOn(ReadOnlySpan<char> text, int length) =>
        length < text.Length && ContinuesIdentifier(text[length - 1]) && (ContinuesIdentifier(text[length]) || text[length] == '.');
}
