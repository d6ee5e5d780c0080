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
            var ticker = new Ticker(problem);
            Solver tight = problem.CreateSolver(new() { Tolerance = 1e-7 });
            if (!ticker.Refresh(problem.State))
            {
                continue;
            }

            for (int trial = 0; trial < 3; trial++)
            {
                // Shrink a large move until its tick is accepted.
                Func<double, MarketState> moved = RandomGeneralProblem.Direction(problem, ticker.Solved.Point, random);
                double size = 0.5;
                while (size > 1e-7 && !ticker.Tick(moved(size)))
                {
                    size *= 0.9;
                }

                sizes.Add(size);
                if (size > 1e-7 && tight.Solve(moved(size)) is { Summary.Status: SolveStatus.Converged } fresh)
                {
                    errors.Add(ticker.DistanceFrom(fresh.Holdings));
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
        var ticker = new Ticker(problem, method);
        var later = new MarketState(1e-4, [80.4, 0.0604], 1);
        ticker.Refresh(problem.State);

        long before = GC.GetAllocatedBytesForCurrentThread();
        ticker.Solved.Reset();
        bool accepted = ticker.Refresh(problem.State) && ticker.Tick(later);
        Assert.Equal((true, before), (accepted, GC.GetAllocatedBytesForCurrentThread()));
        Assert.InRange(ticker.DistanceFrom(problem.CreateSolver().Solve(later).Holdings), 0, 1e-4);
        Assert.False(ticker.Tick(new MarketState(0, [80, -0.01], 1)));
    }

    [Fact]
    public void At_the_horizon_every_price_ticks()
    {
        Problem problem = Cases.Load("heston");
        var ticker = new Ticker(problem);
        ticker.Refresh(new MarketState(problem.Horizon, [80, 0.06], 1));
        Assert.True(ticker.Tick(new MarketState(problem.Horizon, [40, 0.2], 1)));
        Assert.InRange(ticker.DistanceFrom([2.0 / 3 / 40, 0]), 0, 1e-14);
    }

    private static Problem AsGeneral(string name)
    {
        Problem problem = Cases.Load(name);
        var model = new GeneralModel(problem.Model.AssetNames, new Generalised(problem.Model));
        return new Problem(model, problem.Utility, problem.Horizon, problem.State, problem.Rate);
    }

    /// <summary>A tick of a general model from its parts, with no limits and for one thread.</summary>
    private sealed class Ticker
    {
        private readonly Arena arena = new();
        private readonly Investment investment;
        private readonly PointLocator locator;
        private readonly Point point;
        private readonly Row move;
        private readonly Row holdings;
        private TickReach reach;
        private double solvedAt;

        public Ticker(Problem problem, SolveMethod method = SolveMethod.Auto)
        {
            investment = problem.Investment;
            Solved = new Expander(new ValueFunction(investment, new() { Method = method }));
            locator = new PointLocator((GeneralEngine)Solved.Value.Engine);
            point = new Point(arena.Matrix(Point.Vectors, problem.Model.Count));
            move = arena.Row(problem.Model.Count);
            holdings = arena.Row(problem.Model.Count);
        }

        public Expander Solved { get; }

        public bool Refresh(MarketState state)
        {
            solvedAt = state.Time;
            bool converged = Solved.Expand(state.Time, state.Prices, default).Status == SolveStatus.Converged;
            reach = converged ? Solved.Evaluator.MeasureTickReach(investment.Horizon - solvedAt, Solved.Point, Solved.Expansion)!.Value : default;
            return converged;
        }

        public bool Tick(MarketState state)
        {
            if (!locator.Locate(state.Prices, Solved.Point.InverseScale, point))
            {
                return false;
            }

            Expansion terms = Solved.Expansion;
            double elapsed = state.Time - solvedAt;
            double kappa = investment.Utility.Kappa;
            Rows<Lanes128>.AddScaled(point.Position, -1, Solved.Point.Position, move);
            Kernels.RowTimes(move, terms.Hessian, holdings);
            for (int i = 0; i < holdings.Length; i++)
            {
                holdings[i] += terms.Gradient(i) + (terms.GradientRate[i] * elapsed);
            }

            locator.Hedge.ToHedge(holdings);
            Rows<Lanes128>.AddScaled(point.Myopic, kappa, holdings, holdings);
            bool isNear = Math.Abs(kappa) * reach.Error(Rows<Lanes128>.Largest(move), elapsed) <= Tolerance * Rows<Lanes128>.Largest(holdings);
            Rows<Lanes128>.Scale(holdings, investment.UnitsPerGradient(state.Time, state.Wealth));
            return isNear;
        }

        /// <summary>The last tick's distance from some holdings, in units times volatility and relative to the largest.</summary>
        public double DistanceFrom(IEnumerable<double> units)
        {
            double[] risks = [.. units.Zip(point.InverseScale.ToArray(), (held, inverse) => held / inverse)];
            return Measure.Distance(risks, holdings.ToArray()) / Measure.Largest(risks);
        }
    }
}
