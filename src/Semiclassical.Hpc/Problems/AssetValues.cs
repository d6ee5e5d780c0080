using System.Collections.Frozen;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>A number for each asset: one for all, which a <see cref="double"/> converts to, or some by name and one for the others.</summary>
public sealed class AssetValues
{
    /// <summary>Creates the values. They are checked by whatever they are given to.</summary>
    /// <param name="named">The numbers of some assets, by name.</param>
    /// <param name="others">The number of every other asset.</param>
    public AssetValues(IReadOnlyDictionary<string, double> named, double others = 0)
    {
        ArgumentNullException.ThrowIfNull(named);
        Named = named.ToFrozenDictionary();
        Others = others;
    }

    /// <summary>The numbers of some assets, by name.</summary>
    public IReadOnlyDictionary<string, double> Named { get; }

    /// <summary>The number of every asset that is not named.</summary>
    public double Others { get; }

    /// <summary>An asset's number.</summary>
    public double this[string asset] => Named.GetValueOrDefault(asset, Others);

    /// <summary>The same number for every asset.</summary>
    public static implicit operator AssetValues(double value) => new(FrozenDictionary<string, double>.Empty, value);

    /// <summary>Holds every number to a check, which is told the field that it belongs to.</summary>
    internal static AssetValues Checked(AssetValues values, FieldName field, Func<double, FieldName, double> check)
    {
        ArgumentNullException.ThrowIfNull(values, field.Key);
        check(values.Others, field);
        foreach ((string asset, double value) in values.Named)
        {
            check(value, field.Of(asset));
        }

        return values;
    }

    /// <summary>The numbers in a model's order, with zero at its signals.</summary>
    /// <exception cref="InvalidProblemException">A name is not that of a traded asset.</exception>
    internal double[] For(MarketModel model, FieldName field)
    {
        if (Named.Keys.Except(model.AssetNames).Order().FirstOrDefault() is { } stranger)
        {
            throw Require.Misnamed(field, stranger, "is not an asset of the model");
        }

        double[] values = new double[model.Count];
        foreach ((int i, string name) in model.AssetNames.Index())
        {
            if (!model.IsTraded(i) && Named.GetValueOrDefault(name) != 0)
            {
                throw Require.Misnamed(field, name, "is a signal and cannot be held");
            }

            values[i] = model.IsTraded(i) ? this[name] : 0;
        }

        return values;
    }
}
