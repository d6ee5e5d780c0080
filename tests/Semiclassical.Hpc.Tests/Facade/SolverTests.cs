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

    [Theory]
    [InlineData("cir-2", SolveMethod.Sweep)]
    [InlineData("cir-2", SolveMethod.Shooting)]
    [InlineData("linear-4", SolveMethod.Sweep)]
    [InlineData("linear-4", SolveMethod.ClosedForm)]
    public void A_cancelled_solve_has_no_holdings(string name, SolveMethod method)
    {
        Problem problem = Cases.Load(name);
        Solution solution = problem.CreateSolver(new() { Method = method }).Solve(problem.State, new CancellationToken(canceled: true));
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
    public void A_problem_past_the_limit_on_steps_is_refused_before_any_is_taken()
    {
        var model = new SeparableModel([new("A", PriceProcess.Cir(1e6, 100, 3))]);
        var solver = new Solver(model, Utility.Crra(4), 30, options: new() { Method = SolveMethod.Sweep });
        SolveSummary summary = solver.Solve(new MarketState(0, [90], 1)).Summary;
        Assert.Equal((SolveStatus.NotConverged, 0), (summary.Status, summary.Steps));
        Assert.Contains("limits on steps", summary.Reason);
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
