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
    [InlineData("formulas-3")]
    [InlineData("kim-omberg")]
    [InlineData("linear-signals-5")]
    [InlineData("log-linear-signals-5")]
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
                IReadOnlyList<double> fresh = policy.Solver.Solve(new MarketState(time, prices, 1.1e6)).Holdings;
                Assert.InRange(Measure.RiskDistance(problem.Model, prices, fresh, ticked), 0, 1e-3);
            }
        }

        Assert.InRange(accepted, 10, 499);
    }

    [Theory]
    [InlineData("standard-2")]
    [InlineData("standard-10")]
    [InlineData("standard-50")]
    [InlineData("standard-200")]
    public void Nine_in_ten_moves_of_fifty_basis_points_are_accepted_and_within_a_thousandth(string name)
    {
        (Problem problem, LivePolicy policy, double[] holdings) = Start(name);
        var random = new Random(3);
        int accepted = 0;
        for (int trial = 0; trial < 100; trial++)
        {
            double[] prices = [.. problem.State.Prices.ToArray().Select(price => price * (random.Next(2) == 0 ? 1.005 : 0.995))];
            if (policy.Tick(Minute, prices, 1e6, holdings) == TickStatus.Accepted && accepted++ % 10 == 0)
            {
                IReadOnlyList<double> fresh = policy.Solver.Solve(new MarketState(Minute, prices, 1e6)).Holdings;
                Assert.InRange(Measure.RiskDistance(problem.Model, prices, fresh, holdings), 0, 1e-3);
            }
        }

        Assert.InRange(accepted, 90, 100);
    }

    [Fact]
    public void A_large_move_of_a_linear_asset_counts_against_the_bending_asset_that_it_drags()
    {
        Asset[] assets = [new("spread", PriceProcess.OrnsteinUhlenbeck(100, 660, 100)), new("rate", PriceProcess.Ckls(6.5, 74, 1.7, 0.74))];
        var model = new SeparableModel(assets, new[,] { { 1, 0.8 }, { 0.8, 1 } });
        var policy = new LivePolicy(new Solver(model, Utility.Crra(14), horizon: 0.04));
        double[] holdings = new double[2];
        policy.Refresh(0, [900, 16], 1e6, holdings);
        double move = 200;
        while (policy.Tick(0, [900 - move, 16], 1e6, holdings) == TickStatus.TooFar)
        {
            move *= 0.9;
        }

        double[] prices = [900 - move, 16];
        IReadOnlyList<double> fresh = policy.Solver.Solve(new MarketState(0, prices, 1e6)).Holdings;
        Assert.InRange(Measure.RiskDistance(model, prices, fresh, holdings), 1e-6, 1e-3);
    }

    [Fact]
    public void Quoting_a_price_in_millions_changes_no_decision()
    {
        static LivePolicy Quoted(double unit)
        {
            Asset[] assets = [new("A", PriceProcess.Cir(2, 100 * unit, 3 * Math.Sqrt(unit))), new("B", PriceProcess.Cir(1, 40, 2))];
            var policy = new LivePolicy(new Solver(new SeparableModel(assets, new[,] { { 1, 0.4 }, { 0.4, 1 } }), Utility.Crra(4), 1));
            policy.Refresh(0, [90 * unit, 44], 1e6, new double[2]);
            return policy;
        }

        LivePolicy plain = Quoted(1);
        LivePolicy inMillions = Quoted(1e-6);
        var random = new Random(4);
        var decisions = new List<TickStatus>();
        for (int trial = 0; trial < 500; trial++)
        {
            double first = 90 * (1 + (0.05 * (random.NextDouble() - 0.5)));
            double second = 44 * (1 + (0.05 * (random.NextDouble() - 0.5)));
            decisions.Add(plain.Tick(Minute, [first, second], 1e6, new double[2]));
            Assert.Equal(decisions[^1], inMillions.Tick(Minute, [first * 1e-6, second], 1e6, new double[2]));
        }

        Assert.Equal([TickStatus.Accepted, TickStatus.TooFar], decisions.Distinct().Order());
    }

    [Fact]
    public void Ticks_of_linear_models_with_signals_are_within_a_thousandth_at_the_edge_of_their_reach()
    {
        var errors = new List<double>();
        foreach (Problem problem in RandomLinearProblem.Many(100))
        {
            var random = new Random(errors.Count);
            var policy = new LivePolicy(problem.CreateSolver());
            double[] holdings = new double[problem.Model.Count];
            Assert.Equal(SolveStatus.Converged, policy.Refresh(0, problem.State.Prices, 1, holdings).Status);
            double[] prices = RandomLinearProblem.Move(problem, Math.Pow(10, -3 * random.NextDouble()), random);
            double time = problem.Horizon;
            while (policy.Tick(time, prices, 1, holdings) == TickStatus.TooFar)
            {
                time *= 0.9;
            }

            errors.Add(Measure.RiskDistance(problem.Model, prices, policy.Solver.Solve(new MarketState(time, prices, 1)).Holdings, holdings));
        }

        // The second bound shows that the edge is near where the error counts.
        Assert.InRange(errors.Max(), 1e-4, 1e-3);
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
