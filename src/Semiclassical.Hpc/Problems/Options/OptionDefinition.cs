using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>All that is said of one option, for the problem file, the command, the C library, Python and the manual alike.</summary>
/// <param name="Key">Its place in JSON, with a dot after a section's name: <c>limits.grossLeverage</c>.</param>
/// <param name="Flag">Its name in the command, from which Python's keyword follows.</param>
/// <param name="Help">What it means, in a sentence or two.</param>
internal abstract record OptionDefinition(string Key, string Flag, string Help)
{
    public abstract ValueForm Form { get; }

    /// <summary>Other names that the command and Python accept.</summary>
    public string[] Aliases { get; init; } = [];

    public bool IsRequired { get; init; }

    /// <summary>Whether a problem file states it even at its default.</summary>
    public bool IsAlwaysWritten { get; init; }

    /// <summary>Whether a solve takes no notice of it.</summary>
    public bool IsForTrades { get; init; }

    /// <summary>The size from which a share was probably meant as a percentage, and gets a warning.</summary>
    public double DoubtfulFrom { get; init; } = double.PositiveInfinity;

    /// <summary>How a report states it, with {0} for the value; null if reports leave it out.</summary>
    public string? Phrase { get; init; }
}

/// <summary>An option that is kept in a <typeparamref name="TOwner"/>.</summary>
internal abstract record OptionDefinition<TOwner>(string Key, string Flag, string Help) : OptionDefinition(Key, Flag, Help)
{
    /// <summary>The owner, with what the field names changed.</summary>
    /// <remarks>The assets are the names that a value may use; null if they are checked later.</remarks>
    public abstract TOwner Change(TOwner owner, Field field, IReadOnlySet<string>? assets);

    /// <summary>Null if a file need not state it.</summary>
    public abstract JsonNode? Write(TOwner owner, TOwner defaults, MarketModel model);

    /// <summary>Its value as the command takes it; null if it has none.</summary>
    public abstract string? Show(TOwner owner);

    public abstract TOwner Narrow(TOwner owner, IReadOnlySet<string> assets);

    public abstract IEnumerable<(FieldName Field, string Asset)> NamedAssets(TOwner owner);

    public abstract IEnumerable<string> Describe(TOwner owner, TOwner defaults);

    public abstract IEnumerable<string> Warnings(TOwner owner);
}

/// <summary>An option with the form of its value, and the way to get and set that in its owner.</summary>
internal sealed record OptionDefinition<TOwner, TValue>(
    string Key, string Flag, ValueForm<TValue> Value, string Help, Func<TOwner, TValue> Get, Func<TOwner, TValue, TOwner> Set)
    : OptionDefinition<TOwner>(Key, Flag, Help)
{
    public override ValueForm Form => Value;

    public override TOwner Change(TOwner owner, Field field, IReadOnlySet<string>? assets) => Set(owner, Value.Read(field, Get(owner), assets));

    public override JsonNode? Write(TOwner owner, TOwner defaults, MarketModel model) =>
        IsAlwaysWritten || !Equals(Get(owner), Get(defaults)) ? Value.Write(Get(owner), Get(defaults), model) : null;

    public override string? Show(TOwner owner) => Value.Show(Get(owner));

    // Setting a value can mark it as given, so one that names no asset is left alone.
    public override TOwner Narrow(TOwner owner, IReadOnlySet<string> assets) =>
        NamedAssets(owner).Any() ? Set(owner, Value.Narrow(Get(owner), assets)) : owner;

    public override IEnumerable<(FieldName Field, string Asset)> NamedAssets(TOwner owner) => Value.NamedAssets(Get(owner), Key);

    public override IEnumerable<string> Describe(TOwner owner, TOwner defaults) =>
        Phrase is null ? [] : Value.Describe(Get(owner), Phrase).Except(Value.Describe(Get(defaults), Phrase));

    public override IEnumerable<string> Warnings(TOwner owner) =>
        double.IsFinite(DoubtfulFrom) ? Value.Doubts(Get(owner), Key, DoubtfulFrom).Take(1) : [];

    /// <summary>The same option, kept in another owner under another key.</summary>
    public OptionDefinition<TOther, TValue> In<TOther>(string key, Func<TOther, TValue> get, Func<TOther, TValue, TOther> set) =>
        new(key, Flag, Value, Help, get, set) { Aliases = Aliases, DoubtfulFrom = DoubtfulFrom };
}
