using System.Diagnostics;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>The measurements whose calls are too slow or too various for BenchmarkDotNet.</summary>
internal static class Reports
{
    public static void Scaling()
    {
        Console.WriteLine("| Assets | Building the solver | Cold solve | Steps | Time / (n³ × steps) | Workspace | Bytes / (n² × steps) |\n|---|---|---|---|---|---|---|");
        foreach (int n in (int[])[200, 500, 1000, 2000])
        {
            Problem problem = Books.Of(n);
            var clock = Stopwatch.StartNew();
            Solver solver = problem.CreateSolver(new() { Provider = Provider.Managed });
            (double built, long before) = (clock.Elapsed.TotalSeconds, GC.GetTotalMemory(forceFullCollection: true));
            (double seconds, int steps, _) = Time(solver, problem.State);
            double bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
            GC.KeepAlive(solver);
            Console.WriteLine($"| {n:N0} | {built:G2} s | {seconds:G3} s | {steps} | {1e12 * seconds / Math.Pow(n, 3) / steps:F0} ps | {bytes / 1e6:N0} MB | {bytes / n / n / steps:F0} |");
        }
    }

    public static void Models()
    {
        Console.WriteLine("| Assets | Built in | User-written | General | Shooting | Order 2 |\n|---|---|---|---|---|---|");
        foreach (Problem problem in (Problem[])[Cases.Load("cir-2"), Books.Of(10), Books.Of(20), Books.Of(50)])
        {
            var model = (SeparableModel)problem.Model;
            (MarketModel Model, SolverOptions Options)[] ways =
                [(model, new()), (Books.UserWritten(model), new()), (Books.General(model), new()), (model, new() { Method = SolveMethod.Shooting }), (model, new() { Order = 2 })];
            IEnumerable<string> cells = ways.Select(way => $"{1e3 * Time(new Solver(way.Model, problem.Utility, problem.Horizon, problem.Rate, way.Options), problem.State).Seconds:G3} ms");
            Console.WriteLine($"| {model.Count} | {string.Join(" | ", cells)} |");
        }
    }

    public static string TimeAgainstAccuracy()
    {
        static Line Curve(string name)
        {
            Problem problem = Cases.Load(name);
            double[] exact = [.. Cases.Expected(name).GetProperty("holdings").EnumerateArray().Select(value => value.GetDouble())];
            return new(name, [.. Enumerable.Range(2, 7).Select(digits => Time(problem.CreateSolver(new() { Tolerance = Math.Pow(10, -digits) }), problem.State)).DistinctBy(run => run.Steps)
                .Select(run => (exact.Zip(run.Holdings, (a, b) => Math.Abs(a - b)).Max() / exact.Max(Math.Abs), 1e6 * run.Seconds))]);
        }

        return Chart.Svg(1, 720, 400, new Chart("A cold solve, µs, at tolerances from 1e-2 to 1e-8", "true error in the holdings", [Curve("standard-50"), Curve("fast-10"), Curve("standard-10")]) { IsLogarithmic = true });
    }

    // The median over a second and at least three solves.
    private static (double Seconds, int Steps, double[] Holdings) Time(Solver solver, MarketState state)
    {
        (List<double> seconds, double[] holdings, SolveSummary summary) = ([], new double[solver.Model.Count], default);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1 || seconds.Count < 3;)
        {
            long began = Stopwatch.GetTimestamp();
            summary = solver.Solve(state.Time, state.Prices, state.Wealth, holdings);
            seconds.Add(Stopwatch.GetElapsedTime(began).TotalSeconds);
        }

        return summary.Reason is { } reason ? throw new InvalidOperationException(reason) : (Sampling.Median(seconds), summary.Steps, holdings);
    }
}
