namespace Semiclassical.Hpc.Tests;

/// <summary>What a trade costs and which limits it breaks, worked out from the problem's own definitions.</summary>
internal sealed class BookCheck(MarketModel model, Limits limits, Costs costs, double[] prices, double wealth, AssetValues? benchmark = null)
{
    private IEnumerable<int> Assets => Enumerable.Range(0, prices.Length);

    public double Cost(IReadOnlyList<double> held, IReadOnlyList<double> holdings) => Assets.Sum(i =>
    {
        string name = model.AssetNames[i];
        double money = Math.Abs(holdings[i] - held[i]) * prices[i];
        double dailyVolatility = Math.Sqrt(Measure.Covariance(model, prices, i, i) / 252) / prices[i];
        double impact = costs.Volume[name] > 0 ? costs.Impact[name] * dailyVolatility * Math.Pow(money, 1.5) / Math.Sqrt(Volume(name)) : 0;
        return (costs.Proportional[name] * money) + impact;
    });

    /// <summary>The names of the limits that are broken, on the wealth that the cost leaves.</summary>
    public List<string> Broken(IReadOnlyList<double> held, IReadOnlyList<double> holdings, double tolerance = 1e-9)
    {
        double left = wealth - Cost(held, holdings);
        double[] weights = [.. Assets.Select(i => holdings[i] * prices[i] / left)];
        var broken = new List<string>();
        void Check(double value, double? least, double? most, string below, string above)
        {
            broken.AddRange(value < least - tolerance ? [below] : value > most + tolerance ? [above] : []);
        }

        if (limits.Volatility is not null)
        {
            double[] active = [.. Assets.Select(i => (weights[i] - (benchmark?[model.AssetNames[i]] ?? 0)) / prices[i])];
            double variance = Assets.Sum(i => Assets.Sum(j => active[i] * active[j] * Measure.Covariance(model, prices, i, j)));
            Check(Math.Sqrt(variance), null, limits.Volatility, "", "volatility");
        }

        Check(weights.Sum(Math.Abs), null, limits.GrossLeverage, "", "grossLeverage");
        Check(weights.Sum(), limits.MinNet, limits.MaxNet, "minNet", "maxNet");
        foreach (GroupLimit group in limits.Groups)
        {
            double sum = Assets.Sum(i => group.Loadings[model.AssetNames[i]] * weights[i]);
            Check(sum, group.Min, group.Max, $"min of group '{group.Name}'", $"max of group '{group.Name}'");
        }

        Check(Assets.Sum(i => Math.Abs(holdings[i] - held[i]) * prices[i]) / left, null, limits.Turnover, "", "turnover");
        foreach ((int i, string name) in model.AssetNames.Index())
        {
            Check(weights[i], limits.MinWeight, limits.MaxWeight, $"minWeight of '{name}'", $"maxWeight of '{name}'");
            Check(Math.Abs(holdings[i] - held[i]) * prices[i] / Volume(name), null, limits.Participation, "", $"participation of '{name}'");
        }

        return broken;
    }

    private double Volume(string name) => costs.Volume[name] * 252 * costs.Interval;
}
