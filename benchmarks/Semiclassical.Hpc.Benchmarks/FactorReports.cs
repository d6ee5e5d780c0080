using System.Diagnostics;
using static Semiclassical.Hpc.Benchmarks.Reports;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>How factor books' costs grow with their assets, and whether <c>auto</c> takes the faster passes.</summary>
internal static class FactorReports
{
    private const int Factors = 20;

    public static void Scaling()
    {
        Header("Book", "Assets", "Building the solver", "Cold solve", "Steps", "Tick", "Memory");

        // The first of each kind only brings its code through the JIT.
        foreach (bool isLognormal in (bool[])[false, true])
        {
            Measure(DrawnBooks.WithFactors(500, Factors, seed: 0, isLognormal));
            foreach (int assets in isLognormal ? [2000, 10_000] : (int[])[500, 1000, 2000, 5000, 10_000])
            {
                Problem problem = DrawnBooks.WithFactors(assets, Factors, seed: 1, isLognormal);
                Row([isLognormal ? "Lognormal" : "Reverting", $"{assets:N0}", .. Measure(problem)]);
            }
        }
    }

    public static void Choice()
    {
        Header("Assets", "Factors", "On the factors", "Multiplied out", "`auto` takes");
        (int, int)[] sizes = [(20, 3), (40, 3), (40, 10), (80, 10), (80, 20), (160, 20), (160, 40), (320, 40), (320, 80)];
        foreach ((int assets, int factors) in sizes)
        {
            Problem problem = DrawnBooks.WithFactors(assets, factors, seed: 1);
            var value = new ValueFunction(problem.Investment, new() { Provider = Provider.Managed });
            var frame = (SeparableFrame)value.Frame;
            Action By(SweepForm form)
            {
                var expander = new Expander(value, new SweepEngine(form, value.Options), FactoredHessian.ForTicks);
                return () =>
                {
                    expander.Reset();
                    expander.Expand(0, problem.State.Prices, default);
                };
            }

            double[] seconds = Turns.Medians(By(new FactoredForm(frame, frame.Factors!)), By(new DenseForm(frame)));
            string taken = value.Engine.Factors is null ? "Multiplied out" : "The factors";
            Row($"{assets}", $"{factors}", Milliseconds(seconds[0]), Milliseconds(seconds[1]), taken);
        }
    }

    private static string[] Measure(Problem problem)
    {
        MarketState state = problem.State;
        double[] holdings = new double[problem.Model.Count];
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var clock = Stopwatch.StartNew();
        var policy = new LivePolicy(problem.CreateSolver());
        double built = clock.Elapsed.TotalSeconds;
        int steps = policy.Refresh(state.Time, state.Prices, state.Wealth, holdings).Steps;
        double megabytes = (GC.GetTotalMemory(forceFullCollection: true) - before) / 1e6;

        double[] moved = [.. state.Prices.ToArray().Select((price, i) => price * (i % 2 == 0 ? 1.0005 : 0.9995))];
        void Require(bool worked) => Trace.Assert(worked, "a timed call gave no holdings");
        double[] seconds = Turns.Medians(
            () => Require(policy.Solver.Solve(state.Time, state.Prices, state.Wealth, holdings).Status == SolveStatus.Converged),
            () => Require(policy.Tick(state.Time, moved, state.Wealth, holdings) == TickStatus.Accepted));
        return [Milliseconds(built), Milliseconds(seconds[0]), $"{steps}", $"{1e6 * seconds[1]:G3} µs", $"{megabytes:N0} MB"];
    }
}
