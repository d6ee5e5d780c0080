namespace Semiclassical.Hpc.Tests;

public class ClosedFormTests
{
    [Theory]
    [InlineData("exponential-ou-10")]
    [InlineData("log-linear-5")]
    [InlineData("log-linear-50")]
    [InlineData("linear-4")]
    public void The_second_correction_matches(string name)
    {
        Problem problem = Cases.Load(name);
        Assert.Equal(Cases.Expected(name).GetProperty("s2").GetDouble(), problem.CreateSolver(new() { Order = 2 }).Solve(problem.State).S2!.Value, 1e-8);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    [InlineData(1)]
    [InlineData(1.0000001)]
    [InlineData(300)]
    public void A_mix_of_exact_processes_agrees_with_the_sweep(double gamma)
    {
        var model = new SeparableModel(
            [new("A", PriceProcess.Lognormal(0.07, 0.2)), new("B", PriceProcess.OrnsteinUhlenbeck(1.5, -2, 3)), new("C", PriceProcess.ExponentialOu(2, 50, 0.3))],
            new[,] { { 1, 0.3, -0.2 }, { 0.3, 1, 0.4 }, { -0.2, 0.4, 1 } });
        Utility utility = gamma == 0 ? Utility.Cara(0.01) : Utility.Crra(gamma);
        Solution By(SolveMethod method) => new Solver(model, utility, 1, 0.03, new() { Method = method, Tolerance = 1e-9 }).Solve(new MarketState(0, [20, 1, 44], 100));
        (Solution swept, Solution exact) = (By(SolveMethod.Sweep), By(SolveMethod.ClosedForm));
        Measure.Close(swept.Holdings, exact.Holdings, 1e-8);
        Measure.Close([swept.CertaintyEquivalent!.Value], [exact.CertaintyEquivalent!.Value], 1e-8);
    }

    [Fact]
    public void Two_conjugate_points_at_once_are_unbounded()
    {
        // Two copies of one unbounded pair, so that a determinant would keep its sign.
        Problem problem = Cases.Load("ou-unbounded-2");
        IReadOnlyList<Asset> pair = ((SeparableModel)problem.Model).Assets;
        var model = new SeparableModel(
            [.. pair, .. pair.Select(asset => asset with { Name = asset.Name + "'" })],
            new[,] { { 1, 0.9, 0, 0 }, { 0.9, 1, 0, 0 }, { 0, 0, 1, 0.9 }, { 0, 0, 0.9, 1 } });
        Assert.Equal(SolveStatus.Unbounded, new Solver(model, problem.Utility, problem.Horizon).Solve(new MarketState(0, [70, 95, 70, 95], 1)).Summary.Status);
    }
}
