using BenchmarkDotNet.Attributes;

namespace Semiclassical.Hpc.Benchmarks;

[MemoryDiagnoser]
public class StandardCases
{
    private LivePolicy policy = null!;
    private double[][] feed = [];
    private double[] holdings = [];
    private int next;

    [Params(2, 10, 50, 200)]
    public int Assets { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var problem = Problem.Load(Path.Combine(AppContext.BaseDirectory, "cases", $"standard-{Assets}.json"));
        double[] prices = problem.State.Prices.ToArray();
        (policy, holdings) = (new LivePolicy(problem.CreateSolver()), new double[Assets]);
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
