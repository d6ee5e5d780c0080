namespace Semiclassical.Hpc.Benchmarks;

/// <summary>What the trading rule earns beside the true optimum for one asset, and beside a tuned one-period rival for books.</summary>
internal static class TradingTargets
{
    private static readonly double[] Speeds = [1, 4, 10, 25];
    private static readonly double[] Costs = [0.001, 0.003, 0.01];

    public static IEnumerable<OneAssetOptimum> OneAssetCases(double speed, double cost) =>
    [
        new(speed, Volatility: 0.3, Gamma: 5, cost, Bound: 0.5),
        new(speed, Volatility: 0.2, Gamma: 3, cost, Bound: 1),
        new(speed, Volatility: 0.1, Gamma: 5, cost, Bound: 2),
        new(speed, Volatility: 0.3, Gamma: 5, cost, Bound: 2),
    ];

    public static IEnumerable<TradedBook> Books(int paths)
    {
        yield return new("Pair, speed 12, gross 2, 30 bp", Pair(12, 0.9), new() { GrossLeverage = 2 }, 0.003, paths);
        yield return new("Pair, speed 4, gross 4, 10 bp", Pair(4, 0.8), new() { GrossLeverage = 4 }, 0.001, paths);
        yield return new("Pair, speed 25, volatility 15%, 10 bp", Pair(25, 0.95), new() { Volatility = 0.15 }, 0.001, paths);
        yield return new("Pair, speed 6, volatility 20%, 50 bp", Pair(6, 0.7), new() { Volatility = 0.2 }, 0.005, paths);
        yield return new("4 assets, speeds 2 to 10, gross 1, 20 bp", Reverters(4, 2, 10, 0.3), new() { GrossLeverage = 1 }, 0.002, paths);
        yield return new("4 assets, speeds 1 to 3, gross 3, 30 bp", Reverters(4, 1, 3, 0.5), new() { GrossLeverage = 3 }, 0.003, paths);
        yield return new("6 assets, speeds 1 to 25, volatility 15%, 30 bp", Reverters(6, 1, 25, 0.4), new() { Volatility = 0.15 }, 0.003, paths);
        yield return new("6 assets, speeds 4 to 8, gross 2, 100 bp", Reverters(6, 4, 8, 0.6), new() { GrossLeverage = 2 }, 0.01, paths);
        yield return new("10 assets, speeds 1 to 20, gross 2, 10 bp", Reverters(10, 1, 20, 0.3), new() { GrossLeverage = 2 }, 0.001, paths);
        yield return new("10 assets, speeds 2 to 6, volatility 10%, 50 bp", Reverters(10, 2, 6, 0.5), new() { Volatility = 0.1 }, 0.005, paths);
    }

    public static void Print(int paths)
    {
        Console.WriteLine("| Speed | 10 bp | 30 bp | 100 bp |\n|---|---|---|---|");
        foreach (double speed in Speeds)
        {
            Console.WriteLine($"| {speed} | {string.Join(" | ", Costs.Select(cost => ShareOfOptimum(speed, cost)))} |");
        }

        Console.WriteLine("\n| Book | Hedge's share | Growth | The rival's | At a holding period of | Ratio |\n|---|---|---|---|---|---|");
        double[] ratios = [.. Books(paths).AsParallel().AsOrdered().Select(Compare)];
        Console.WriteLine($"\nThe least ratio is {ratios.Min():P1}, and the mean {ratios.Average():P1}.");
    }

    private static string ShareOfOptimum(double speed, double cost)
    {
        double[] shares = [.. OneAssetCases(speed, cost).AsParallel().Select(asset => asset.RuleGrowth() / asset.BestGrowth())];
        return $"{100 * shares.Min():F1}% to {100 * shares.Max():F1}%";
    }

    private static double Compare(TradedBook book)
    {
        Solver solver = book.Problem.CreateSolver();
        double growth = book.RuleGrowth(solver);
        (double rival, double days) = OnePeriodRival.TunedInHindsight(book);
        Console.WriteLine($"| {book.Name} | {solver.Policy.HedgeShare:F2} | {100 * growth:F1}% | {100 * rival:F1}% | {days:F0} days | {100 * growth / rival:F1}% |");
        return growth / rival;
    }

    // Two prices whose log ratio reverts at the given speed, each doing half of it.
    private static LinearModel Pair(double speed, double correlation)
    {
        const double Variance = 0.25 * 0.25;
        double[,] reversion = { { speed / 2, -speed / 2 }, { -speed / 2, speed / 2 } };
        return LinearModel.InLogPrices(["A", "B"], [0, 0], reversion, new[,] { { Variance, correlation * Variance }, { correlation * Variance, Variance } });
    }

    // Prices that each revert, at speeds in geometric steps, with volatilities from 15% to 35%.
    private static LinearModel Reverters(int count, double slowest, double fastest, double correlation)
    {
        double Volatility(int i) => 0.15 + (0.05 * (3 * i % 5));
        double[,] reversion = new double[count, count];
        double[,] covariance = new double[count, count];
        for (int i = 0; i < count; i++)
        {
            reversion[i, i] = slowest * Math.Pow(fastest / slowest, i / (count - 1.0));
            for (int j = 0; j < count; j++)
            {
                covariance[i, j] = (i == j ? 1 : correlation) * Volatility(i) * Volatility(j);
            }
        }

        return LinearModel.InLogPrices(Enumerable.Range(1, count).Select(i => $"A{i}"), new double[count], reversion, covariance);
    }
}
