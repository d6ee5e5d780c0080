using System.Collections.Frozen;
using System.Collections.ObjectModel;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>
/// Bounds on the weights, units × price / wealth. A solve or tick returns the allowed holdings nearest to the unconstrained ones
/// in the covariance metric. That is not the constrained optimum, and the value reported stays the unconstrained policy's.
/// A trade keeps to the same limits, and also cuts the hedge down to what they leave worth hedging.
/// </summary>
public sealed record Limits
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

    /// <summary>The most that the yearly volatility of wealth may be, as a share of it.</summary>
    public double? Volatility
    {
        get;
        init => field = value is { } most ? Require.Positive(most, "limits.volatility") : null;
    }

    /// <summary>
    /// The least that the sum of the weights may be. With <see cref="MaxNet"/> the same, 0 is dollar-neutral and 1 fully invested.
    /// </summary>
    public double? MinNet
    {
        get;
        init => field = value is { } least ? Require.Finite(least, "limits.minNet") : null;
    }

    /// <summary>The most that the sum of the weights may be.</summary>
    public double? MaxNet
    {
        get;
        init => field = value is { } most ? Require.Finite(most, "limits.maxNet") : null;
    }

    /// <summary>Bounds on sectors, betas and other weighted sums.</summary>
    public IReadOnlyList<GroupLimit> Groups
    {
        get;
        init => field = Copy(value);
    } = [];

    /// <summary>The most that one trade may buy and sell in all, as a share of wealth. It is never exceeded, whatever other limits ask.</summary>
    public double? Turnover
    {
        get;
        init => field = value is { } most ? Require.NotNegative(most, "limits.turnover") : null;
    }

    /// <summary>
    /// The largest trade in any asset that <see cref="Participations"/> does not name, as a share of its <see cref="Costs.Volume"/>
    /// in <see cref="Costs.Interval"/>. It is never exceeded, whatever other limits ask.
    /// </summary>
    public double? Participation
    {
        get;
        init => field = value is { } most ? Require.NotNegative(most, "limits.participation") : null;
    }

    /// <summary>The largest trades in some assets, by name, as shares of their volumes.</summary>
    public IReadOnlyDictionary<string, double> Participations
    {
        get;
        init => field = AssetValues.Checked(new(value), "limits.participation", Require.NotNegative).Named;
    } = FrozenDictionary<string, double>.Empty;

    /// <summary>
    /// How far inside a broken limit a trade goes, as a share of the limit, so that the next small move of the prices does not break
    /// it again. With null, the default, it is chosen from <see cref="Costs.Interval"/>.
    /// </summary>
    public double? Slack
    {
        get;
        init => field = value is null or (>= 0 and < 1) ? value : throw Require.Invalid("limits.slack", $"must be at least 0 and below 1, not {value}");
    }

    private static ReadOnlyCollection<GroupLimit> Copy(IReadOnlyList<GroupLimit> groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        var names = new HashSet<string>();
        foreach (GroupLimit group in groups)
        {
            ArgumentNullException.ThrowIfNull(group, nameof(groups));
            if (!names.Add(group.Name))
            {
                throw Require.Invalid(group.Field, $"is given twice");
            }
        }

        return Array.AsReadOnly([.. groups]);
    }

    private static FrozenDictionary<string, double> Copy(IReadOnlyDictionary<string, double> weights, string key)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return weights.ToFrozenDictionary(pair => pair.Key, pair => Require.Finite(pair.Value, new(key, Asset: pair.Key)));
    }
}
