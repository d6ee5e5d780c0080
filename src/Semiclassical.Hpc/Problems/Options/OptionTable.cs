using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Options that stand together in the command's help and in the manual.</summary>
internal abstract class OptionTable(string title)
{
    public string Title => title;

    public abstract IReadOnlyList<OptionDefinition> Options { get; }

    /// <summary>The default of one of its options, as the command takes it; null if there is none.</summary>
    public abstract string? DefaultOf(OptionDefinition option);
}

/// <summary>The options that a <typeparamref name="TOwner"/> keeps, and all that follows from their definitions.</summary>
internal sealed class OptionTable<TOwner>(string title, TOwner defaults, OptionDefinition<TOwner>[] options) : OptionTable(title)
    where TOwner : class
{
    public override IReadOnlyList<OptionDefinition> Options => options;

    public override string? DefaultOf(OptionDefinition option) => ((OptionDefinition<TOwner>)option).Show(defaults);

    /// <summary>The owner, or else the defaults, with what a JSON object gives. All that the object does not name stays as it is.</summary>
    /// <remarks>The assets are the names that a value may use; null if they are checked later.</remarks>
    public TOwner Change(TOwner? owner, Field root, IReadOnlySet<string>? assets = null)
    {
        owner ??= defaults;
        foreach (OptionDefinition<TOwner> option in options)
        {
            if ((option.IsRequired ? root[option.Key] : root.At(option.Key)) is { } field)
            {
                owner = option.Change(owner, field, assets);
            }
        }

        return owner;
    }

    /// <summary>The same for a table that fills a section of its own, whose owner stays null while there is no such section.</summary>
    public TOwner? ChangeIfGiven(TOwner? owner, Field root, IReadOnlySet<string>? assets = null) =>
        root.Optional(Field.Split(options[0].Key).Section!) is null ? owner : Change(owner, root, assets);

    /// <summary>Adds the owner's options to a problem file.</summary>
    public void Write(TOwner owner, JsonObject root, MarketModel model)
    {
        foreach (OptionDefinition<TOwner> option in options)
        {
            Field.Place(root, option.Key, option.Write(owner, defaults, model));
        }
    }

    /// <summary>The owner, without what it says of any assets but these.</summary>
    public TOwner Narrow(TOwner owner, IReadOnlySet<string> assets) => options.Aggregate(owner, (narrowed, option) => option.Narrow(narrowed, assets));

    /// <summary>Each asset that the owner names, with the field that names it.</summary>
    public IEnumerable<(FieldName Field, string Asset)> NamedAssets(TOwner owner) => options.SelectMany(option => option.NamedAssets(owner));

    /// <summary>A phrase for each value that is not the default.</summary>
    public IEnumerable<string> Describe(TOwner owner) => options.SelectMany(option => option.Describe(owner, defaults));

    /// <summary>A warning for each option whose share was probably meant as a percentage.</summary>
    public IEnumerable<string> Warnings(TOwner? owner) => owner is null ? [] : options.SelectMany(option => option.Warnings(owner));
}
