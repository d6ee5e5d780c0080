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
        double s = new[] { "s0", "s1", "s2" }.Sum(key => expected.GetProperty(key).GetDouble());
        Covers(Audit(name, new() { Paths = 8192 }), s, Measure.Flat(expected.GetProperty("holdings")));
    }

    [Fact]
    public void The_errors_match_the_scatter_over_seeds_and_cover_a_coarse_steps_bias()
    {
        AuditResult[] audits = [.. Enumerable.Range(0, 60).Select(seed => Audit("cir-2", new() { Paths = 2048, Seed = seed }))];
        double Scatter(Func<AuditResult, double> estimate) => audits.Select(estimate).StandardDeviation();
        Assert.InRange(Scatter(audit => audit.S) / audits.Average(audit => audit.SStandardError), 0.7, 1.3);
        Assert.InRange(Scatter(audit => audit.Holdings[1]) / audits.Average(audit => audit.HoldingsStandardError[1]), 0.6, 1.3);
        Covers(Audit("cir-2", new() { Steps = 8 }), -1.711598, [3207.672, -25754.76]);
    }

    [Fact]
    public void A_seed_repeats_exactly_on_any_number_of_threads()
    {
        AuditResult one = Audit("mixed-6", new() { Paths = 4000, Seed = 7, Threads = 1 });
        AuditResult five = Audit("mixed-6", new() { Paths = 4000, Seed = 7, Threads = 5 });
        Assert.Equal([one.S, .. one.Holdings, .. one.HoldingsStandardError], (double[])[five.S, .. five.Holdings, .. five.HoldingsStandardError]);
        Assert.NotEqual(one.S, Audit("mixed-6", new() { Paths = 4000, Seed = 8 }).S);
    }

    [Fact]
    public void A_users_process_is_audited_like_the_built_in_one()
    {
        Problem problem = Cases.Load("mixed-cara-rate-6");
        var rewritten = new Solver(Rewritten.Model(problem.Model, _ => true), problem.Utility, problem.Horizon, problem.Rate);
        AuditResult custom = rewritten.Audit(problem.State, new() { Paths = 2048 });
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
    public void The_unit_of_a_price_changes_neither_the_verdict_nor_the_warning()
    {
        AuditResult Quoted(double unit)
        {
            Asset[] assets = [new("wide", PriceProcess.Cir(2, 100, 6)), new("calm", PriceProcess.Cev(0.05, 2 * Math.Sqrt(unit), 0.5))];
            var solver = new Solver(new SeparableModel(assets), Utility.Crra(10), 1);
            return solver.Audit(new MarketState(0, [130, 100 * unit], 1), new() { Paths = 4096 });
        }

        AuditResult usual = Quoted(1);
        AuditResult cheap = Quoted(1e-6);
        Assert.Equal((AuditVerdict.Far, AuditVerdict.Far), (usual.Verdict, cheap.Verdict));
        Assert.Equal(usual.Solution.Summary.ExpansionError, cheap.Solution.Summary.ExpansionError, 1e-4);
        Assert.Equal(usual.RiskDistanceOf(usual.Solution.Holdings), cheap.RiskDistanceOf(cheap.Solution.Holdings), 1e-3);
        Assert.InRange(cheap.DistanceOf(cheap.Solution.Holdings), 0, 1e-3);
    }

    [Theory]
    [InlineData("optimum/vix")]
    [InlineData("optimum/wide-2")]
    [InlineData("optimum/wide-ckls-1")]
    public void An_audit_covers_the_full_equation_where_the_expansion_is_far(string name)
    {
        AuditResult audit = Audit(name, new() { Paths = 32_768 });
        var exact = Cases.Expected(name);
        Covers(audit, exact.GetProperty("s").GetDouble(), Measure.Flat(exact.GetProperty("holdings")));
        Assert.Equal(AuditVerdict.Far, audit.Verdict);
    }

    // One path in 1,500 reaches zero, and that takes a third off the holding.
    [Fact]
    public void A_rare_fall_to_zero_is_warned_of_and_covered()
    {
        PriceProcess process = PriceProcess.Cir(0.05, 7, 2.7);
        var solver = new Solver(new SeparableModel([new("A", process)]), Utility.Crra(5), 0.5, 0.02);
        AuditResult audit = solver.Audit(new MarketState(0, [13], 1), new() { Paths = 65_536 });
        double exact = OneAssetEquation.Holding(process, 5, 0.5, 0.02, 13);
        Assert.Equal(exact, audit.Holdings[0], 2 * audit.HoldingsStandardError[0]);
        Assert.InRange(Math.Abs(audit.Holdings[0] - exact), 0, 0.3 * Math.Abs(audit.Solution.Holdings[0] - exact));
        Assert.InRange(audit.Solution.Summary.ExpansionError / Math.Abs((exact / audit.Solution.Holdings[0]) - 1), 0.5, 2);
    }

    [Fact]
    public void An_exact_model_needs_no_warning() =>
        Assert.Equal(0, Cases.Load("exponential-ou-10").CreateSolver().Solve(Cases.Load("exponential-ou-10").State).Summary.ExpansionError);

    [Fact]
    public void Paths_at_the_edge_are_counted_and_a_poor_sample_gives_no_estimate()
    {
        Assert.InRange(OneCir(0.35, gamma: 10).EdgePaths, 1, 20_000);
        var absorbing = new Solver(new SeparableModel([new("A", PriceProcess.Cev(0.05, 8, 0.5))]), Utility.Crra(3), 3);
        AuditResult absorbed = absorbing.Audit(new MarketState(0, [100], 1), new() { Paths = 4096 });
        Assert.Contains("can reach zero, the edge of its domain, and that decides the answer (asset 'A')", absorbed.Reason);
        AuditResult thin = Audit("fast-50", new() { Paths = 256, Steps = 128 });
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

    private static AuditResult OneCir(double spread, double gamma)
    {
        var solver = new Solver(new SeparableModel([new("A", PriceProcess.Cir(2, 100, 20 * spread))]), Utility.Crra(gamma), 1);
        return solver.Audit(new MarketState(0, [100 * (1 + spread)], 1), new() { Paths = 40_000 });
    }

    private static void Covers(AuditResult audit, double s, double[] holdings)
    {
        Assert.Null(audit.Reason);
        Assert.Equal(s, audit.S, 3 * audit.SStandardError);
        Assert.All(holdings, (held, i) => Assert.Equal(held, audit.Holdings[i], 3.5 * audit.HoldingsStandardError[i]));
    }
}
