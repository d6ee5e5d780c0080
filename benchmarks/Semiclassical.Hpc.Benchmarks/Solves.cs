using BenchmarkDotNet.Attributes;

namespace Semiclassical.Hpc.Benchmarks;

[MemoryDiagnoser]
public class Solves
{
    private LivePolicy policy = null!;
    private double[][] feed = [];
    private double[] holdings = [];
    private int next;

    [Params("standard-2", "standard-10", "standard-50", "standard-200", "fast-10", "fast-50")]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        Problem problem = Cases.Load(Case);
        double[] prices = problem.State.Prices.ToArray();
        (policy, holdings) = (new LivePolicy(problem.CreateSolver()), new double[prices.Length]);
        feed = [prices, [.. prices.Select((price, i) => price * (i % 2 == 0 ? 1.001 : 0.999))]];
        Warm();
    }

    [Benchmark(Baseline = true)]
    public SolveStatus Cold() => policy.Solver.Solve(0, feed[next ^= 1], 1e6, holdings).Status;

    [Benchmark]
    public SolveStatus Warm() => policy.Refresh(0, feed[next ^= 1], 1e6, holdings).Status;

    [Benchmark]
    public TickStatus Tick() => policy.Tick(0, feed[next ^= 1], 1e6, holdings);
}
