namespace Semiclassical.Hpc.Tests;

public class WarmStartTests
{
    [Theory]
    [InlineData("standard-2")]
    [InlineData("standard-10")]
    [InlineData("fast-10")]
    [InlineData("mixed-cara-rate-6")]
    [InlineData("ckls-gamma-0.8-3")]
    public void Warm_solves_along_a_walk_keep_the_tolerance_on_fewer_steps(string name)
    {
        Problem problem = Cases.Load(name);
        Solver cold = problem.CreateSolver(), tight = problem.CreateSolver(new() { Tolerance = 1e-9 });

        // Only the second has its values read, which makes it refine them too.
        (Workspace forHoldings, Workspace workspace) = (cold.CreateWorkspace(), cold.CreateWorkspace());
        var random = new Random(1);
        double[] prices = problem.State.Prices.ToArray(), holdings = new double[prices.Length];
        (int warmSteps, int coldSteps) = (0, 0);
        for (int move = 0; move < 150; move++)
        {
            prices = [.. prices.Select(price => price * (1 + ((move % 50 == 49 ? 0.1 : 0.002) * (random.NextDouble() - 0.5))))];
            var state = new MarketState(problem.State.Time + (move * 2e-6), prices, 1e6);
            warmSteps += forHoldings.Solve(state.Time, prices, 1e6, holdings).Steps;
            workspace.Solve(state.Time, prices, 1e6, new double[prices.Length]);
            coldSteps += cold.Solve(state).Summary.Steps;
            (Solution warm, Solution exact) = (workspace.GetSolution(), tight.Solve(state));
            Measure.Close(exact.Holdings, holdings, 1e-6);
            Measure.Close(exact.Holdings, warm.Holdings, 1e-6);
            Assert.Equal(exact.S0!.Value + exact.S1!.Value, warm.S0!.Value + warm.S1!.Value, 1e-6 * (1 + Math.Abs(exact.S0.Value) + Math.Abs(exact.S1.Value)));
            Assert.Equal(1, warm.HessS0(0, 0) / exact.HessS0(0, 0), 1e-3);
        }

        Assert.InRange(warmSteps, 1, 0.85 * coldSteps);
    }

    [Theory]
    [InlineData("standard-10")]
    [InlineData("linear-4")]
    public void A_reset_leaves_no_trace_of_earlier_solves(string name)
    {
        Problem problem = Cases.Load(name);
        Workspace workspace = problem.CreateSolver().CreateWorkspace();
        double[] holdings = new double[problem.Model.Count];
        workspace.Solve(problem.State.Time, [.. problem.State.Prices.ToArray().Select(price => price * 1.001)], 1e6, holdings);
        workspace.Reset();
        workspace.Solve(problem.State.Time, problem.State.Prices, problem.State.Wealth, holdings);
        Assert.Equal(problem.CreateSolver().Solve(problem.State).Holdings, holdings);
    }

    [Fact]
    public void A_large_exact_book_takes_the_sweep_at_new_times_and_the_closed_form_at_times_that_recur()
    {
        Problem problem = Cases.Load("exponential-ou-200");
        Solver solver = problem.CreateSolver();
        Workspace workspace = solver.CreateWorkspace();
        double[] exact = Measure.Flat(Cases.Expected("exponential-ou-200").GetProperty("holdings"));
        double[] holdings = new double[exact.Length];
        SolveMethod At(double time) => workspace.Solve(time, problem.State.Prices, problem.State.Wealth, holdings).Method;

        Assert.Equal(SolveMethod.Sweep, At(0));
        Measure.Close(exact, holdings, 1e-6);
        Assert.Equal(SolveMethod.ClosedForm, At(0));
        Measure.Close(exact, holdings, 1e-8);
        Assert.Equal((SolveMethod.ClosedForm, SolveMethod.Sweep), (At(0.01), At(0.02)));

        var summaries = new SolveSummary[1];
        solver.SolveBatch([0], problem.State.Prices, [problem.State.Wealth], holdings, summaries);
        Assert.Equal(SolveMethod.ClosedForm, summaries[0].Method);
    }

    [Fact]
    public void A_workspace_for_200_assets_stays_under_64_megabytes()
    {
        Problem problem = Cases.Load("standard-200");
        Solver solver = problem.CreateSolver();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Null(solver.CreateWorkspace().Solve(0, problem.State.Prices, 1e6, new double[200]).Reason);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 1, 64_000_000);
    }
}
