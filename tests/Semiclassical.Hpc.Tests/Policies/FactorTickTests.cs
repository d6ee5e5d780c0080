namespace Semiclassical.Hpc.Tests;

public class FactorTickTests
{
    private static readonly Limits Tight = new() { GrossLeverage = 3, MaxWeight = 0.05, MinWeight = -0.05 };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Ticks_and_feeds_follow_the_dense_solve_through_a_day(bool isLimited)
    {
        Problem book = FactorBooks.Draw(90, 4, Utility.Crra(3));
        var problem = new Problem(book.Model, book.Utility, book.Horizon, book.State, book.Rate) { Limits = isLimited ? Tight : null };
        Solver dense = FactorBooks.InFull(problem).CreateSolver();
        var policy = new LivePolicy(problem.CreateSolver());
        double[] prices = problem.State.Prices.ToArray();
        (double[] ticked, double[] fed) = (new double[prices.Length], new double[prices.Length]);
        policy.Refresh(0, prices, 1e6, ticked);
        PriceFeed feed = policy.CreateFeed();
        var random = new Random(3);
        int accepted = 0;
        for (int round = 1; round <= 12; round++)
        {
            // The market moves with every price, which is where the factors' terms cancel most.
            double time = round * 5e-5;
            double market = 0.002 * (random.NextDouble() - 0.5);
            TickStatus status = default;
            for (int i = 0; i < prices.Length; i++)
            {
                prices[i] *= 1 + market + (0.002 * (random.NextDouble() - 0.5));
                status = feed.Update(time, i, prices[i], 1e6, fed);
            }

            Assert.Equal(status, policy.Tick(time, prices, 1e6, ticked));
            if (status != TickStatus.Accepted)
            {
                policy.Refresh(time, prices, 1e6, ticked);
                continue;
            }

            accepted++;
            Solution wanted = dense.Solve(new MarketState(time, prices, 1e6));
            Measure.Close(ticked, fed, 1e-8);
            Assert.InRange(Measure.RiskDistance(problem.Model, prices, wanted.Holdings, ticked), 0, isLimited ? 2e-2 : 1e-3);
        }

        Assert.InRange(accepted, 8, 12);
        Assert.False(((SeparableFrame)policy.Solver.Policy.Value.Frame).IsMultipliedOut);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_widest_book_solves_and_ticks_in_little_memory_and_stack(bool isLognormal)
    {
        Problem problem = FactorBooks.Draw(Capacity.Assets, 3, Utility.Crra(3), isLognormal ? FactorBooks.Lognormal : null, horizon: 0.1);
        double[] prices = problem.State.Prices.ToArray();
        (double[] solved, double[] ticked) = (new double[prices.Length], new double[prices.Length]);
        (long toBuild, long afterWarmUp, TickStatus status) = (0, 0, default);
        void Work()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            var policy = new LivePolicy(problem.CreateSolver());
            for (int round = 0; round < 4; round++)
            {
                toBuild = GC.GetAllocatedBytesForCurrentThread() - before;
                policy.Refresh(0, prices, 1e6, solved);
                prices[round] *= 1.001;
                status = policy.Tick(0, prices, 1e6, ticked);
            }

            afterWarmUp = GC.GetAllocatedBytesForCurrentThread() - before - toBuild;
            policy.Refresh(0, prices, 1e6, solved);
        }

        var thread = new Thread(Work, maxStackSize: 256 << 10);
        thread.Start();
        thread.Join();

        // One matrix of n by n would take 800 MB.
        Assert.InRange(toBuild, 0, isLognormal ? 40e6 : 300e6);
        Assert.Equal((0, TickStatus.Accepted), (afterWarmUp, status));
        Measure.Close(solved, ticked, 1e-4);
    }
}
