namespace Semiclassical.Hpc.Tests;

public class BatchTests
{
    private const int States = 101;

    [Theory]
    [InlineData("cir-1")]
    [InlineData("cir-2")]
    [InlineData("ckls-gamma-0.8-3")]
    [InlineData("cir-far-from-level-4")]
    [InlineData("mixed-6")]
    [InlineData("linear-4")]
    public void A_batch_meets_the_tolerance_with_the_same_result_on_any_number_of_threads(string name)
    {
        Problem problem = Cases.Load(name);
        int n = problem.Model.Count;
        (double[] times, double[] prices, double[] wealths) = Draw(problem);
        double[] alone = new double[prices.Length], shared = new double[prices.Length];
        var summaries = new SolveSummary[States];
        problem.CreateSolver().SolveBatch(times, prices, wealths, alone, summaries, threads: 1);
        problem.CreateSolver().SolveBatch(times, prices, wealths, shared, summaries, threads: 4);
        Assert.Equal(alone, shared);
        Measure.Close(Measure.Flat(Cases.Expected(name).GetProperty("holdings")), alone[..n], 1e-6);

        Solver tight = problem.CreateSolver(new() { Tolerance = 1e-9 });
        Assert.All(summaries, (summary, i) =>
        {
            Assert.Equal(SolveStatus.Converged, summary.Status);
            Measure.Close(tight.Solve(new MarketState(times[i], prices.AsSpan(i * n, n), wealths[i])).Holdings, alone[(i * n)..((i + 1) * n)], 1e-6);
        });
    }

    [Fact]
    public void A_bad_state_spoils_no_other_and_limits_apply()
    {
        Problem problem = Cases.Load("cir-2");
        (double[] times, double[] prices, double[] wealths) = Draw(problem);
        (prices[3], wealths[2], times[4]) = (double.NaN, -1, problem.Horizon);
        var solver = new Solver(problem.Model, problem.Utility, problem.Horizon) { Limits = new() { GrossLeverage = 1 } };
        double[] holdings = [.. prices.Select(_ => 7.0)];
        var summaries = new SolveSummary[States];
        solver.SolveBatch(times, prices, wealths, holdings, summaries);
        Assert.Contains("A002", summaries[1].Reason);
        Assert.Contains("wealth", summaries[2].Reason);
        Assert.Equal([7.0, 7, 7, 7], holdings[2..6]);
        Assert.All([0, 3, 4, 100], i => Measure.Close(solver.Solve(new MarketState(times[i], prices.AsSpan(2 * i, 2), wealths[i])).Holdings, holdings[(2 * i)..((2 * i) + 2)], 1e-5));
    }

    [Fact]
    public void A_conjugate_point_is_found_in_a_lane()
    {
        Problem problem = Cases.Load("ou-unbounded-2");
        var summaries = new SolveSummary[2];
        problem.CreateSolver(new() { Method = SolveMethod.Sweep }).SolveBatch([0, 0.99 * problem.Horizon], [.. problem.State.Prices, .. problem.State.Prices], [1e6, 1e6], new double[4], summaries);
        Assert.Equal([SolveStatus.Unbounded, SolveStatus.Converged], summaries.Select(summary => summary.Status));
    }

    [Fact]
    public void After_warm_up_a_batch_allocates_nothing()
    {
        Problem problem = Cases.Load("cir-2");
        (double[] times, double[] prices, double[] wealths) = Draw(problem);
        (Solver solver, double[] holdings, var summaries) = (problem.CreateSolver(), new double[prices.Length], new SolveSummary[States]);
        solver.SolveBatch(times, prices, wealths, holdings, summaries, threads: 1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.SolveBatch(times, prices, wealths, holdings, summaries, threads: 1);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData("cir-2")]
    [InlineData("mixed-6")]
    [InlineData("linear-4")]
    public void A_cancelled_batch_marks_its_states_and_writes_no_holdings(string name)
    {
        Problem problem = Cases.Load(name);
        (double[] times, double[] prices, double[] wealths) = Draw(problem);
        double[] holdings = new double[prices.Length];
        var summaries = new SolveSummary[States];
        problem.CreateSolver().SolveBatch(times, prices, wealths, holdings, summaries, threads: 2, new CancellationToken(canceled: true));
        Assert.All(summaries, summary => Assert.Equal(SolveStatus.Cancelled, summary.Status));
        Assert.All(holdings, held => Assert.Equal(0, held));
    }

    [Fact]
    public void What_a_pool_thread_throws_reaches_the_caller()
    {
        Problem problem = Cases.Load("cir-2");
        (double[] times, double[] prices, double[] wealths) = Draw(problem);
        using var thrown = new ManualResetEventSlim();
        int caller = Environment.CurrentManagedThreadId;
        BatchWorker FailOnPoolThread()
        {
            if (Environment.CurrentManagedThreadId != caller)
            {
                thrown.Set();
                throw new InvalidOperationException("from the pool");
            }

            thrown.Wait(TimeSpan.FromMinutes(1));
            return new BatchWorker(problem.CreateSolver().Policy);
        }

        var runner = new BatchRunner(FailOnPoolThread, chunkSize: 1);
        var failure = Assert.Throws<InvalidOperationException>(() =>
            Batch.Run(runner, times, prices, wealths, new double[prices.Length], new SolveSummary[States], threads: 2, default));
        Assert.Equal("from the pool", failure.Message);
    }

    // The first state is the problem's own.
    private static (double[] Times, double[] Prices, double[] Wealths) Draw(Problem problem)
    {
        var random = new Random(1);
        MarketState state = problem.State;
        double[] noise = [0, .. Enumerable.Range(1, States - 1).Select(_ => 1.0)];
        return (
            [.. noise.Select(size => double.Lerp(state.Time, problem.Horizon, size * random.NextDouble()))],
            [.. noise.SelectMany(size => state.Prices.ToArray().Select(price => price * (1 + (0.3 * size * (random.NextDouble() - 0.5)))))],
            [.. noise.Select(size => state.Wealth * (1 + (size * random.NextDouble())))]);
    }
}
