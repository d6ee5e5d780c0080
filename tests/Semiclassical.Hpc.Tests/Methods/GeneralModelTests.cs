namespace Semiclassical.Hpc.Tests;

public class GeneralModelTests
{
    [Theory]
    [InlineData("log-linear-5", 2)]
    [InlineData("linear-4", 1)]
    [InlineData("mixed-6", 1)]
    [InlineData("mixed-log-6", 1)]
    [InlineData("mixed-cara-rate-6", 1)]
    [InlineData("mixed-near-expiry-6", 1)]
    [InlineData("cir-far-from-level-4", 1)]
    [InlineData("fast-10", 1)]
    [InlineData("ou-unbounded-2", 1)]
    public void A_built_in_model_written_as_a_general_one_matches(string name, int order)
    {
        MarketModel model = Cases.Load(name).Model;
        CaseTests.Check(name, new SolverOptions { Order = order }, new GeneralModel(model.AssetNames, new Generalised(model)));
    }

    [Fact]
    public void A_correlation_that_depends_on_the_prices_agrees_with_the_full_equation()
    {
        var solver = new Solver(new GeneralModel(["A", "B"], new Coupled()), Utility.Crra(3), 0.5, options: new() { Order = 2 });
        Solution solution = solver.Solve(new MarketState(0, [1, -0.5], 1));
        double[] coarse = TwoAssetEquation.Solve(Coupled.At, gamma: 3, horizon: 0.5, (1, -0.5), 40), fine = TwoAssetEquation.Solve(Coupled.At, 3, 0.5, (1, -0.5), 80);
        double[] exact = [.. fine.Zip(coarse, (f, c) => f + ((f - c) / 3))];
        double first = solution.S0!.Value + solution.S1!.Value;

        // Each order must remove most of what the one before leaves.
        Assert.InRange(Math.Abs(first - exact[0]), 0, 0.02 * Math.Abs(solution.S1.Value));
        Assert.InRange(Math.Abs(first + solution.S2!.Value - exact[0]), 0, 0.1 * Math.Abs(solution.S2.Value));
        Assert.InRange(Measure.Distance(exact[1..], solution.GradS0.Zip(solution.GradS1, (a, b) => a + b)), 0, 0.1 * Measure.Largest(solution.GradS1));
    }

    [Theory]
    [InlineData(false, 0.0, "drift is not a finite number (asset 'B'")]
    [InlineData(true, 0.0, "covariance is not positive definite (asset 'B'")]
    [InlineData(false, 5.0, "0 after the state's time")]
    public void A_model_that_breaks_down_says_where(bool singular, double start, string place)
    {
        SolveSummary summary = new Solver(new GeneralModel(["A", "B"], new Breaking(singular)), Utility.Log, 1).Solve(new MarketState(0, [start, 0], 1)).Summary;
        Assert.Equal(SolveStatus.NotConverged, summary.Status);
        Assert.Contains(place, summary.Reason);
    }

    [Fact]
    public void A_warm_general_solve_allocates_nothing()
    {
        var policy = new LivePolicy(new Solver(new GeneralModel(["A", "B"], new Coupled()), Utility.Crra(3), 0.5));
        double[] prices = [1, -0.5], holdings = [0, 0];
        policy.Refresh(0, prices, 1, holdings);
        long before = GC.GetAllocatedBytesForCurrentThread();
        SolveStatus status = policy.Refresh(0, prices, 1, holdings).Status;
        Assert.Equal((SolveStatus.Converged, before), (status, GC.GetAllocatedBytesForCurrentThread()));
    }

    private sealed class Coupled : IMarketDynamics
    {
        public int Factors => 2;

        public static (double, double, double, double, double) At(double x, double y) =>
            (-1.5 * x, (0.3 * x) - y, 1, 0.8 * Math.Sin(0.4 + (0.5 * Math.Tanh((x + y) / 8))), 0.64);

        public void Drift<T>(ReadOnlySpan<T> prices, Span<T> drift)
            where T : IScalar<T> => (drift[0], drift[1]) = (-1.5 * prices[0], (0.3 * prices[0]) - prices[1]);

        public void Diffusion<T>(ReadOnlySpan<T> prices, T[,] diffusion)
            where T : IScalar<T>
        {
            T angle = 0.4 + (0.5 * T.Tanh((prices[0] + prices[1]) / 8));
            (diffusion[0, 0], diffusion[1, 0], diffusion[1, 1]) = (1, 0.8 * T.Sin(angle), 0.8 * T.Cos(angle));
        }
    }

    // The first price rises steadily, into a region where the second's drift is NaN or its own noise dies away.
    private sealed record Breaking(bool Singular) : IMarketDynamics
    {
        public int Factors => 2;

        public void Drift<T>(ReadOnlySpan<T> prices, Span<T> drift)
            where T : IScalar<T> => (drift[0], drift[1]) = (10, Singular ? 0 : T.Sqrt(4 - prices[0]));

        public void Diffusion<T>(ReadOnlySpan<T> prices, T[,] diffusion)
            where T : IScalar<T> => (diffusion[0, 0], diffusion[1, 0], diffusion[1, 1]) = (1, 1, Singular ? T.Exp(-prices[0] * prices[0]) : 1);
    }
}
