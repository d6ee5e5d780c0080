namespace Semiclassical.Hpc.Validation;

/// <summary>What a fault is about.</summary>
/// <param name="Key">The field, as the problem file spells it.</param>
/// <param name="Part">The words that follow it to pick out a part, such as a group's name.</param>
/// <param name="Asset">The asset whose value it is, if it is one asset's.</param>
internal readonly record struct FieldName(string Key, string Part = "", string? Asset = null)
{
    public static implicit operator FieldName(string key) => new(key);

    /// <summary>The entry of a list that has this name.</summary>
    public FieldName Entry(string name) => this with { Part = $"{Part} '{name}'" };

    /// <summary>One of that entry's own keys.</summary>
    public FieldName Then(string key) => this with { Part = $"{Part}: {key}" };

    public FieldName Of(string asset) => this with { Asset = asset };

    public override string ToString() => Asset is null ? Key + Part : $"{Key}{Part} of '{Asset}'";
}
