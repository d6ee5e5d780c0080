namespace Semiclassical.Hpc.Tests;

public class ThreadingTests
{
    private delegate SolveSummary Solve(double[] prices, double[] holdings);

    [Fact]
    public void Two_threads_on_one_workspace_get_right_answers_or_are_told_that_it_is_busy()
    {
        Workspace workspace = Cases.Load("standard-10").CreateSolver().CreateWorkspace();
        Collide((prices, holdings) => workspace.Solve(0, prices, 1e6, holdings), workspace.GetSolution);
    }

    [Fact]
    public void Two_threads_refreshing_one_policy_get_right_answers_or_are_told_that_it_is_busy()
    {
        var policy = new LivePolicy(Cases.Load("standard-10").CreateSolver());
        Collide((prices, holdings) => policy.Refresh(0, prices, 1e6, holdings), policy.GetSolution);
        Collide((prices, holdings) => policy.Swap(policy.Solver, 0, prices, 1e6, holdings), policy.GetSolution);
    }

    [Fact]
    public void Reading_a_limited_solution_does_not_disturb_another_threads_refresh()
    {
        Problem problem = Cases.Load("standard-10");
        var neverBinds = new Limits { GrossLeverage = 1e6 };
        var policy = new LivePolicy(new Solver(problem.Model, problem.Utility, problem.Horizon, problem.Rate) { Limits = neverBinds });
        Collide((prices, holdings) => policy.Refresh(0, prices, 1e6, holdings), policy.GetSolution);
    }

    [Fact]
    public void Reading_a_result_allocates_nothing_and_gives_the_expected_values()
    {
        Problem problem = Cases.Load("mixed-6");
        var policy = new LivePolicy(problem.CreateSolver());
        double[] holdings = new double[6], hessian = new double[36], values = new double[4];
        Assert.Equal(SolveStatus.NotConverged, policy.Read(SolutionPart.Holdings, holdings));
        policy.Refresh(problem.State.Time, problem.State.Prices, problem.State.Wealth, new double[6]);

        long before = GC.GetAllocatedBytesForCurrentThread();
        policy.Read(SolutionPart.Holdings, holdings);
        policy.Read(SolutionPart.HessS0, hessian);
        policy.Read(SolutionPart.Values, values);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        double[] Expected(string key) => Measure.Flat(Cases.Expected("mixed-6").GetProperty(key));
        Measure.Close(Expected("holdings"), holdings, 1e-6);
        Measure.Close(Expected("hessS0"), hessian, 1e-4);
        Measure.Close([.. Expected("s0"), .. Expected("s1")], values[..2], 1e-6);
        Assert.Equal(double.NaN, values[2]);
        Assert.Equal(SolveStatus.InvalidInput, policy.Read(SolutionPart.HessS0, holdings));
        Assert.Equal(SolveStatus.InvalidInput, policy.Read((SolutionPart)99, holdings));
    }

    [Fact]
    public void The_first_limited_tick_after_a_swap_allocates_nothing()
    {
        Problem problem = Cases.Load("standard-10");
        Solver Limited() => new(problem.Model, problem.Utility, problem.Horizon) { Limits = new() { GrossLeverage = 2 } };
        var policy = new LivePolicy(Limited());
        double[] holdings = new double[10];
        policy.Refresh(0, problem.State.Prices, 1e6, holdings);
        policy.Tick(0, problem.State.Prices, 1e6, holdings);

        // As if three threads had been ticking at once, and two still were.
        Array.ForEach([.. Enumerable.Range(0, 3).Select(_ => policy.Solver.Policy.Projectors.Rent())], slot => slot.Dispose());
        policy.Swap(Limited(), 0, problem.State.Prices, 1e6, holdings);
        using var first = policy.Solver.Policy.Projectors.Rent();
        using var second = policy.Solver.Policy.Projectors.Rent();

        long before = GC.GetAllocatedBytesForCurrentThread();
        TickStatus status = policy.Tick(0, problem.State.Prices, 1e6, holdings);
        Assert.Equal((TickStatus.Accepted, before), (status, GC.GetAllocatedBytesForCurrentThread()));
    }

    // Each thread has its own prices, far from the other's, and they go on until they have often met.
    private static void Collide(Solve solve, Func<Solution> read)
    {
        Problem problem = Cases.Load("standard-10");
        double[][] prices = [problem.State.Prices.ToArray(), [.. problem.State.Prices.ToArray().Select(price => 1.2 * price)]];
        IReadOnlyList<double>[] right = [.. prices.Select(own => problem.CreateSolver().Solve(new MarketState(0, own, 1e6)).Holdings)];
        int refused = 0, answered = 0;
        void Run(int thread)
        {
            for (long end = Environment.TickCount64 + 60_000; (refused < 200 || answered < 200) && Environment.TickCount64 < end;)
            {
                double[] holdings = new double[10];
                SolveSummary summary = solve(prices[thread], holdings);
                if (summary.Status == SolveStatus.Busy)
                {
                    Interlocked.Increment(ref refused);
                    Assert.Contains("another thread", summary.Reason);
                    Assert.Equal(new double[10], holdings);
                    continue;
                }

                Interlocked.Increment(ref answered);
                Measure.Close(right[thread], holdings, 2e-6);
                if (read() is { Summary.Status: not SolveStatus.Busy } whole)
                {
                    Assert.Contains(right, expected => Measure.Distance(expected, whole.Holdings) <= 2e-6 * Measure.Largest(expected));
                }
            }
        }

        Task.WaitAll([.. Enumerable.Range(0, 2).Select(thread => Task.Factory.StartNew(() => Run(thread), TaskCreationOptions.LongRunning))]);
        Assert.InRange(Math.Min(refused, answered), 200, int.MaxValue);
    }
}
