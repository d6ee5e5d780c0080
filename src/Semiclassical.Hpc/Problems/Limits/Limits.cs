using System.Collections.Frozen;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>
/// Bounds on the weights, units × price / wealth. A solver that has them returns the allowed holdings nearest to the unconstrained
/// ones in the covariance metric. That is not the constrained optimum, and the value reported stays the unconstrained policy's.
/// </summary>
public sealed class Limits
{
    /// <summary>The most that the sum of the absolute weights may be.</summary>
    public double? GrossLeverage
    {
        get;
        init => field = value is { } most ? Require.NotNegative(most, "limits.grossLeverage") : null;
    }

    /// <summary>The lowest weight of any asset that <see cref="MinWeights"/> does not name.</summary>
    public double? MinWeight
    {
        get;
        init => field = value is { } least ? Require.Finite(least, "limits.minWeight") : null;
    }

    /// <summary>The highest weight of any asset that <see cref="MaxWeights"/> does not name.</summary>
    public double? MaxWeight
    {
        get;
        init => field = value is { } most ? Require.Finite(most, "limits.maxWeight") : null;
    }

    /// <summary>The lowest weights of some assets, by name.</summary>
    public IReadOnlyDictionary<string, double> MinWeights
    {
        get;
        init => field = Copy(value, "limits.minWeight");
    } = FrozenDictionary<string, double>.Empty;

    /// <summary>The highest weights of some assets, by name.</summary>
    public IReadOnlyDictionary<string, double> MaxWeights
    {
        get;
        init => field = Copy(value, "limits.maxWeight");
    } = FrozenDictionary<string, double>.Empty;

    private static FrozenDictionary<string, double> Copy(IReadOnlyDictionary<string, double> weights, string key) =>
        (weights ?? throw new ArgumentNullException(nameof(weights))).ToFrozenDictionary(pair => pair.Key, pair => Require.Finite(pair.Value, $"{key}.{pair.Key}"));
}
