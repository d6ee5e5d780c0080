namespace Semiclassical.Hpc.Tests;

public class PriceFeedTests
{
    private const double Wealth = 1e6;
    private const double Rounding = 1e-12;

    [Theory]
    [InlineData("standard-2")]
    [InlineData("standard-50")]
    [InlineData("mixed-cara-rate-6")]
    [InlineData("formulas-3")]
    [InlineData("linear-4")]
    [InlineData("log-linear-signals-5")]
    [InlineData("heston")]
    public void A_feed_returns_what_a_tick_would_through_refreshes_and_allocates_nothing(string name)
    {
        var book = new Book(Cases.Load(name));
        var random = new Random(1);
        var statuses = new HashSet<TickStatus>();
        for (int update = 1; update <= 10_000; update++)
        {
            int asset = random.Next(book.Prices.Length);
            double size = update % 1000 == 0 ? 0.6 : 0.002;
            statuses.Add(book.Update(update * 1e-9, asset, book.Start[asset] * (1 + (size * (random.NextDouble() - 0.5)))));
            if (update % 3000 == 0)
            {
                book.Policy.Refresh(update * 1e-9, book.Start, Wealth, new double[book.Prices.Length]);
            }
        }

        statuses.Add(book.Update(book.Policy.Solver.Horizon / 2, 0, book.Start[0]));
        Assert.Equal([TickStatus.Accepted, TickStatus.TooFar], statuses.Order());
        Assert.Equal(0, book.Allocated);
    }

    [Fact]
    public void A_wild_price_leaves_no_trace_once_it_is_corrected()
    {
        var book = new Book(Cases.Load("standard-10"));
        foreach (double wild in (double[])[1e9, 1e300, 1e-300])
        {
            Assert.Equal(TickStatus.TooFar, book.Update(0, 3, wild));
            Assert.Equal(TickStatus.TooFar, book.Update(0, 4, book.Start[4] * 1.001));
            Assert.Equal(TickStatus.Accepted, book.Update(0, 3, book.Start[3]));
        }
    }

    [Theory]
    [InlineData(0, double.NaN, "finite number (asset '")]
    [InlineData(1, -5, "positive in this model (asset '")]
    [InlineData(2, 100, "index")]
    [InlineData(-1, 100, "index")]
    public void An_unusable_price_is_named_and_not_kept(int asset, double price, string reason)
    {
        var book = new Book(Cases.Load("standard-2"));
        double[] holdings = [7, 7];
        Assert.Equal(TickStatus.InvalidInput, book.Feed.Update(0, asset, price, Wealth, holdings));
        Assert.Contains(reason, book.Feed.Trade(0, asset, price, Wealth, holdings, holdings).Reason);
        Assert.Equal([7.0, 7.0], holdings);
        Assert.Equal(book.Start, book.Feed.Prices);
    }

    [Fact]
    public void A_price_is_kept_even_if_its_time_or_wealth_is_unusable()
    {
        var book = new Book(Cases.Load("standard-10"));
        Assert.Equal(TickStatus.InvalidInput, book.Update(double.NaN, 0, book.Start[0] * 1.002));
        Assert.Equal(TickStatus.Accepted, book.Update(0, 1, book.Start[1] * 1.002));
        Assert.Equal(TickStatus.InvalidInput, book.Update(0, 2, book.Start[2] * 1.002, wealth: -1));
        Assert.Equal(TickStatus.Accepted, book.Update(0, 3, book.Start[3] * 1.002));
    }

    [Fact]
    public void A_feed_made_before_the_first_solve_takes_the_prices_that_it_lacks_from_it()
    {
        var policy = new LivePolicy(Cases.Load("cir-2").CreateSolver());
        PriceFeed feed = policy.CreateFeed();
        double[] holdings = new double[2];
        Assert.Equal(TickStatus.NoSolution, feed.Update(0, 0, 145.2, Wealth, holdings));
        policy.Refresh(0, [145, 130], Wealth, holdings);
        Assert.Equal(TickStatus.Accepted, feed.Update(0, 0, 145.1, Wealth, holdings));
        Assert.Equal([145.1, 130], feed.Prices.ToArray());

        policy.Reset();
        Assert.Equal(TickStatus.NoSolution, feed.Update(0, 1, 130.1, Wealth, holdings));
        Assert.Equal([145.1, 130.1], feed.Prices.ToArray());
    }

    [Fact]
    public void After_a_swap_a_price_that_the_new_model_does_not_admit_is_refused_until_it_is_replaced()
    {
        static SeparableModel Model(PriceProcess process) => new([new("A", process), new("B", process)], new double[,] { { 1, 0 }, { 0, 1 } });
        var book = new Book(new Problem(Model(PriceProcess.OrnsteinUhlenbeck(1, 2, 1)), Utility.Crra(3), 1, new MarketState(0, [1, 1], Wealth)));
        Assert.Equal(TickStatus.Accepted, book.Update(0, 0, -1));
        book.Policy.Swap(new Solver(Model(PriceProcess.Cir(1, 2, 0.3)), Utility.Crra(3), 1), 0, book.Start, Wealth, new double[2]);
        Assert.Equal(TickStatus.InvalidInput, book.Update(0, 1, 1.001));
        Assert.Equal(TickStatus.Accepted, book.Update(0, 0, 1.001));
    }

    [Theory]
    [InlineData("standard-10")]
    [InlineData("log-linear-signals-5")]
    public void A_feed_trades_as_the_policy_does(string name)
    {
        Problem plain = Cases.Load(name);
        var book = new Book(new Problem(plain.Model, plain.Utility, plain.Horizon, plain.State, plain.Rate)
        {
            Limits = new() { GrossLeverage = 1 },
            Costs = new() { Proportional = 0.0005 },
        });
        double[] held = new double[book.Prices.Length];
        double[] expected = new double[held.Length];
        var random = new Random(2);
        for (int update = 0; update < 200; update++)
        {
            int asset = random.Next(held.Length);
            book.Update(0, asset, book.Start[asset] * (1 + (0.004 * (random.NextDouble() - 0.5))));
            book.Prices[asset] *= 1.001;
            TradeSummary whole = book.Policy.Trade(0, book.Prices, Wealth, held, expected, riskScale: 1.2);
            TradeSummary fed = book.Feed.Trade(0, asset, book.Prices[asset], Wealth, held, held, riskScale: 1.2);
            Assert.Equal((TickStatus.Accepted, whole.Binding), (fed.Status, fed.Binding));
            Measure.Close(expected, held, 1e-9);
        }
    }

    [Fact]
    public async Task Updates_during_refreshes_and_swaps_see_whole_solutions()
    {
        Problem problem = Cases.Load("standard-10");
        var book = new Book(problem);
        Solver[] solvers = [book.Policy.Solver, new Solver(problem.Model, Utility.Crra(6), problem.Horizon)];
        IReadOnlyList<double>[] whole = [.. solvers.Select(solver => solver.Solve(problem.State).Holdings)];
        Task writer = Task.Run(() =>
        {
            double[] far = [.. book.Start.Select(price => price * 1.3)];
            for (int i = 0; i < 1000; i++)
            {
                _ = i % 100 == 0
                    ? book.Policy.Swap(solvers[i / 100 % 2], 0, book.Start, Wealth, new double[10])
                    : book.Policy.Refresh(0, i % 3 == 1 ? far : book.Start, Wealth, new double[10]);
            }
        });

        double[] holdings = new double[10];
        int accepted = 0;
        for (bool done = false; !done;)
        {
            done = writer.IsCompleted;
            book.Feed.Update(0, 2, book.Start[2] * 1.01, Wealth, holdings);
            if (book.Feed.Update(0, 2, book.Start[2], Wealth, holdings) == TickStatus.Accepted)
            {
                accepted++;
                Assert.Contains(whole, expected => Measure.Distance(expected, holdings) <= 2e-6 * Measure.Largest(expected));
            }
        }

        await writer;
        Assert.NotEqual(0, accepted);
    }

    /// <summary>A feed beside the whole vector of prices that it should hold.</summary>
    private sealed class Book
    {
        private readonly double[] fed;
        private readonly double[] ticked;

        public Book(Problem problem)
        {
            Start = problem.State.Prices.ToArray();
            Prices = [.. Start];
            fed = new double[Start.Length];
            ticked = new double[Start.Length];
            Policy = new LivePolicy(problem.CreateSolver());
            Assert.Equal(SolveStatus.Converged, Policy.Refresh(0, Start, Wealth, fed).Status);
            Feed = Policy.CreateFeed();
        }

        public double[] Start { get; }

        public double[] Prices { get; }

        public LivePolicy Policy { get; }

        public PriceFeed Feed { get; }

        public long Allocated { get; private set; }

        /// <summary>Gives the feed a price, and asserts that it answers as a tick does.</summary>
        public TickStatus Update(double time, int asset, double price, double wealth = Wealth)
        {
            Prices[asset] = price;
            long before = GC.GetAllocatedBytesForCurrentThread();
            TickStatus status = Feed.Update(time, asset, price, wealth, fed);
            Allocated += GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal(Policy.Tick(time, Prices, wealth, ticked), status);
            if (status == TickStatus.Accepted)
            {
                Measure.Close(ticked, fed, Rounding);
            }

            return status;
        }
    }
}
