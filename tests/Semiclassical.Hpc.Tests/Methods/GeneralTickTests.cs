using Xunit.Abstractions;

namespace Semiclassical.Hpc.Tests;

public class GeneralTickTests(ITestOutputHelper output)
{
    private const double Tolerance = 1e-3;

    [Fact]
    public void Ticks_at_the_edge_of_their_reach_are_within_the_tolerance()
    {
        var random = new Random(1);
        var errors = new List<double>();
        var sizes = new List<double>();
        foreach (Problem problem in RandomGeneralProblem.Many(24).Append(AsGeneral("standard-10")).Append(AsGeneral("log-linear-5")))
        {
            var policy = new LivePolicy(problem.CreateSolver());
            var tight = new PolicySolver(problem.CreateSolver(new() { Tolerance = 1e-7 }).Policy);
            double[] ticked = new double[problem.Model.Count];
            double[] fresh = new double[problem.Model.Count];
            MarketState start = problem.State;
            bool Solve(MarketState state) => tight.Solve(state.Time, state.Prices, state.Wealth, fresh).Status == SolveStatus.Converged;
            if (policy.Refresh(start.Time, start.Prices, start.Wealth, ticked).Status != SolveStatus.Converged)
            {
                continue;
            }

            for (int trial = 0; trial < 3 && Solve(start); trial++)
            {
                // Shrink a large move until its tick is accepted.
                Func<double, MarketState> moved = RandomGeneralProblem.Direction(problem, tight.Expander.Point, random);
                double size = 0.5;
                while (size > 1e-7 && Tick(policy, moved(size), ticked) != TickStatus.Accepted)
                {
                    size *= 0.9;
                }

                sizes.Add(size);
                if (size > 1e-7 && Solve(moved(size)))
                {
                    double[] Risks(double[] units) => [.. units.Select((held, i) => held / tight.Expander.Point.InverseScale[i])];
                    errors.Add(Measure.Distance(Risks(fresh), Risks(ticked)) / Measure.Largest(Risks(fresh)));
                }
            }
        }

        sizes.Sort();
        errors.Sort();
        double median = errors[errors.Count / 2];
        output.WriteLine($"{errors.Count} of {sizes.Count} ticks: median move {sizes[sizes.Count / 2]:G2}, error {median:G2}, worst {errors[^1]:G2}");
        Assert.InRange(errors[^1], 0, Tolerance);

        // Refusing nearly everything would pass that, so the edge must also be near where the error counts.
        Assert.InRange(errors.Count, 0.95 * sizes.Count, sizes.Count);
        Assert.InRange(median, Tolerance / 100, Tolerance);
    }

    [Theory]
    [InlineData(SolveMethod.Sweep)]
    [InlineData(SolveMethod.Shooting)]
    public void Heston_ticks_through_an_hour_of_large_moves_and_nothing_is_allocated(SolveMethod method)
    {
        Problem problem = Cases.Load("heston");
        var policy = new LivePolicy(problem.CreateSolver(new() { Method = method }));
        var later = new MarketState(1e-4, [80.4, 0.0604], 1);
        double[] holdings = new double[2];
        policy.Refresh(0, problem.State.Prices, 1, holdings);

        long before = GC.GetAllocatedBytesForCurrentThread();
        policy.Reset();
        policy.Refresh(0, problem.State.Prices, 1, holdings);
        Assert.Equal((TickStatus.Accepted, before), (Tick(policy, later, holdings), GC.GetAllocatedBytesForCurrentThread()));
        Measure.Close(problem.CreateSolver().Solve(later).Holdings, holdings, 1e-4);
        Assert.Equal(TickStatus.InvalidInput, policy.Tick(0, [80, -0.01], 1, holdings));
    }

    [Fact]
    public void At_the_horizon_every_price_ticks()
    {
        Problem problem = Cases.Load("heston");
        var policy = new LivePolicy(problem.CreateSolver());
        double[] holdings = new double[2];
        policy.Refresh(problem.Horizon, [80, 0.06], 1, holdings);
        Assert.Equal(TickStatus.Accepted, policy.Tick(problem.Horizon, [40, 0.2], 1, holdings));
        Measure.Close([2.0 / 3 / 40, 0], holdings, 1e-14);
    }

    [Fact]
    public void A_general_model_ticks_and_trades_under_limits_as_its_separable_form_does()
    {
        static (double[] Ticked, double[] Traded) Act(Problem plain)
        {
            var limits = new Limits { GrossLeverage = 6, Volatility = 0.5 };
            var policy = new LivePolicy(new Solver(plain.Model, plain.Utility, plain.Horizon, plain.Rate) { Limits = limits });
            double[] prices = [.. plain.State.Prices.ToArray().Select((price, i) => price * (i % 2 == 0 ? 1.0002 : 0.9998))];
            double[] ticked = new double[prices.Length];
            double[] traded = new double[prices.Length];
            policy.Solver.Policy.FixHedgeShare(0.3);
            policy.Refresh(0, plain.State.Prices, 1e6, ticked);
            Assert.Equal(TickStatus.Accepted, policy.Tick(1e-6, prices, 1e6, ticked));
            Assert.NotEqual(BindingLimits.None, policy.Trade(1e-6, prices, 1e6, traded, traded).Binding);
            return (ticked, traded);
        }

        (double[] ticked, double[] traded) = Act(Cases.Load("standard-10"));
        (double[] generalTicked, double[] generalTraded) = Act(AsGeneral("standard-10"));
        Measure.Close(ticked, generalTicked, Tolerance);
        Measure.Close(traded, generalTraded, Tolerance);
    }

    private static TickStatus Tick(LivePolicy policy, MarketState state, double[] holdings) =>
        policy.Tick(state.Time, state.Prices, state.Wealth, holdings);

    private static Problem AsGeneral(string name)
    {
        Problem problem = Cases.Load(name);
        var model = new GeneralModel(problem.Model.AssetNames, new Generalised(problem.Model));
        return new Problem(model, problem.Utility, problem.Horizon, problem.State, problem.Rate);
    }
}
