namespace Semiclassical.Hpc.Stress;

/// <summary>Feeds one policy a great many prices, with no refresh, and compares it with ticks along the way.</summary>
internal static class LongFeed
{
    private const double Rounding = 1e-12;

    /// <summary>A prime, so that the comparisons fall at every distance from the feed's last rebuilding.</summary>
    private const int UpdatesPerComparison = 1009;

    /// <summary>False if a status differs from the tick's, or the holdings do by more than rounding.</summary>
    public static bool Run(Problem problem, long updates)
    {
        MarketState state = problem.State;
        var policy = new LivePolicy(problem.CreateSolver());
        double[] fed = new double[problem.Model.Count];
        double[] ticked = new double[fed.Length];
        policy.Refresh(state.Time, state.Prices, state.Wealth, fed);
        PriceFeed feed = policy.CreateFeed();

        var random = new Random(1);
        double worst = 0;
        for (long update = 1; update <= updates; update++)
        {
            int asset = random.Next(fed.Length);
            double price = state.Prices[asset] * (1 + (0.004 * (random.NextDouble() - 0.5)));
            TickStatus status = feed.Update(state.Time, asset, price, state.Wealth, fed);
            if (update % UpdatesPerComparison == 0 || update == updates)
            {
                TickStatus whole = policy.Tick(state.Time, feed.Prices, state.Wealth, ticked);
                bool bothAccept = status == TickStatus.Accepted && whole == TickStatus.Accepted;
                double distance = ticked.Zip(fed, (a, b) => Math.Abs(a - b)).Max() / ticked.Max(Math.Abs);
                worst = Math.Max(worst, bothAccept ? distance : double.PositiveInfinity);
            }
        }

        Console.WriteLine($"over {updates:N0} updates of {fed.Length} assets, the feed was never more than {worst:0.0e0} from a tick");
        return worst <= Rounding;
    }
}
