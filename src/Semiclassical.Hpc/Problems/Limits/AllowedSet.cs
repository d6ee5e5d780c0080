using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Limits laid out for one model, and known not to be empty. A missing bound is infinite.</summary>
internal sealed class AllowedSet
{
    public AllowedSet(Limits limits, IReadOnlyList<string> assets)
    {
        double[] Bounds(IReadOnlyDictionary<string, double> named, double rest, string key) => named.Keys.Except(assets).FirstOrDefault() is { } stranger
            ? throw Require.Invalid($"limits.{key} names '{stranger}', which is not an asset of the model")
            : [.. assets.Select(name => named.GetValueOrDefault(name, rest))];

        Lower = Bounds(limits.MinWeights, limits.MinWeight ?? double.NegativeInfinity, "minWeight");
        Upper = Bounds(limits.MaxWeights, limits.MaxWeight ?? double.PositiveInfinity, "maxWeight");
        Gross = limits.GrossLeverage ?? double.PositiveInfinity;
        double least = 0;
        for (int i = 0; i < assets.Count; i++)
        {
            least += Lower[i] <= Upper[i]
                ? Math.Abs(Math.Clamp(0, Lower[i], Upper[i]))
                : throw Require.Invalid($"limits.minWeight of '{assets[i]}', {Lower[i]}, is above its maxWeight, {Upper[i]}");
        }

        if (least > Gross * (1 + 1e-12))
        {
            throw Require.Invalid($"limits.grossLeverage is {Gross}, but minWeight and maxWeight need at least {least:G6}");
        }
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double Gross { get; }

    /// <summary>Why the limits mean nothing, or cannot be met, in a state.</summary>
    public Outcome? Fault(ReadOnlySpan<double> prices, double wealth)
    {
        for (int i = 0; i < prices.Length; i++)
        {
            if (prices[i] == 0 && (Lower[i] > 0 || Upper[i] < 0))
            {
                return Outcome.Invalid("limits: at a price of zero the weight can only be zero", i);
            }
        }

        return wealth > 0 ? null : Outcome.Invalid("state.wealth must be positive where there are limits");
    }
}
