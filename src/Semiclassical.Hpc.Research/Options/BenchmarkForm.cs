using System.Text.Json;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>A fit's benchmark: shares by asset, a file of them, or the word "equal".</summary>
internal sealed class BenchmarkForm() : ValueForm<(AssetValues? Weights, bool IsEqual)>(Forms.ShareByAsset.Kind)
{
    private const string Equal = "equal";

    public override bool Repeats => true;

    public override JsonNode FromWords(string flag, IReadOnlyList<string> words) =>
        words is [var word] && (word == Equal || IsFile(word)) ? word : Forms.ShareByAsset.FromWords(flag, words);

    public override (AssetValues? Weights, bool IsEqual) Read(Field field, (AssetValues? Weights, bool IsEqual) current, IReadOnlySet<string>? assets)
    {
        if (IsWord(field, Equal))
        {
            return (null, true);
        }

        return field.Value.ValueKind == JsonValueKind.String && IsFile(field.Text())
            ? (new AssetValues(NamedTable.Load(field.Text()).OnlyColumn()), false)
            : (Forms.ShareByAsset.Read(field, current.Weights, assets).ToValuesIfAny(), false);
    }

    private static bool IsFile(string word) => Path.GetExtension(word).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".xlsx" or ".xls";
}
