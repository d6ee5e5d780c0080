namespace Semiclassical.Hpc.Tests;

public class LimitsTests
{
    [Theory]
    [InlineData("fitted-stocks-50", 300)]
    [InlineData("cir-correlated-3", 2000)]
    [InlineData("mixed-6", 2000)]
    [InlineData("ou-negative-price-2", 1000)]
    [InlineData("linear-4", 1000)]
    [InlineData("standard-10", 2000)]
    public void Solves_and_ticks_meet_the_optimality_conditions(string name, int draws)
    {
        Problem problem = Cases.Load(name);
        var random = new Random(1);
        int n = problem.Model.Count;

        // Round bounds make vertices at which more limits are active than there are assets.
        double Tenths(int least, int most) => random.Next(least, most + 1) / 10.0;
        for (int draw = 0; draw < draws / 10; draw++)
        {
            var lower = problem.Model.AssetNames.Where(_ => random.Next(4) > 0).ToDictionary(asset => asset, _ => Tenths(-2, 1));
            var upper = problem.Model.AssetNames.Where(_ => random.Next(4) > 0).ToDictionary(asset => asset, asset => lower.GetValueOrDefault(asset, -0.1) + Tenths(0, 3));
            double least = lower.Values.Sum(bound => Math.Max(bound, 0)) - upper.Values.Sum(bound => Math.Min(bound, 0));
            var limits = new Limits { MinWeights = lower, MaxWeights = upper, GrossLeverage = draw % 5 == 0 ? null : least + Tenths(0, n) };
            var policy = new LivePolicy(new Solver(problem.Model, problem.Utility, problem.Horizon, problem.Rate, new() { Tolerance = 1e-3 }) { Limits = limits });
            double[] holdings = new double[n], ticked = new double[n];
            for (int move = 0; move < 10; move++)
            {
                double[] prices = [.. problem.State.Prices.ToArray().Select(price => (price + 0.01) * (0.9 + (0.2 * random.NextDouble())))];
                Assert.Null(policy.Refresh(problem.State.Time, prices, 1e6, holdings).Reason);
                CheckOptimal(problem.Model, limits, prices, policy.GetSolution());
                Assert.Equal(TickStatus.Accepted, policy.Tick(problem.State.Time, prices, 1e6, ticked));
                Assert.InRange(Measure.Distance(holdings, ticked), 0, 1e-8 * Measure.Largest(policy.GetSolution().UnconstrainedHoldings));
            }
        }
    }

    [Fact]
    public void Uncorrelated_assets_are_clipped_and_the_value_stays()
    {
        var model = new SeparableModel([new("A", PriceProcess.Lognormal(0.1, 0.2)), new("B", PriceProcess.Lognormal(-0.05, 0.1)), new("C", PriceProcess.Lognormal(0.01, 0.2))]);
        Solution solution = new Solver(model, Utility.Crra(2), 1) { Limits = new() { MinWeight = 0, MaxWeight = 1 } }.Solve(new MarketState(0, [10, 20, 50], 100));
        Measure.Close([1, 0, 0.125], solution.Weights, 1e-12);
        Measure.Close([12.5, -12.5, 0.25], solution.UnconstrainedHoldings, 1e-12);
        Assert.Equal(-0.25 * (0.25 + 0.25 + 0.0025), solution.S0!.Value, 1e-12);
    }

    [Fact]
    public void An_asset_priced_at_zero_has_no_weight_to_limit_and_hedges_the_rest()
    {
        var model = new SeparableModel([new("A", PriceProcess.OrnsteinUhlenbeck(1, 2, 1)), new("B", PriceProcess.OrnsteinUhlenbeck(1, 30, 2))], new[,] { { 1, 0.5 }, { 0.5, 1 } });
        Solution Solve(Limits limits, double wealth) => new Solver(model, Utility.Cara(0.1), 1) { Limits = limits }.Solve(new MarketState(1, [0, 20], wealth));
        Solution solution = Solve(new() { GrossLeverage = 1 }, 100);

        // With B held at 5 units, A's own first-order condition is 1·φ + 1·5 = 2/0.1.
        Measure.Close([15, 5], solution.Holdings, 1e-12);
        Assert.Contains("'A'", Solve(new() { MinWeight = 0.1 }, 100).Summary.Reason);
        Assert.Contains("state.wealth", Solve(new() { GrossLeverage = 1 }, -100).Summary.Reason);
    }

    // Weights of 2.5 and −1 times the multiplier's share, less the multipliers of the rows over the variances 0.04 and 0.01.
    [Fact]
    public void Volatility_net_and_group_limits_give_their_closed_forms()
    {
        var model = new SeparableModel([new("A", PriceProcess.Lognormal(0.1, 0.2)), new("B", PriceProcess.Lognormal(-0.01, 0.1))]);
        Solution Solve(Limits limits) => new Solver(model, Utility.Log, 1) { Limits = limits }.Solve(new MarketState(0, [10, 20], 100));
        double share = 0.1 / Math.Sqrt(0.26);
        Measure.Close([2.5 * share, -share], Solve(new() { Volatility = 0.1 }).Weights, 1e-11);
        Measure.Close([2.2, -2.2], Solve(new() { MinNet = 0, MaxNet = 0 }).Weights, 1e-12);
        Measure.Close([1.5, -3], Solve(new() { Groups = [new("beta", new(new Dictionary<string, double> { ["A"] = 2 }, 1), max: 0)] }).Weights, 1e-12);
        Assert.Equal((1 - share) * (1 - share), Solve(new() { Volatility = 0.1 }).LostToLimits!.Value, 1e-10);
        Assert.Equal(0, Solve(new() { Volatility = 9 }).LostToLimits);
    }

    [Fact]
    public void Limits_that_cannot_be_met_together_are_named_and_no_others()
    {
        Problem problem = Cases.Load("cir-correlated-3");
        string Conflict(Limits limits) => Assert.Throws<InvalidProblemException>(() => new Solver(problem.Model, problem.Utility, 1) { Limits = limits }).Message;
        AssetValues first = new(new Dictionary<string, double> { ["A001"] = 1 });
        Assert.Equal(
            "limits.min of group 'one' and maxWeight of 'A001' cannot be met together",
            Conflict(new() { GrossLeverage = 5, MaxNet = 3, MaxWeight = 0.2, Groups = [new("one", first, min: 0.3)] }));
        Assert.Equal(
            "limits.grossLeverage, maxNet and min of group 'one' cannot be met together",
            Conflict(new() { GrossLeverage = 1, MaxNet = 0, MinWeight = -2, Groups = [new("one", first, min: 0.6)] }));
        Assert.Contains("minNet, 1, is above maxNet, 0", Conflict(new() { MinNet = 1, MaxNet = 0 }));
    }

    [Fact]
    public void A_general_model_is_limited_in_its_own_covariance()
    {
        Problem problem = Cases.Load("mixed-6");
        var limits = new Limits { GrossLeverage = 1, MaxWeight = 0.3 };
        var model = new GeneralModel(problem.Model.AssetNames, new Generalised(problem.Model));
        CheckOptimal(problem.Model, limits, problem.State.Prices.ToArray(), new Solver(model, problem.Utility, problem.Horizon, problem.Rate) { Limits = limits }.Solve(problem.State));
    }

    [Fact]
    public void Limited_solves_and_ticks_allocate_nothing()
    {
        Problem problem = Cases.Load("standard-10");
        var policy = new LivePolicy(new Solver(problem.Model, problem.Utility, problem.Horizon, problem.Rate) { Limits = new() { GrossLeverage = 2, MaxWeight = 0.4 } });
        double[] prices = problem.State.Prices.ToArray(), holdings = new double[10];
        policy.Refresh(0, prices, 1e6, holdings);
        long before = GC.GetAllocatedBytesForCurrentThread();
        prices[3] *= 1.05;
        SolveStatus solved = policy.Refresh(0, prices, 1e6, holdings).Status;
        prices[4] *= 1.001;
        TickStatus ticked = policy.Tick(0, prices, 1e6, holdings);
        Assert.Equal((SolveStatus.Converged, TickStatus.Accepted, before), (solved, ticked, GC.GetAllocatedBytesForCurrentThread()));
        Assert.Equal(2, holdings.Zip(prices, (held, price) => Math.Abs(held * price)).Sum() / 1e6, 1e-12);
    }

    // The weights are feasible, and one multiplier of the gross limit leaves no allowed move that lowers the distance.
    private static void CheckOptimal(MarketModel model, Limits limits, double[] prices, Solution solution)
    {
        const double Slack = 1e-10;
        double[] Slopes(Func<int, double> holding) => [.. prices.Select((price, i) => Enumerable.Range(0, prices.Length).Sum(j => Measure.Covariance(model, prices, i, j) * holding(j)) / price)];

        double[] slopes = Slopes(j => solution.Holdings[j] - solution.UnconstrainedHoldings[j]);
        double gross = limits.GrossLeverage ?? double.PositiveInfinity, least = 0, most = solution.GrossExposure < gross - Slack ? 0 : double.PositiveInfinity;
        Assert.InRange(solution.GrossExposure!.Value, 0, gross + Slack);
        foreach ((int i, string name) in model.AssetNames.Index())
        {
            double weight = solution.Weights[i];
            double lower = limits.MinWeights.GetValueOrDefault(name, limits.MinWeight ?? -1e300), upper = limits.MaxWeights.GetValueOrDefault(name, limits.MaxWeight ?? 1e300);
            Assert.InRange(weight, lower - Slack, upper + Slack);
            foreach (int way in new[] { -1, 1 }.Where(way => Math.Abs(weight - (way > 0 ? upper : lower)) > Slack))
            {
                (least, most) = way * weight > -Slack ? (Math.Max(least, -way * slopes[i]), most) : (least, Math.Min(most, way * slopes[i]));
            }
        }

        Assert.InRange(least - most, double.NegativeInfinity, 1e-8 * Measure.Largest(Slopes(j => solution.UnconstrainedHoldings[j])));
    }
}
