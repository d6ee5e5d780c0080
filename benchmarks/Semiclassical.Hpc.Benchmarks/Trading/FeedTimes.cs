namespace Semiclassical.Hpc.Benchmarks;

/// <summary>The time to take one new price through a feed, beside that of a tick at the same prices.</summary>
internal static class FeedTimes
{
    /// <summary>Enough that each sample includes the feed's occasional rebuilding.</summary>
    private const int Updates = 8192;
    private const int Ticks = 128;

    public static void Print()
    {
        Console.WriteLine("| Case | Tick | Feed update | Ratio |\n|---|---|---|---|");
        foreach (string name in (string[])["standard-10", "standard-50", "standard-200"])
        {
            (double tick, double update) = Measure(Cases.Load(name));
            Console.WriteLine($"| {name} | {1e9 * tick:N0} ns | {1e9 * update:N0} ns | {tick / update:F1} |");
        }
    }

    // The assets come in random order, so the rows of the matrices are not in the nearest cache.
    private static (double Tick, double Update) Measure(Problem problem)
    {
        MarketState state = problem.State;
        var policy = new LivePolicy(problem.CreateSolver());
        double[] holdings = new double[problem.Model.Count];
        policy.Refresh(state.Time, state.Prices, state.Wealth, holdings);
        PriceFeed feed = policy.CreateFeed();

        var random = new Random(1);
        int[] assets = [.. Enumerable.Range(0, Updates).Select(_ => random.Next(holdings.Length))];
        double[] prices = [.. assets.Select(asset => state.Prices[asset] * (1 + (0.002 * (random.NextDouble() - 0.5))))];

        void Tick()
        {
            for (int i = 0; i < Ticks; i++)
            {
                Require(policy.Tick(state.Time, feed.Prices, state.Wealth, holdings));
            }
        }

        void Update()
        {
            for (int i = 0; i < Updates; i++)
            {
                Require(feed.Update(state.Time, assets[i], prices[i], state.Wealth, holdings));
            }
        }

        double[] seconds = Turns.Medians(Tick, Update);
        return (seconds[0] / Ticks, seconds[1] / Updates);
    }

    private static void Require(TickStatus status)
    {
        if (status != TickStatus.Accepted)
        {
            throw new InvalidOperationException($"a call ended with {status}");
        }
    }
}
