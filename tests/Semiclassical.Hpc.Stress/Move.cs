namespace Semiclassical.Hpc.Stress;

/// <summary>A direction in which to test a tick.</summary>
/// <param name="Direction">The relative change of each price, at most 1.</param>
/// <param name="TimeShare">The share of the horizon that passes meanwhile.</param>
internal sealed record Move(double[] Direction, double TimeShare)
{
    /// <summary>Every other seed moves one price alone, as a feed does.</summary>
    public static Move AtRandom(int seed, Problem problem)
    {
        var random = new Random(seed);
        int n = problem.Model.Count;
        int only = seed % 2 == 0 ? random.Next(n) : -1;
        double[] direction = [.. Enumerable.Range(0, n).Select(i => only < 0 || i == only ? (2 * random.NextDouble()) - 1 : 0)];
        return new(direction, Math.Pow(10, -3 * random.NextDouble()));
    }

    /// <summary>The prices move as their correlations with the first would have them, which leaves the spreads as they are.</summary>
    public static Move Together(int seed, Problem problem) => InVolatilities(seed, problem, (model, i) => model.Correlation(0, i));

    /// <summary>The spread that the holdings bet on closes, or for every other seed opens.</summary>
    public static Move OfSpread(int seed, Problem problem, double[] holdings) => InVolatilities(seed, problem, (_, i) => holdings[i] < 0 ? -1 : 1);

    /// <summary>Shrinks a large move until a tick is accepted, which tests the rule at its edge. Null if none is.</summary>
    public MarketState? LargestAccepted(Problem problem, LivePolicy policy, double[] holdings)
    {
        for (double size = 0.2; size > 1e-6; size *= 0.8)
        {
            double[] prices = [.. problem.State.Prices.ToArray().Select((price, i) => price * (1 + (size * Direction[i])))];
            var moved = new MarketState(size * TimeShare * problem.Horizon, prices, problem.State.Wealth);
            if (policy.Tick(moved.Time, moved.Prices, moved.Wealth, holdings) == TickStatus.Accepted)
            {
                return moved;
            }
        }

        return null;
    }

    private static Move InVolatilities(int seed, Problem problem, Func<SeparableModel, int, double> volatilities)
    {
        var model = (SeparableModel)problem.Model;
        double[] changes = [.. problem.State.Prices.ToArray().Select((price, i) => volatilities(model, i) * model.Assets[i].Process.VolatilityAt(price) / price)];
        double scale = (seed % 2 == 0 ? 1 : -1) / changes.Max(Math.Abs);
        return new([.. changes.Select(change => scale * change)], TimeShare: 0);
    }
}
