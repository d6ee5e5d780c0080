namespace Semiclassical.Hpc.Tests;

public class SolverTests
{
    [Fact]
    public void At_the_horizon_the_holdings_are_myopic()
    {
        var solver = new Solver(new SeparableModel([new("A", PriceProcess.Cir(2, 100, 3))]), Utility.Crra(4), horizon: 1, rate: 0.05);
        Solution solution = solver.Solve(new MarketState(1, [90], 1000));
        Measure.Close([1000 / 4.0 * ((2 * 10) - (0.05 * 90)) / (9 * 90)], solution.Holdings, 1e-13);
        Assert.Equal(1000, solution.CertaintyEquivalent);
    }

    [Theory]
    [InlineData(0, -1, 1, "A002")]
    [InlineData(0, double.NaN, 1, "A002")]
    [InlineData(0, 100, -1, "state.wealth")]
    [InlineData(2, 100, 1, "state.time")]
    public void A_bad_state_is_named_and_leaves_the_holdings_alone(double time, double price, double wealth, string named)
    {
        double[] holdings = [7, 7];
        SolveSummary summary = Cases.Load("cir-2").CreateSolver().Solve(time, [100, price], wealth, holdings);
        Assert.Equal(SolveStatus.InvalidInput, summary.Status);
        Assert.Contains(named, summary.Reason);
        Assert.Equal([7.0, 7.0], holdings);
    }

    [Fact]
    public void A_cancelled_solve_has_no_holdings()
    {
        Problem problem = Cases.Load("cir-2");
        Solution solution = problem.CreateSolver().Solve(problem.State, new CancellationToken(canceled: true));
        Assert.Equal(SolveStatus.Cancelled, solution.Summary.Status);
        Assert.Empty(solution.Holdings);
    }

    [Theory]
    [InlineData("standard-2")]
    [InlineData("fast-10")]
    [InlineData("exponential-ou-10")]
    public void After_warm_up_solves_and_ticks_allocate_nothing(string name)
    {
        Problem problem = Cases.Load(name);
        Solver solver = problem.CreateSolver();
        var policy = new LivePolicy(solver);
        double[] prices = problem.State.Prices.ToArray(), holdings = new double[prices.Length];
        long allocated = 0;
        bool worked = true;
        for (int call = 0; call < 40; call++)
        {
            prices[0] *= call % 2 == 0 ? 1.001 : 0.999;
            long before = GC.GetAllocatedBytesForCurrentThread();
            worked &= solver.Solve(0, prices, 1e6, holdings).Status == SolveStatus.Converged;
            worked &= policy.Refresh(0, prices, 1e6, holdings).Status == SolveStatus.Converged;
            worked &= policy.Tick(1e-6, prices, 1e6, holdings) == TickStatus.Accepted;
            allocated += call < 4 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.True(worked);
        Assert.Equal(0, allocated);
    }

    [Fact]
    public void A_warm_solve_equals_a_cold_one_in_fewer_iterations()
    {
        Problem problem = Cases.Load("standard-10");
        Workspace workspace = problem.CreateSolver().CreateWorkspace();
        double[] moved = [.. problem.State.Prices.ToArray().Select(price => price * 1.001)], warm = new double[10], cold = new double[10];
        workspace.Solve(0, problem.State.Prices, 1e6, warm);
        int warmIterations = workspace.Solve(0, moved, 1e6, warm).Iterations;
        workspace.Reset();
        Assert.True(warmIterations < workspace.Solve(0, moved, 1e6, cold).Iterations);
        Measure.Close(cold, warm, 1e-6);
    }

    [Fact]
    public void A_batch_equals_a_loop_on_any_number_of_threads()
    {
        Solver solver = Cases.Load("cir-2").CreateSolver();
        double[] prices = [.. Enumerable.Range(0, 100).Select(i => 100.0 + (i % 37))], wealths = [.. Enumerable.Repeat(1e6, 50)], looped = new double[100];
        for (int i = 0; i < 50; i++)
        {
            Assert.Equal(SolveStatus.Converged, solver.Solve(0, prices.AsSpan(2 * i, 2), 1e6, looped.AsSpan(2 * i, 2)).Status);
        }

        foreach (int threads in new[] { 1, 4 })
        {
            double[] batch = new double[100];
            solver.SolveBatch(new double[50], prices, wealths, batch, new SolveSummary[50], threads);
            Assert.Equal(looped, batch);
        }
    }

    [Fact]
    public void Reordering_the_assets_reorders_the_holdings()
    {
        Problem problem = Cases.Load("mixed-6");
        var model = (SeparableModel)problem.Model;
        double[,] correlation = new double[6, 6];
        for (int at = 0; at < 36; at++)
        {
            correlation[at / 6, at % 6] = model.Correlation(5 - (at / 6), 5 - (at % 6));
        }

        var reversed = new Solver(new SeparableModel([.. model.Assets.Reverse()], correlation), problem.Utility, problem.Horizon, problem.Rate);
        var state = new MarketState(problem.State.Time, [.. Enumerable.Reverse(problem.State.Prices.ToArray())], problem.State.Wealth);
        Measure.Close(Measure.Flat(Cases.Expected("mixed-6").GetProperty("holdings")), reversed.Solve(state).Holdings.Reverse(), 1e-6);
    }

    [Theory]
    [InlineData(SolveMethod.Sweep)]
    [InlineData(SolveMethod.ClosedForm)]
    public void The_characteristic_of_one_ou_asset_is_hyperbolic(SolveMethod method)
    {
        // With z = x − level, z″ = kλ²z, and z′ = −kλz at the horizon.
        const double Speed = 2, K = 0.25, Omega = 1;
        static double Shape(double left) => Math.Cosh(Omega * left) + (K * Speed / Omega * Math.Sinh(Omega * left));
        var model = new SeparableModel([new("A", PriceProcess.OrnsteinUhlenbeck(Speed, 50, 10))]);
        Characteristic path = new Solver(model, Utility.Crra(1 / K), 1, options: new() { Method = method }).Trace(new MarketState(0, [60], 1), 8)!;
        Measure.Close(path.Times.Select(time => 10 * Shape(1 - time) / Shape(1)), Enumerable.Range(0, 9).Select(node => path.Price(node, 0) - 50), 1e-6);
        Assert.Equal(0, path.Momentum(8, 0), 1e-12);
    }
}
