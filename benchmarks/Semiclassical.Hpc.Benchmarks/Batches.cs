using BenchmarkDotNet.Attributes;

namespace Semiclassical.Hpc.Benchmarks;

[MemoryDiagnoser]
public class Batches
{
    public const int States = 1024;

    private readonly SolveSummary[] summaries = new SolveSummary[States];
    private Solver solver = null!;
    private double[] times = [], prices = [], wealths = [], holdings = [];

    public static IEnumerable<string> Names => ["cir-1", "standard-2", "cir-correlated-3", "cir-far-from-level-4", "standard-10"];

    [ParamsSource(nameof(Names))]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        Problem problem = Cases.Load(Case);
        var random = new Random(1);
        (solver, times, wealths) = (problem.CreateSolver(), [.. summaries.Select(_ => 0.2 * problem.Horizon * random.NextDouble())], [.. summaries.Select(_ => 1e6)]);
        prices = [.. summaries.SelectMany(_ => problem.State.Prices.ToArray().Select(price => price * (0.9 + (0.2 * random.NextDouble()))))];
        holdings = new double[prices.Length];
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = States)]
    public void Loop()
    {
        for (int i = 0, n = solver.Model.Count; i < States; i++)
        {
            summaries[i] = solver.Solve(times[i], prices.AsSpan(i * n, n), wealths[i], holdings.AsSpan(i * n, n));
        }
    }

    [Benchmark(OperationsPerInvoke = States)]
    public void OneThread() => solver.SolveBatch(times, prices, wealths, holdings, summaries, threads: 1);

    [Benchmark(OperationsPerInvoke = States)]
    public void AllCores() => solver.SolveBatch(times, prices, wealths, holdings, summaries);
}
