namespace Semiclassical.Hpc.Tests;

public class TwoThreadTests
{
    private const int Assets = 64;

    [Theory]
    [InlineData(SolveMethod.Auto, 1e-6, 3)]
    [InlineData(SolveMethod.Auto, 3e-7, 3)]
    [InlineData(SolveMethod.Auto, 1e-4, 300)]
    [InlineData(SolveMethod.Sweep, 1e-6, 3)]
    public void Two_threads_give_the_same_bits_as_one_cold_and_warm(SolveMethod method, double tolerance, double fastestSpeed)
    {
        var options = new SolverOptions { Method = method, Tolerance = tolerance, Provider = Provider.Managed };
        Workspace one = Book(fastestSpeed, options).CreateWorkspace();
        Workspace two = Book(fastestSpeed, options with { Threads = 2 }).CreateWorkspace();
        var random = new Random(1);
        double[] alone = new double[Assets];
        double[] shared = new double[Assets];
        for (int call = 0; call < 20; call++)
        {
            double reach = call % 5 == 4 ? 20 : 0.1;
            double[] prices = [.. Enumerable.Range(0, Assets).Select(i => 90 + (i % 20) + (reach * random.NextDouble()))];
            SolveSummary expected = one.Solve(0, prices, 1, alone);
            SolveSummary actual = two.Solve(0, prices, 1, shared);
            Assert.Null(actual.Reason);
            Assert.Equal((expected.Steps, expected.Iterations, expected.ErrorEstimate), (actual.Steps, actual.Iterations, actual.ErrorEstimate));
            Assert.Equal(alone, shared);
        }
    }

    [Fact]
    public void After_warm_up_a_shared_solve_allocates_nothing()
    {
        Solver solver = Book(30, new() { Threads = 2, Provider = Provider.Managed });
        double[] prices = [.. Enumerable.Repeat(95.0, Assets)];
        double[] holdings = new double[Assets];
        Assert.Null(solver.Solve(0, prices, 1, holdings).Reason);
        long[] allocated = new long[10];
        for (int call = 0; call < allocated.Length; call++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            solver.Solve(0, prices, 1, holdings);
            allocated[call] = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The runtime's pool may now and then start a thread from this one. A mesh's storage would take a megabyte.
        Assert.Equal(0, allocated.Min());
        Assert.InRange(allocated.Sum(), 0, 50_000);
    }

    [Fact]
    public void What_a_leg_throws_reaches_the_caller_and_the_relay_runs_again()
    {
        var legs = new Legs { Faulty = 3 };
        var relay = new Relay(legs);
        Assert.Throws<InvalidOperationException>(() => relay.Run(shared: true));
        legs.Faulty = -1;
        legs.Finished.Clear();
        relay.Run(shared: true);
        Assert.Equal(Enumerable.Range(0, Legs.Count), legs.Finished);
    }

    [Fact]
    public void A_file_names_its_threads_only_when_there_are_several()
    {
        Problem problem = Cases.Load("cir-2");
        string With(SolverOptions options) => new Problem(problem.Model, problem.Utility, problem.Horizon, problem.State, 0, options).ToJson();
        Assert.DoesNotContain("threads", With(new() { Order = 0 }));
        Assert.Equal(2, Problem.Parse(With(new() { Threads = 2 })).Options.Threads);
        Assert.Contains("solver.threads", Assert.Throws<InvalidProblemException>(() => new SolverOptions { Threads = 0 }).Message);
    }

    private static Solver Book(double fastestSpeed, SolverOptions options)
    {
        Asset[] assets = [.. Enumerable.Range(1, Assets).Select(i => new Asset($"A{i}", PriceProcess.Cir(fastestSpeed * i / Assets, 100, 2)))];
        double[,] correlation = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(Assets, Assets, (i, j) => i == j ? 1 : 0.3).ToArray();
        return new(new SeparableModel(assets, correlation), Utility.Crra(3), horizon: 1, options: options);
    }

    private sealed class Legs : IRelayWork
    {
        public const int Count = 8;

        public int Faulty { get; set; }

        public List<int> Finished { get; } = [];

        public void Start(int leg)
        {
        }

        public void Run(int leg) => Thread.Sleep(leg == Faulty ? throw new InvalidOperationException() : 2);

        public bool Finish(int leg)
        {
            Finished.Add(leg);
            return leg < Count - 1;
        }
    }
}
