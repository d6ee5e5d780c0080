namespace Semiclassical.Hpc.Research;

/// <summary>
/// One common weight, clipped to each asset's bounds. It is that of a full investment, or the nearest to that which meets the other limits.
/// </summary>
internal sealed class EqualWeights
{
    private const double Rounding = 1e-14;
    private const int Halvings = 60;

    // The search for a common weight stops here.
    private const double Largest = 100;

    // Less than this of every asset is cash, left over from rounding.
    private const double Negligible = 1e-12;

    private readonly double[] lowest;
    private readonly double[] highest;

    /// <param name="volatility">That of the book with some weights; infinite if it is unknown.</param>
    /// <param name="frozen">The weight of each asset that cannot be traded, and null for the others.</param>
    public EqualWeights(string[] assets, Limits given, Func<double[], double> volatility, double?[]? frozen = null)
    {
        Limits limits = given.For(assets.ToHashSet());
        frozen ??= new double?[assets.Length];
        double Lowest(string asset) => limits.MinWeights.GetValueOrDefault(asset, limits.MinWeight ?? double.NegativeInfinity);
        double Highest(string asset) => limits.MaxWeights.GetValueOrDefault(asset, limits.MaxWeight ?? double.PositiveInfinity);
        lowest = [.. assets.Zip(frozen, (asset, weight) => weight ?? Lowest(asset))];
        highest = [.. assets.Zip(frozen, (asset, weight) => weight ?? Highest(asset))];

        // A limit that the full investment breaks is met either by holding less or by holding more.
        double full = Math.Max(1 - frozen.Sum(weight => weight ?? 0), 0) / Math.Max(frozen.Count(weight => weight is null), 1);
        Bound[] bounds = [.. BoundsOf(assets, limits, volatility)];
        Bound[] broken = Array.FindAll(bounds, bound => !Meets(bound, full));
        double toward = broken.All(bound => Meets(bound, 0)) ? 0 : Largest;
        double common = broken.Length == 0 ? full : Nearest(full, toward, broken);

        Weights = Clipped(common);
        bool isCash = Weights.All(weight => Math.Abs(weight) < Negligible);
        Bound[] unmet = Array.FindAll(bounds, bound => !Meets(bound, common));
        Bound[] blamed = unmet.Length > 0 || isCash ? [.. broken.Union(unmet)] : [];
        Obstacle = blamed.Length > 0 ? string.Join(" and ", blamed.Select(bound => bound.Name)) : null;
    }

    public double[] Weights { get; }

    /// <summary>The limits that allow no equal weights but zero, or none at all. The weights then mean nothing.</summary>
    public string? Obstacle { get; }

    private static IEnumerable<Bound> BoundsOf(string[] assets, Limits limits, Func<double[], double> volatility)
    {
        double Loaded(GroupLimit group, double[] weights) => assets.Zip(weights, (asset, weight) => group.Loadings[asset] * weight).Sum();
        Bound[] all =
        [
            new("grossLeverage", limits.GrossLeverage, weights => weights.Sum(Math.Abs)),
            new("volatility", limits.Volatility, volatility),
            new("maxNet", limits.MaxNet, weights => weights.Sum()),
            new("minNet", -limits.MinNet, weights => -weights.Sum()),
            .. limits.Groups.Select(group => new Bound($"max of group '{group.Name}'", group.Max, weights => Loaded(group, weights))),
            .. limits.Groups.Select(group => new Bound($"min of group '{group.Name}'", -group.Min, weights => -Loaded(group, weights))),
        ];
        return all.Where(bound => bound.Most is not null);
    }

    // Bisects between a weight that breaks the bounds and one that should meet them.
    private double Nearest(double breaking, double meeting, Bound[] bounds)
    {
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (breaking + meeting) / 2;
            if (bounds.All(bound => bound.Measure(Clipped(middle)) <= bound.Most))
            {
                meeting = middle;
            }
            else
            {
                breaking = middle;
            }
        }

        return meeting;
    }

    private bool Meets(Bound bound, double common) => bound.Measure(Clipped(common)) <= bound.Most + (Rounding * lowest.Length);

    private double[] Clipped(double common) => [.. lowest.Zip(highest, (low, high) => Math.Min(Math.Max(common, low), high))];

    /// <summary>The most that some measure of the weights may be.</summary>
    private sealed record Bound(string Name, double? Most, Func<double[], double> Measure);
}
