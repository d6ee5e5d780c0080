namespace Semiclassical.Hpc.Tests;

public class LivePolicyTests
{
    private const double Minute = 1 / (365.25 * 24 * 60);

    [Theory]
    [InlineData("standard-2")]
    [InlineData("standard-10")]
    [InlineData("standard-50")]
    [InlineData("standard-200")]
    [InlineData("fast-2")]
    [InlineData("fast-10")]
    [InlineData("fast-50")]
    public void Ten_basis_points_and_a_minute_are_accepted(string name)
    {
        (Problem problem, LivePolicy policy, double[] holdings) = Start(name);
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            double[] prices = [.. problem.State.Prices.ToArray().Select(price => price * (random.Next(2) == 0 ? 1.001 : 0.999))];
            Assert.Equal(TickStatus.Accepted, policy.Tick(Minute, prices, 1e6, holdings));
        }
    }

    [Theory]
    [InlineData("standard-2")]
    [InlineData("standard-10")]
    [InlineData("fast-10")]
    [InlineData("cir-at-level-3")]
    [InlineData("cir-far-from-level-4")]
    [InlineData("mixed-cara-rate-6")]
    [InlineData("mixed-near-expiry-6")]
    [InlineData("fitted-vix-high")]
    [InlineData("log-linear-5")]
    public void Accepted_ticks_are_within_a_thousandth_of_a_fresh_solve(string name)
    {
        (Problem problem, LivePolicy policy, double[] ticked) = Start(name);
        var random = new Random(2);
        int accepted = 0;
        for (int trial = 0; trial < 500; trial++)
        {
            double size = Math.Pow(10, -6 + (5.5 * random.NextDouble()));
            double time = problem.State.Time + ((problem.Horizon - problem.State.Time) * Math.Pow(10, -6 + (6 * random.NextDouble())));
            double[] prices = [.. problem.State.Prices.ToArray().Select(price => price * (1 + (size * ((2 * random.NextDouble()) - 1))))];
            if (policy.Tick(time, prices, 1.1e6, ticked) == TickStatus.Accepted)
            {
                accepted++;
                Measure.Close(policy.Solver.Solve(new MarketState(time, prices, 1.1e6)).Holdings, ticked, 1e-3);
            }
        }

        Assert.InRange(accepted, 10, 499);
    }

    [Fact]
    public void A_refused_tick_says_why_and_writes_nothing()
    {
        (_, LivePolicy policy, _) = Start("cir-2");
        double[] holdings = [7, 7];
        Assert.Equal(TickStatus.TooFar, policy.Tick(0, [200, 90], 1e6, holdings));
        Assert.Equal(TickStatus.InvalidInput, policy.Tick(0, [double.NaN, 90], 1e6, holdings));
        policy.Reset();
        Assert.Equal(TickStatus.NoSolution, policy.Tick(0, [145.19, 130.55], 1e6, holdings));
        Assert.Equal([7.0, 7.0], holdings);
    }

    [Fact]
    public async Task Ticks_during_refreshes_and_swaps_see_whole_solutions()
    {
        (Problem problem, LivePolicy policy, double[] holdings) = Start("standard-10");
        Solver[] solvers = [policy.Solver, new Solver(problem.Model, Utility.Crra(6), problem.Horizon)];
        double[] here = problem.State.Prices.ToArray(), far = [.. here.Select(price => price * 1.3)];
        IReadOnlyList<double>[] whole = [.. solvers.Select(solver => solver.Solve(problem.State).Holdings)];
        Task writer = Task.Run(() =>
        {
            for (int i = 0; i < 1000; i++)
            {
                SolveSummary summary = i % 100 == 0 ? policy.Swap(solvers[i / 100 % 2], 0, here, 1e6, holdings) : policy.Refresh(0, i % 3 == 1 ? far : here, 1e6, holdings);
                Assert.Equal(SolveStatus.Converged, summary.Status);
            }
        });

        double[] ticked = new double[10];
        int accepted = 0;
        for (bool done = false; !done;)
        {
            done = writer.IsCompleted;
            if (policy.Tick(0, here, 1e6, ticked) == TickStatus.Accepted)
            {
                accepted++;
                Assert.Contains(whole, expected => Measure.Distance(expected, ticked) <= 2e-6 * Measure.Largest(expected));
            }
        }

        await writer;
        Assert.NotEqual(0, accepted);
    }

    private static (Problem Problem, LivePolicy Policy, double[] Holdings) Start(string name)
    {
        Problem problem = Cases.Load(name);
        var policy = new LivePolicy(problem.CreateSolver());
        double[] holdings = new double[problem.Model.Count];
        Assert.Equal(SolveStatus.Converged, policy.Refresh(problem.State.Time, problem.State.Prices, problem.State.Wealth, holdings).Status);
        return (problem, policy, holdings);
    }
}
