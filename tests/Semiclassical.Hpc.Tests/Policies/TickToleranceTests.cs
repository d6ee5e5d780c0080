using static System.FormattableString;

namespace Semiclassical.Hpc.Tests;

/// <summary>Accepted ticks against fresh solves, where the bound is hardest to keep: on near twins, and at other tolerances.</summary>
public class TickToleranceTests
{
    private const double Wealth = 1e6;
    private const double TradingSecond = 1 / (252 * 6.5 * 3600);

    // Along the spread, against it, one price alone, and both together.
    private static readonly double[][] Directions = [[1, -1], [-1, 1], [1, 0], [0, -1], [1, 1], [-1, -0.9]];

    [Theory]
    [InlineData("ticks/cir-pair", 112.84, 112.16, -21666.6, 15421.6)]
    [InlineData("ticks/ou-ckls", 938.76, 906.45, 483011, -482243)]
    public void A_move_of_a_tight_spread_is_right_or_refused(string name, double first, double second, double firstUnits, double secondUnits)
    {
        Problem problem = Cases.Load(name);
        LivePolicy policy = Start(problem.CreateSolver(), problem.State.Prices, problem.State.Wealth);
        double[] prices = [first, second];
        double[] holdings = new double[2];
        if (policy.Tick(0, prices, problem.State.Wealth, holdings) == TickStatus.TooFar)
        {
            policy.Refresh(0, prices, problem.State.Wealth, holdings);
        }

        Assert.InRange(Measure.RiskDistance(problem.Model, prices, [firstUnits, secondUnits], holdings), 0, 1e-3);
    }

    [Theory]
    [InlineData(0.97, false)]
    [InlineData(0.99, false)]
    [InlineData(0.999, false)]
    [InlineData(0.97, true)]
    [InlineData(0.99, true)]
    [InlineData(0.999, true)]
    public void Ticks_of_near_twins_are_within_the_tolerance_at_the_edge_of_their_reach(double correlation, bool asGeneralModel)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 12; trial++)
        {
            double secondSpeed = 2 + (0.4 * random.NextDouble());
            double[] prices = [95 + (20 * random.NextDouble()), 0];
            prices[1] = prices[0] + (2 * random.NextDouble()) - 1;
            SeparableModel pair = CirPair(secondSpeed, correlation);
            MarketModel model = asGeneralModel ? GeneralCirPair(secondSpeed, correlation) : pair;
            Utility utility = Utility.Crra(2 + (30 * random.NextDouble()));
            LivePolicy policy = Start(new Solver(model, utility, horizon: 1), prices);
            var exact = new Solver(pair, utility, horizon: 1);
            Assert.All(Directions, direction => Assert.InRange(AtTheEdge(policy, exact, prices, direction).Error, 0, 1e-3));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_looser_tolerance_reaches_further_and_each_is_kept(bool asGeneralModel)
    {
        double[] prices = [108, 95];
        var exact = new Solver(CirPair(3, 0.5), Utility.Crra(5), horizon: 1);
        MarketModel model = asGeneralModel ? GeneralCirPair(3, 0.5) : exact.Model;
        double lastReach = 0;
        foreach (double tolerance in (double[])[1e-5, 1e-4, 1e-3, 1e-2])
        {
            LivePolicy policy = Start(new Solver(model, exact.Utility, horizon: 1, options: new() { TickTolerance = tolerance }), prices);
            (double reach, double error) = AtTheEdge(policy, exact, prices, [1, -1]);
            Assert.InRange(error, 0, tolerance);
            Assert.InRange(reach, 2 * lastReach, 1);
            lastReach = reach;
        }
    }

    [Fact]
    public void A_fitted_book_that_is_refused_every_few_seconds_lasts_minutes_at_a_hundredth()
    {
        Problem problem = Cases.Load("fitted-stocks-50");
        const int Seconds = 600;
        Assert.InRange(Refusals(problem, 1e-3, Seconds), Seconds / 10, Seconds);
        Assert.InRange(Refusals(problem, 1e-2, Seconds), 0, Seconds / 60);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void A_tolerance_out_of_range_is_refused_by_name(double tolerance)
    {
        InvalidProblemException refusal = Assert.Throws<InvalidProblemException>(() => new SolverOptions { TickTolerance = tolerance });
        Assert.StartsWith("solver.tickTolerance", refusal.Message, StringComparison.Ordinal);
    }

    private static SeparableModel CirPair(double secondSpeed, double correlation) =>
        new([new("A", PriceProcess.Cir(2, 100, 2)), new("B", PriceProcess.Cir(secondSpeed, 100, 2))], new[,] { { 1, correlation }, { correlation, 1 } });

    private static GeneralModel GeneralCirPair(double secondSpeed, double correlation) => GeneralModel.FromFormulas(
        ["A", "B"],
        ["2 * (100 - A)", Invariant($"{secondSpeed} * (100 - B)")],
        [["2 * sqrt(A)", "0"], [Invariant($"2 * {correlation} * sqrt(B)"), Invariant($"2 * sqrt((1 - {correlation}^2) * B)")]]);

    private static LivePolicy Start(Solver solver, ReadOnlySpan<double> prices, double wealth = Wealth)
    {
        var policy = new LivePolicy(solver);
        Assert.Equal(SolveStatus.Converged, policy.Refresh(0, prices, wealth, new double[prices.Length]).Status);
        return policy;
    }

    // The largest relative move that is accepted, and how far off its tick is.
    private static (double Reach, double Error) AtTheEdge(LivePolicy policy, Solver exact, double[] start, double[] direction)
    {
        double[] holdings = new double[start.Length];
        for (double size = 0.1; size > 1e-7; size *= 0.9)
        {
            double[] prices = [.. start.Zip(direction, (price, share) => price * (1 + (size * share)))];
            if (policy.Tick(0, prices, Wealth, holdings) == TickStatus.Accepted)
            {
                return (size, Measure.RiskDistance(exact.Model, prices, exact.Solve(new MarketState(0, prices, Wealth)).Holdings, holdings));
            }
        }

        return (0, double.PositiveInfinity);
    }

    // Each price takes a step of its own volatility every second, and a refused tick is followed by a refresh.
    private static int Refusals(Problem problem, double tolerance, int seconds)
    {
        var model = (SeparableModel)problem.Model;
        double[] prices = problem.State.Prices.ToArray();
        double[] holdings = new double[prices.Length];
        LivePolicy policy = Start(problem.CreateSolver(new() { TickTolerance = tolerance }), prices);
        var random = new Random(1);
        int refusals = 0;
        for (int second = 1; second <= seconds; second++)
        {
            for (int i = 0; i < prices.Length; i++)
            {
                prices[i] += ((2 * random.Next(2)) - 1) * model.Assets[i].Process.VolatilityAt(prices[i]) * Math.Sqrt(TradingSecond);
            }

            double time = second * TradingSecond;
            if (policy.Tick(time, prices, Wealth, holdings) != TickStatus.Accepted)
            {
                refusals++;
                policy.Refresh(time, prices, Wealth, holdings);
            }
            else if (second % 50 == 0)
            {
                IReadOnlyList<double> fresh = policy.Solver.Solve(new MarketState(time, prices, Wealth)).Holdings;
                Assert.InRange(Measure.RiskDistance(model, prices, fresh, holdings), 0, tolerance);
            }
        }

        return refusals;
    }
}
