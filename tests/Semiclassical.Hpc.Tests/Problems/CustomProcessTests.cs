namespace Semiclassical.Hpc.Tests;

public class CustomProcessTests
{
    [Theory]
    [InlineData("cir-2", 1)]
    [InlineData("cir-far-from-level-4", 1)]
    [InlineData("ou-negative-price-2", 1)]
    [InlineData("mixed-cara-rate-6", 1)]
    [InlineData("mixed-hara-6", 1)]
    [InlineData("mixed-6", 2)]
    [InlineData("fast-10", 3)]
    public void A_built_in_process_written_by_a_user_matches(string name, int every) =>
        CaseTests.Check(name, new SolverOptions { Tolerance = 1e-8 }, Rewritten.Model(Cases.Load(name).Model, i => i % every == 0));

    [Fact]
    public void A_process_with_no_closed_change_of_variable_agrees_with_shooting_in_prices()
    {
        var model = new SeparableModel([new("A", PriceProcess.Custom(new Wavy())), new("B", PriceProcess.Cir(2, 30, 1))], new[,] { { 1, -0.4 }, { -0.4, 1 } });
        Solution Solve(SolveMethod method) => new Solver(model, Utility.Crra(3), 0.8, 0.07, new() { Method = method, Tolerance = 1e-8 }).Solve(new MarketState(0, [56, 28], 1));
        Solution tabulated = Solve(SolveMethod.Sweep), direct = Solve(SolveMethod.Shooting);
        Measure.Close(direct.Holdings, tabulated.Holdings, 2e-8);
        Measure.Close(direct.GradS1, tabulated.GradS1, 1e-6);
        Assert.Equal(direct.S1!.Value, tabulated.S1!.Value, 1e-7);
    }

    [Fact]
    public void Solves_and_ticks_allocate_nothing_and_ticks_hold()
    {
        var solver = new Solver(new SeparableModel([new("A", PriceProcess.Custom(new Wavy()))]), Utility.Crra(3), 1);
        var policy = new LivePolicy(solver);
        double[] holdings = [0], start = [56], moved = [56.03];
        policy.Refresh(0, start, 1, holdings);
        long before = GC.GetAllocatedBytesForCurrentThread();
        policy.Refresh(0, start, 1, holdings);
        TickStatus status = policy.Tick(1e-6, moved, 1, holdings);
        Assert.Equal((TickStatus.Accepted, before), (status, GC.GetAllocatedBytesForCurrentThread()));
        Measure.Close(solver.Solve(new MarketState(1e-6, moved, 1)).Holdings, holdings, 1e-4);
    }

    [Theory]
    [InlineData(61, SolveStatus.InvalidInput, "outside the range")]
    [InlineData(55, SolveStatus.NotConverged, "near a price of 60")]
    public void A_process_that_turns_nan_says_where(double price, SolveStatus status, string place)
    {
        var model = new SeparableModel([new("capped", PriceProcess.Custom(new Capped(), typicalPrice: 50))]);
        SolveSummary summary = new Solver(model, Utility.Log, 1).Solve(new MarketState(0, [price], 1)).Summary;
        Assert.Equal(status, summary.Status);
        Assert.Contains("'capped'", summary.Reason);
        Assert.Contains(place, summary.Reason);
    }

    [Fact]
    public void A_process_needs_a_usable_typical_price_and_has_no_file()
    {
        Assert.Contains("typicalPrice", Assert.Throws<InvalidProblemException>(() => PriceProcess.Custom(new Capped(), 70)).Message);
        var problem = new Problem(new SeparableModel([new("A", PriceProcess.Custom(new Wavy()))]), Utility.Log, 1, new MarketState(0, [50], 1));
        Assert.Contains("'A'", Assert.Throws<InvalidProblemException>(problem.ToJson).Message);
    }

    private sealed class Wavy : IProcessDynamics
    {
        public T Drift<T>(T price)
            where T : IScalar<T> => (30 * T.Tanh((50 - price) / 20)) + (0.002 * T.Pow(50 - price, 3));

        public T Volatility<T>(T price)
            where T : IScalar<T> => (4 + T.Sin(price / 9) + (0.3 * T.Cos(price / 7))) * T.Exp(price / 200);
    }

    private sealed class Capped : IProcessDynamics
    {
        public T Drift<T>(T price)
            where T : IScalar<T> => 40 + T.Sqrt(60 - price);

        public T Volatility<T>(T price)
            where T : IScalar<T> => 5;
    }
}
