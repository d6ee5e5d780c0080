using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Tests;

public class AuditTests
{
    [Theory]
    [InlineData("cir-1")]
    [InlineData("cir-2")]
    public void The_defaults_cover_the_full_equations_solution(string name)
    {
        AuditResult audit = Audit(name, new());
        var exact = Cases.Expected(name).GetProperty("exact");
        Covers(audit, exact.GetProperty("s").GetDouble(), Measure.Flat(exact.GetProperty("holdings")));
        Assert.InRange(audit.SStandardError, 1e-5, 1e-3);
        Assert.All(audit.HoldingsStandardError, (error, i) => Assert.InRange(error / Math.Abs(audit.Holdings[i]), 1e-6, 3e-3));
        Assert.Equal((AuditVerdict.Close, 0), (audit.Verdict, audit.EdgePaths));
    }

    [Theory]
    [InlineData("exponential-ou-10")]
    [InlineData("log-linear-5")]
    [InlineData("linear-4")]
    public void An_audit_agrees_with_the_closed_form(string name)
    {
        var expected = Cases.Expected(name);
        Covers(Audit(name, new() { Paths = 20_000 }), new[] { "s0", "s1", "s2" }.Sum(key => expected.GetProperty(key).GetDouble()), Measure.Flat(expected.GetProperty("holdings")));
    }

    [Fact]
    public void The_errors_match_the_scatter_over_seeds_and_cover_a_coarse_steps_bias()
    {
        AuditResult[] audits = [.. Enumerable.Range(0, 60).Select(seed => Audit("cir-2", new() { Paths = 2048, Seed = seed }))];
        Assert.InRange(audits.Select(audit => audit.S).StandardDeviation() / audits.Average(audit => audit.SStandardError), 0.7, 1.3);
        Assert.InRange(audits.Select(audit => audit.Holdings[1]).StandardDeviation() / audits.Average(audit => audit.HoldingsStandardError[1]), 0.6, 1.3);
        Covers(Audit("cir-2", new() { Steps = 8 }), -1.711598, [3207.672, -25754.76]);
    }

    [Fact]
    public void A_seed_repeats_exactly_on_any_number_of_threads()
    {
        AuditResult one = Audit("mixed-6", new() { Paths = 4000, Seed = 7, Threads = 1 }), five = Audit("mixed-6", new() { Paths = 4000, Seed = 7, Threads = 5 });
        Assert.Equal([one.S, .. one.Holdings, .. one.HoldingsStandardError], (double[])[five.S, .. five.Holdings, .. five.HoldingsStandardError]);
        Assert.NotEqual(one.S, Audit("mixed-6", new() { Paths = 4000, Seed = 8 }).S);
    }

    [Fact]
    public void A_users_process_is_audited_like_the_built_in_one()
    {
        Problem problem = Cases.Load("mixed-cara-rate-6");
        AuditResult custom = new Solver(Rewritten.Model(problem.Model, _ => true), problem.Utility, problem.Horizon, problem.Rate).Audit(problem.State, new() { Paths = 2048 });
        Measure.Close(Audit("mixed-cara-rate-6", new() { Paths = 2048 }).Holdings, custom.Holdings, 1e-4);
    }

    [Theory]
    [InlineData(0.1, AuditVerdict.Close, false)]
    [InlineData(0.22, AuditVerdict.Far, true)]
    public void The_warning_agrees_with_the_verdict(double spread, AuditVerdict verdict, bool warned)
    {
        AuditResult audit = OneCir(spread, gamma: 10);
        Assert.Equal((verdict, warned), (audit.Verdict, audit.Solution.Summary.ExpansionError > 0.01));
        Assert.InRange(audit.Solution.Summary.ExpansionError / audit.DistanceOf(audit.Solution.Holdings), 0.5, 4);
    }

    [Fact]
    public void An_exact_model_needs_no_warning() => Assert.Equal(0, Cases.Load("exponential-ou-10").CreateSolver().Solve(Cases.Load("exponential-ou-10").State).Summary.ExpansionError);

    [Fact]
    public void Paths_at_the_edge_are_counted_and_a_poor_sample_gives_no_estimate()
    {
        Assert.InRange(OneCir(0.35, gamma: 10).EdgePaths, 1, 20_000);
        AuditResult absorbed = new Solver(new SeparableModel([new("A", PriceProcess.Cev(0.05, 8, 0.5))]), Utility.Crra(3), 3).Audit(new MarketState(0, [100], 1), new() { Paths = 4096 });
        Assert.Contains("edge", absorbed.Reason);
        AuditResult thin = Audit("fast-50", new() { Paths = 256 });
        Assert.Equal(AuditVerdict.Unreliable, thin.Verdict);
        Assert.Contains("effective sample size", thin.Reason);
        Assert.Empty(thin.Holdings);
        Assert.Contains("conjugate point", Audit("ou-unbounded-2", new()).Reason);
    }

    [Fact]
    public void At_the_horizon_the_true_holdings_are_myopic()
    {
        Problem problem = Cases.Load("cir-2");
        AuditResult audit = problem.CreateSolver().Audit(new MarketState(problem.Horizon, problem.State.Prices, 1e6), new() { Paths = 256 });
        Measure.Close(Measure.Flat(Cases.Expected("cir-2").GetProperty("myopicHoldings")), audit.Holdings, 1e-9);
    }

    private static AuditResult Audit(string name, AuditOptions options) => Cases.Load(name).CreateSolver().Audit(Cases.Load(name).State, options);

    private static AuditResult OneCir(double spread, double gamma) =>
        new Solver(new SeparableModel([new("A", PriceProcess.Cir(2, 100, 20 * spread))]), Utility.Crra(gamma), 1).Audit(new MarketState(0, [100 * (1 + spread)], 1), new() { Paths = 40_000 });

    private static void Covers(AuditResult audit, double s, double[] holdings)
    {
        Assert.Null(audit.Reason);
        Assert.Equal(s, audit.S, 3 * audit.SStandardError);
        Assert.All(holdings, (held, i) => Assert.Equal(held, audit.Holdings[i], 3.5 * audit.HoldingsStandardError[i]));
    }
}
