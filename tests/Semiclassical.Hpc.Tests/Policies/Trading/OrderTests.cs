using MathNet.Numerics.Distributions;

namespace Semiclassical.Hpc.Tests;

/// <summary>Orders must not churn, overdraw, or depend on how the book is written down.</summary>
public class OrderTests
{
    private const int SecondsInDay = 23_400;
    private const double Second = 1.0 / 252 / SecondsInDay;

    // With no slack at all, these books turned over 351%, 200%, 836% and 293% of their wealth.
    [Theory]
    [InlineData(1, true, 0, 0.25)]
    [InlineData(2, false, 0, 0.25)]
    [InlineData(3, true, Second, 0.6)]
    [InlineData(4, false, Second, 0.25)]
    public void A_limit_that_binds_all_day_does_not_churn(int seed, bool limitsGross, double interval, double mostTurnover)
    {
        Limits limits = limitsGross ? new() { GrossLeverage = 2 } : new() { Volatility = 0.2 };
        Assert.InRange(DayOfSeconds(seed, limits, interval), 0, mostTurnover);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_narrow_band_on_the_net_gets_more_slack_than_a_share_of_itself(int seed)
    {
        var limits = new Limits { GrossLeverage = 2, MinNet = -0.01, MaxNet = 0.01 };
        double ofShareOfBand = DayOfSeconds(seed, limits with { Slack = 0.01 }, Second);
        Assert.InRange(DayOfSeconds(seed, limits, Second), 0, ofShareOfBand / 4);
    }

    [Theory]
    [InlineData(0, 0.9)]
    [InlineData(0.95, 0.95)]
    [InlineData(1.2, 0.9)]
    public void Slack_trades_to_inside_a_limit_and_allows_no_more_of_it_when_near(double held, double after)
    {
        var model = new SeparableModel([new("A", PriceProcess.Lognormal(0.5, 0.2))]);
        double Weight(Limits limits) => new Solver(model, Utility.Crra(2), 1) { Limits = limits }.Trade(new(0, [1], 1) { Holdings = [held] }).Weights[0];
        Assert.Equal(after, Weight(new() { GrossLeverage = 1, Slack = 0.1 }), 1e-12);
        Assert.Equal(after, Weight(new() { MaxWeight = 1, Slack = 0.1 }), 1e-12);
        Assert.Equal(after, Weight(new() { MaxNet = 1, Slack = 0.1 }), 1e-12);
        Assert.Equal(after, Weight(new() { Volatility = 0.2, Slack = 0.1 }), 1e-12);
    }

    [Fact]
    public void Daily_trading_has_no_slack_and_pays_its_cost_out_of_the_limit()
    {
        Problem problem = Cases.Load("orders/fully-invested");
        TradeResult trade = problem.CreateSolver().Trade(problem.State);
        Assert.InRange(trade.Weights.Sum(), (1 / 1.002) - 2e-7, (1 / 1.002) + 1e-15);
    }

    [Fact]
    public void Slack_gives_way_where_the_limits_leave_no_room_for_it()
    {
        Problem plain = Cases.Load("standard-10");
        var limits = new Limits { MinWeight = 0, MaxWeight = 0.1, GrossLeverage = 1, MinNet = 1, Slack = 0.05 };
        var solver = new Solver(plain.Model, plain.Utility, 1) { Limits = limits, Costs = new() { Proportional = 0.01 } };
        Assert.All(solver.Trade(new(0, plain.State.Prices, 1e6)).Weights, weight => Assert.Equal(0.1 / 1.01, weight, 1e-10));
    }

    [Theory]
    [InlineData("order-AB", "order-BA", true)]
    [InlineData("spelling-builtin", "spelling-general", false)]
    public void The_same_market_written_another_way_trades_the_same(string first, string second, bool isReversed)
    {
        static IReadOnlyList<double> Holdings(Problem problem) => problem.CreateSolver().Trade(problem.State).Holdings;
        IReadOnlyList<double> other = Holdings(Cases.Load($"orders/{second}"));
        Measure.Close(Holdings(Cases.Load($"orders/{first}")), isReversed ? other.Reverse() : other, 1e-5);
    }

    [Theory]
    [InlineData("cir-correlated-3")]
    [InlineData("mixed-6")]
    [InlineData("standard-10")]
    public void Reordering_renaming_or_generalising_a_book_leaves_its_trade_alone(string name)
    {
        Problem problem = Cases.Load(name);
        var model = (SeparableModel)problem.Model;
        double[] prices = problem.State.Prices.ToArray();
        int[] order = [.. Enumerable.Range(0, model.Count)];
        new Random(1).Shuffle(order);
        IReadOnlyList<double> Holdings(MarketModel market, double[] at) => new Solver(market, Utility.Crra(4), 0.5)
        {
            Limits = new() { GrossLeverage = 3 },
            Costs = new() { Proportional = 0.003, Interval = 0.004, Volume = 1e8 },
        }.Trade(new(0, at, 1e6)).Holdings;

        IReadOnlyList<double> expected = Holdings(model, prices);
        Measure.Close(order.Select(i => expected[i]), Holdings(Reordered(model, order), [.. order.Select(i => prices[i])]), 1e-5);
        Measure.Close(expected, Holdings(new GeneralModel(model.AssetNames, new Generalised(model)), prices), 1e-4);
    }

    [Fact]
    public void Pairs_that_look_alike_trade_the_same_however_they_are_interleaved()
    {
        Asset[] assets = [.. "ABCD".Select(name => new Asset($"{name}", PriceProcess.ExponentialOu(6, 100, 0.3)))];
        var model = new SeparableModel(assets, new[,] { { 1, 0.9, 0, 0 }, { 0.9, 1, 0, 0 }, { 0, 0, 1, 0.9 }, { 0, 0, 0.9, 1 } });
        double Share(MarketModel market) =>
            new Solver(market, Utility.Crra(4), 1) { Limits = new() { GrossLeverage = 3 } }.Trade(new(0, [97, 97, 97, 97], 1e6)).HedgeShare;
        Assert.Equal(Share(model), Share(Reordered(model, [0, 2, 3, 1])), 1e-9);
    }

    [Fact]
    public void A_conflict_names_only_the_limits_in_it()
    {
        string message = Assert.Throws<InvalidProblemException>(() => Cases.Load("orders/conflict-names")).Message;
        Assert.Equal("limits.grossLeverage, minNet and max of group 'beta' cannot be met together", message);
    }

    private static SeparableModel Reordered(SeparableModel model, int[] order)
    {
        double[,] correlation = new double[order.Length, order.Length];
        for (int at = 0; at < correlation.Length; at++)
        {
            (int i, int j) = Math.DivRem(at, order.Length);
            correlation[i, j] = model.Correlation(order[i], order[j]);
        }

        return new([.. order.Select((i, place) => new Asset($"new{place}", model.Assets[i].Process))], correlation);
    }

    // The money traded in a day of decisions a second apart, as a share of wealth, after the first has built the book.
    private static double DayOfSeconds(int seed, Limits limits, double interval)
    {
        const int Count = 15;
        var random = new Random(seed);
        Asset[] assets = [.. Enumerable.Range(0, Count).Select(i => new Asset($"A{i}", PriceProcess.ExponentialOu(0.5 + (2 * random.NextDouble()), 100, 0.25)))];
        var costs = new Costs { Proportional = 0.0005, Interval = interval };
        var policy = new LivePolicy(new Solver(new SeparableModel(assets), Utility.Crra(5), 0.5, rollingHorizon: true) { Limits = limits, Costs = costs });
        double[] prices = [.. assets.Select(_ => 100 * Math.Exp(Normal.Sample(random, 0, 0.1)))];
        double[] held = new double[Count];
        double[] holdings = new double[Count];
        double cash = 1e6;
        double traded = 0;
        policy.Refresh(0, prices, cash, holdings);
        for (int second = 0; second < SecondsInDay; second++)
        {
            double wealth = cash + held.Zip(prices, (units, price) => units * price).Sum();
            TradeSummary trade = policy.Trade(second * Second, prices, wealth, held, holdings);
            Assert.Null(trade.Reason);
            Assert.InRange(trade.Volatility, 0, limits.Volatility ?? 1);
            cash -= trade.Cost;
            for (int i = 0; i < Count; i++)
            {
                cash -= (holdings[i] - held[i]) * prices[i];
                traded += second == 0 ? 0 : Math.Abs(holdings[i] - held[i]) * prices[i] / wealth;
                held[i] = holdings[i];
                prices[i] *= Math.Exp(Normal.Sample(random, 0, 0.25 * Math.Sqrt(Second)));
            }
        }

        return traded;
    }
}
