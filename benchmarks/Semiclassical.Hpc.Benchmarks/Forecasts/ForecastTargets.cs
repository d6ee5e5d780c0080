namespace Semiclassical.Hpc.Benchmarks;

/// <summary>What the trading rule earns with forecasts and price impact, beside the true optimum for one asset and tuned rivals for books.</summary>
internal static class ForecastTargets
{
    /// <summary>From all spread to all impact.</summary>
    private static readonly (double Spread, double Impact)[] Costs = [(0.001, 0), (0.001, 0.001), (0.0005, 0.003), (0.002, 0.01), (0, 0.003), (0, 0.03)];

    private static readonly (int Assets, int Factors, int Days)[] Sizes = [(8, 2, 6000), (30, 3, 2000), (100, 10, 700), (500, 20, 250)];

    public static void PrintOneForecast()
    {
        PrintCostHeadings("Half-life");
        foreach ((double days, double sharpe) in new[] { (2, 1), (5, 0.7), (20, 0.5), (60.0, 0.3) })
        {
            IEnumerable<OneForecastOptimum> cases = Costs.Select(cost => new OneForecastOptimum(sharpe, days, cost.Spread, cost.Impact));
            Console.WriteLine($"| {days} days | {string.Join(" | ", cases.Select(asset => $"{100 * asset.RuleGain() / asset.BestGain():F1}%"))} |");
        }
    }

    public static void PrintOneReverter()
    {
        PrintCostHeadings("Speed, bound");
        foreach ((double speed, double bound) in new[] { (2, 1), (4, 0.5), (4, 4), (10, 2), (25.0, 1.0) })
        {
            IEnumerable<OneAssetOptimum> cases = Costs.Select(cost => new OneAssetOptimum(speed, Volatility: 0.25, Gamma: 5, cost.Spread, bound, cost.Impact));
            Console.WriteLine($"| {speed}, {bound} | {string.Join(" | ", cases.Select(asset => $"{100 * asset.RuleGrowth() / asset.BestGrowth():F1}%"))} |");
        }
    }

    public static void PrintBooks(int seed)
    {
        Console.WriteLine("| Assets | Costs | Gain | Of the plain rule's | Of one multiplier's | With a volatility limit | With a gross limit |\n|---|---|---|---|---|---|---|");
        foreach ((int assets, int factors, int days) in Sizes)
        {
            foreach ((string name, double costScale) in new[] { ("low", 0.3), ("high", 10) })
            {
                var book = new ForecastBook(assets, factors, days, costScale, seed);
                double gain = book.RuleGain(limits: null);
                double ofPlain = gain / new PlainRule(book).Gain();
                double ofOneMultiplier = gain / new OnePeriodBook(book, limits: null).GainWithOneMultiplier();
                double underVolatility = OfAllMultipliers(book, new() { Volatility = 0.03 });
                double underGross = OfAllMultipliers(book, new() { GrossLeverage = 0.1 * Math.Sqrt(assets) });
                Console.WriteLine($"| {assets} | {name} | {100 * gain:F2}% | {100 * ofPlain:F1}% | {ofOneMultiplier:F2}× | {100 * underVolatility:F1}% | {100 * underGross:F1}% |");
            }
        }
    }

    private static double OfAllMultipliers(ForecastBook book, Limits limits) => book.RuleGain(limits) / new OnePeriodBook(book, limits).GainWithAllMultipliers();

    private static void PrintCostHeadings(string first)
    {
        Console.WriteLine($"| {first} | {string.Join(" | ", Costs.Select(cost => $"{1e4 * cost.Spread:0.#} bp, {cost.Impact}"))} |");
        Console.WriteLine($"|{string.Concat(Enumerable.Repeat("---|", Costs.Length + 1))}");
    }
}
