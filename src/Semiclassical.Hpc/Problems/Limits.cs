using System.Collections.Frozen;

namespace Semiclassical.Hpc;

/// <summary>
/// Bounds on the weights, units × price / wealth. The solver returns the allowed holdings nearest to the unconstrained
/// ones in the covariance metric. That is not the constrained optimum, and the value reported stays the unconstrained one.
/// </summary>
public sealed class Limits
{
    /// <summary>The most that the absolute weights may add up to.</summary>
    public double? GrossLeverage
    {
        get;
        init => field = value is { } bound ? Require.NotNegative(bound, "limits.grossLeverage") : null;
    }

    /// <summary>The least weight of each asset that <see cref="MinWeights"/> does not name.</summary>
    public double? MinWeight
    {
        get;
        init => field = value is { } bound ? Require.Finite(bound, "limits.minWeight") : null;
    }

    /// <summary>The greatest weight of each asset that <see cref="MaxWeights"/> does not name.</summary>
    public double? MaxWeight
    {
        get;
        init => field = value is { } bound ? Require.Finite(bound, "limits.maxWeight") : null;
    }

    /// <summary>The least weight by asset name.</summary>
    public IReadOnlyDictionary<string, double>? MinWeights
    {
        get;
        init => field = value?.ToFrozenDictionary(pair => pair.Key, pair => Require.Finite(pair.Value, $"limits.minWeight of '{pair.Key}'"));
    }

    /// <summary>The greatest weight by asset name.</summary>
    public IReadOnlyDictionary<string, double>? MaxWeights
    {
        get;
        init => field = value?.ToFrozenDictionary(pair => pair.Key, pair => Require.Finite(pair.Value, $"limits.maxWeight of '{pair.Key}'"));
    }
}
