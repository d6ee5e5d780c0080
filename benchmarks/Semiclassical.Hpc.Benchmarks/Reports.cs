using System.Diagnostics;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>The published tables whose calls are too slow or too various for BenchmarkDotNet.</summary>
internal static class Reports
{
    public static void Threads()
    {
        Header("Book", "Tolerance", "One thread", "Two", "Gain");
        (string, Problem)[] books = [("100 CIR assets", Books.Of(100)), ("standard-200", Cases.Load("standard-200")), ("400 CIR assets", Books.Of(400))];
        foreach ((string name, Problem problem) in books)
        {
            foreach (double tolerance in (double[])[1e-6, 1e-4])
            {
                var options = new SolverOptions { Tolerance = tolerance, Provider = Provider.Managed };
                var one = new ColdSolve(problem, options);
                var two = new ColdSolve(problem, options with { Threads = 2 });
                double[] seconds = Turns.Medians(one.Run, two.Run);
                Row(name, $"{tolerance:0e0}", Milliseconds(seconds[0]), Milliseconds(seconds[1]), $"{seconds[0] / seconds[1]:F2}×");
            }
        }
    }

    public static void BatchGains()
    {
        Header("Case", "A loop of solves", "A batch, on one thread", "Gain", "On all cores", "Gain over one");
        foreach (string name in Batches.Names)
        {
            var batch = new Batches { Case = name };
            batch.Setup();
            double[] each = [.. Turns.Medians(batch.Loop, batch.OneThread, batch.AllCores).Select(seconds => 1e6 * seconds / Batches.States)];
            Row(name, $"{each[0]:G3}", $"{each[1]:G3}", $"{each[0] / each[1]:F1}×", $"{each[2]:G3}", $"{each[1] / each[2]:F1}×");
        }
    }

    public static void Scaling()
    {
        Header("Assets", "Building the solver", "Cold solve", "Steps", "Time / (n³ × steps)", "Workspace");
        foreach (int n in (int[])[200, 500, 1000, 2000])
        {
            Problem problem = Books.Of(n);
            var clock = Stopwatch.StartNew();
            var solve = new ColdSolve(problem, new() { Provider = Provider.Managed });
            double built = clock.Elapsed.TotalSeconds;
            long before = GC.GetTotalMemory(forceFullCollection: true);
            double seconds = Turns.Medians(solve.Run)[0];
            double megabytes = (GC.GetTotalMemory(forceFullCollection: true) - before) / 1e6;
            double picoseconds = 1e12 * seconds / Math.Pow(n, 3) / solve.Steps;
            Row($"{n:N0}", $"{built:G2} s", $"{seconds:G3} s", $"{solve.Steps}", $"{picoseconds:F0} ps", $"{megabytes:N0} MB");
        }
    }

    public static void Models()
    {
        Header("Assets", "Built in", "User-written", "General", "Shooting", "Order 2");
        foreach (Problem problem in (Problem[])[Cases.Load("cir-2"), Books.Of(10), Books.Of(20), Books.Of(50)])
        {
            var model = (SeparableModel)problem.Model;
            Action By(MarketModel written, SolverOptions options) =>
                new ColdSolve(new(written, problem.Utility, problem.Horizon, problem.State, problem.Rate), options).Run;

            double[] seconds = Turns.Medians(
                By(model, new()),
                By(Books.UserWritten(model), new()),
                By(Books.General(model), new()),
                By(model, new() { Method = SolveMethod.Shooting }),
                By(model, new() { Order = 2 }));
            Row([$"{model.Count}", .. seconds.Select(Milliseconds)]);
        }
    }

    public static string TimeAgainstAccuracy()
    {
        Line[] curves = [Curve("standard-50"), Curve("fast-10"), Curve("standard-10")];
        var chart = new Chart(
            "A cold solve, at tolerances from 1e-2 to 1e-8", new("true error in the holdings", IsLogarithmic: true), new("µs", IsLogarithmic: true), curves);
        return Chart.Svg(1, 720, 400, chart);
    }

    private static Line Curve(string name)
    {
        Problem problem = Cases.Load(name);
        double[] exact = [.. Cases.Expected(name).GetProperty("holdings").EnumerateArray().Select(value => value.GetDouble())];
        ColdSolve[] solves = [.. Enumerable.Range(1, 4).Select(power => new ColdSolve(problem, new() { Tolerance = Math.Pow(0.01, power) }))];
        double[] seconds = Turns.Medians([.. solves.Select(solve => (Action)solve.Run)]);
        double Error(ColdSolve solve) => exact.Zip(solve.Holdings, (a, b) => Math.Abs(a - b)).Max() / exact.Max(Math.Abs);
        return new(name, [.. solves.Select((solve, i) => (Error(solve), 1e6 * seconds[i]))]);
    }

    public static string Milliseconds(double seconds) => seconds < 0.1 ? $"{1e3 * seconds:G3} ms" : $"{1e3 * seconds:N0} ms";

    public static void Header(params string[] titles)
    {
        Row(titles);
        Console.WriteLine(string.Concat(titles.Select(_ => "|---")) + "|");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    private sealed class ColdSolve(Problem problem, SolverOptions options)
    {
        private readonly Solver solver = problem.CreateSolver(options);

        public double[] Holdings { get; } = new double[problem.Model.Count];

        public int Steps { get; private set; }

        public void Run()
        {
            SolveSummary summary = solver.Solve(problem.State.Time, problem.State.Prices, problem.State.Wealth, Holdings);
            Steps = summary.Reason is { } reason ? throw new InvalidOperationException(reason) : summary.Steps;
        }
    }
}
