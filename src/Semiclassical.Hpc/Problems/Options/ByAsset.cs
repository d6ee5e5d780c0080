using System.Collections.Frozen;

namespace Semiclassical.Hpc.Problems;

/// <summary>Numbers for some assets by name, and one for the others, which is null if they have none.</summary>
internal sealed record ByAsset(double? Others, IReadOnlyDictionary<string, double> Named)
{
    public static ByAsset None { get; } = new(null, FrozenDictionary<string, double>.Empty);

    public static implicit operator ByAsset(AssetValues? values) => values is null ? None : new(values.Others, values.Named);

    /// <summary>With 0 for the assets that have no number.</summary>
    public AssetValues ToValues() => new(Named, Others ?? 0);

    /// <summary>The same, but null if no asset has one.</summary>
    public AssetValues? ToValuesIfAny() => Others is null && Named.Count == 0 ? null : ToValues();
}
