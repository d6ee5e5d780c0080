using System.Text.Json;

namespace Semiclassical.Hpc.Tests;

/// <summary>The expected values come from closed forms and Chebyshev collocation, which share nothing with the sweep.</summary>
public class CaseTests
{
    public static TheoryData<string> All => [.. Cases.Names];

    [Theory]
    [MemberData(nameof(All))]
    public void The_default_method_matches(string name) => Check(name, new SolverOptions());

    [Theory]
    [InlineData("ou-5")]
    [InlineData("exponential-ou-10")]
    [InlineData("merton-3")]
    [InlineData("ou-negative-price-2")]
    [InlineData("ou-unbounded-2")]
    [InlineData("linear-4")]
    [InlineData("log-linear-5")]
    public void The_sweep_matches_the_exact_models(string name) => Check(name, new SolverOptions { Method = SolveMethod.Sweep });

    [Theory]
    [InlineData("standard-50")]
    [InlineData("fast-10")]
    [InlineData("mixed-cara-rate-6")]
    [InlineData("ckls-gamma-0.8-3")]
    [InlineData("cir-far-from-level-4")]
    public void Leapfrog_matches(string name) => Check(name, new SolverOptions { Method = SolveMethod.Sweep });

    [Theory]
    [InlineData("intraday-4")]
    [InlineData("slow-and-fast-10")]
    [InlineData("slow-and-fast-50")]
    public void A_stiff_book_takes_at_most_1500_steps_of_the_sweep(string name)
    {
        Problem problem = Cases.Load(name);
        SolveSummary summary = problem.CreateSolver().Solve(problem.State).Summary;
        Assert.Equal((SolveStatus.Converged, SolveMethod.Sweep), (summary.Status, summary.Method));
        Assert.InRange(summary.Steps, 1, 1500);
    }

    [Theory]
    [InlineData("standard-50", 1, 1e-4)]
    [InlineData("standard-50", 1, 1e-8)]
    [InlineData("slow-and-fast-10", 1, 1e-4)]
    [InlineData("mixed-6", 0, 1e-6)]
    [InlineData("exponential-ou-10", 0, 1e-6)]
    [InlineData("mixed-6", 1, 1e-9)]
    [InlineData("fast-10", 1, 1e-3)]
    public void Order_and_tolerance_are_honoured(string name, int order, double tolerance) => Check(name, new SolverOptions { Order = order, Tolerance = tolerance });

    [SkippableTheory]
    [InlineData(Provider.Mkl)]
    [InlineData(Provider.OpenBlas)]
    public void Each_native_provider_matches(Provider provider)
    {
        Providers.Require(provider);
        Assert.All(["standard-50", "log-linear-50", "ou-stiff-2", "ou-unbounded-2"], name => Check(name, new SolverOptions { Provider = provider }));
        Check("mixed-6", new SolverOptions { Provider = provider, Method = SolveMethod.Shooting });
    }

    [Theory]
    [InlineData("cir-1")]
    [InlineData("cir-2")]
    [InlineData("ou-5")]
    [InlineData("merton-3")]
    [InlineData("mixed-6")]
    [InlineData("mixed-cara-rate-6")]
    [InlineData("standard-10")]
    [InlineData("cir-long-horizon-3")]
    [InlineData("ckls-gamma-0.8-3")]
    [InlineData("log-linear-5")]
    public void Shooting_matches(string name) => Check(name, new SolverOptions { Method = SolveMethod.Shooting });

    [Theory]
    [InlineData("cir-1", SolveMethod.Auto)]
    [InlineData("cir-2", SolveMethod.Auto)]
    [InlineData("cir-2", SolveMethod.Shooting)]
    [InlineData("exponential-ou-10", SolveMethod.Sweep)]
    [InlineData("log-linear-5", SolveMethod.Sweep)]
    public void Order_2_matches(string name, SolveMethod method) => Check(name, new SolverOptions { Order = 2, Method = method });

    /// <summary>Solves a case, or the same problem with another way of writing its model, and holds it to the case's values.</summary>
    internal static void Check(string name, SolverOptions options, MarketModel? model = null)
    {
        Problem problem = Cases.Load(name);
        JsonElement expected = Cases.Expected(name);
        Solution solution = new Solver(model ?? problem.Model, problem.Utility, problem.Horizon, problem.Rate, options).Solve(problem.State);
        if (expected.GetProperty("status").GetString() == "unbounded")
        {
            Assert.Equal(SolveStatus.Unbounded, solution.Summary.Status);
            Assert.Empty(solution.Holdings);
            return;
        }

        double[] Wanted(string key) => Measure.Flat(expected.GetProperty(key));
        Assert.True(solution.Summary.Status == SolveStatus.Converged, solution.Summary.Reason);
        double tolerance = options.Tolerance;
        double[] holdings = Wanted(options.Order == 0 ? "holdingsOrder0" : "holdings");
        Measure.Close(holdings, solution.Holdings, tolerance);
        if (problem.Model is SeparableModel separable)
        {
            IEnumerable<double> InRisk(IEnumerable<double> units) =>
                units.Select((held, i) => held * separable.Assets[i].Process.VolatilityAt(problem.State.Prices[i]));
            Measure.Close(InRisk(holdings), InRisk(solution.Holdings), tolerance);
        }

        // The stiff cases give the holdings alone.
        if (!expected.TryGetProperty("s0", out _))
        {
            return;
        }

        double size = 1 + Math.Abs(Wanted("s0")[0]) + Math.Abs(Wanted("s1")[0]);
        Assert.InRange(Measure.Distance(Wanted("myopicHoldings"), solution.MyopicHoldings), 0, 1e-9 * Measure.Largest(Wanted("holdings")));
        Assert.Equal(Wanted("s0")[0], solution.S0!.Value, tolerance * size);
        if (options.Order == 0)
        {
            return;
        }

        double gradient = Measure.Largest([.. Wanted("gradS0"), .. Wanted("gradS1"), 1e-7]);
        Assert.Equal(Wanted("s1")[0], solution.S1!.Value, tolerance * size);
        Assert.InRange(Measure.Distance([.. Wanted("gradS0"), .. Wanted("gradS1")], [.. solution.GradS0, .. solution.GradS1]), 0, 100 * tolerance * gradient);
        if (options.Order == 2)
        {
            Assert.Equal(Wanted("s2")[0], solution.S2!.Value, tolerance * size);
        }
        else if (expected.TryGetProperty("certaintyEquivalent", out _))
        {
            Measure.Close(Wanted("certaintyEquivalent"), [solution.CertaintyEquivalent!.Value], 10 * tolerance * size);
        }

        if (expected.TryGetProperty("hessS0", out _))
        {
            int n = problem.Model.Count;
            double distance = Measure.Distance(Wanted("hessS0"), Enumerable.Range(0, n * n).Select(at => solution.HessS0(at / n, at % n)));
            Assert.InRange(distance, 0, 100 * tolerance * Measure.Largest([.. Wanted("hessS0"), 1e-12]));
        }
    }
}
