namespace Semiclassical.Hpc.Tests;

public class YieldTests
{
    private static readonly MarketModel Yielding = Cases.Load("yields-5").Model;

    [Fact]
    public void Every_method_matches_the_case()
    {
        CaseTests.Check("yields-5", new() { Method = SolveMethod.Shooting });
        CaseTests.Check("yields-5", new(), Rewritten.Model(Yielding, _ => true).WithYields(Yielding.Yields));
        CaseTests.Check("yields-5", new(), new GeneralModel(Yielding.AssetNames, new Generalised(Yielding)).WithYields(Yielding.Yields));
    }

    [Fact]
    public void A_lognormal_asset_is_held_by_its_total_return()
    {
        MarketModel model = new SeparableModel([new("A", PriceProcess.Lognormal(drift: -0.01, volatility: 0.2))]).WithYields([0.07]);
        Solution solution = new Solver(model, Utility.Crra(2), horizon: 1, rate: 0.02).Solve(new MarketState(0, [50], 100));
        Measure.Close([(-0.01 + 0.07 - 0.02) / (2 * 0.04)], solution.Weights, 1e-12);
    }

    // The closed form, the sweep in prices and the audit each take the yields in by their own formulas.
    [Theory]
    [InlineData("linear-4")]
    [InlineData("log-linear-5")]
    [InlineData("ou-5")]
    public void The_closed_form_the_sweep_and_the_audit_agree(string name)
    {
        Problem problem = Cases.Load(name);
        MarketModel model = problem.Model.WithYields(Enumerable.Range(0, problem.Model.Count).Select(i => 0.03 * (i - 1)));
        Solver By(SolveMethod method) => new(model, problem.Utility, problem.Horizon, 0.02, new() { Method = method });
        IReadOnlyList<double> exact = By(SolveMethod.ClosedForm).Solve(problem.State).Holdings;
        Measure.Close(exact, By(SolveMethod.Shooting).Solve(problem.State).Holdings, 2e-6);
        Measure.Close(exact, By(SolveMethod.Sweep).Solve(problem.State).Holdings, 2e-6);
        AuditResult audit = By(SolveMethod.Auto).Audit(problem.State, new() { Paths = 4096 });
        Assert.All(exact, (held, i) => Assert.Equal(held, audit.Holdings[i], 5 * audit.HoldingsStandardError[i]));
    }

    [Fact]
    public void Yields_survive_the_file_and_bad_ones_are_named()
    {
        Assert.Equal([0.05, -0.02, 0.01, 0.03, 0.08], Problem.Parse(Cases.Load("yields-5").ToJson()).Model.Yields);
        Assert.Contains("A002", Assert.Throws<InvalidProblemException>(() => Yielding.WithYields([0, double.NaN, 0, 0, 0])).Message);
        Assert.Contains("5 assets", Assert.Throws<InvalidProblemException>(() => Yielding.WithYields([0])).Message);
    }
}
