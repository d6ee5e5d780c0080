using MathNet.Numerics.Distributions;

namespace Semiclassical.Hpc.Tests;

/// <summary>Frozen assets and the caps on a trade are never broken, and other limits give way to them no more than they must.</summary>
public class CollisionTests
{
    private static readonly int Runs = int.Parse(Environment.GetEnvironmentVariable("SEMICLASSICAL_BOOKS") ?? "400", null);
    private static readonly Desk Six = new(6);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_book_far_over_its_gross_limit_uses_all_its_turnover_to_come_down(bool isDense)
    {
        double[] held = [5e6, -5e6, 5e6, -5e6, 5e6, -5e6];
        TradeResult trade = Six.Solver(limits: new() { GrossLeverage = 1, Turnover = 0.5 }, isDense: isDense).Trade(new(0, Six.Prices, Desk.Wealth) { Holdings = held });
        Assert.Equal(2.5, trade.Weights.Sum(Math.Abs), 1e-7);
        Assert.InRange(trade.Trades.Sum(Math.Abs), 0, 0.5 * Desk.Wealth * (1 + 1e-14));
        Assert.Equal(["grossLeverage"], trade.Broken);
        Assert.Contains("grossLeverage", Assert.Single(trade.Warnings));
    }

    [Fact]
    public void Weights_beyond_their_bounds_share_out_a_turnover_that_is_too_small_for_them()
    {
        double[] held = [4e6, 0, 0, -2e6, 0, 0];
        var limits = new Limits { MinWeight = -0.1, MaxWeight = 0.1, Turnover = 0.2 };
        TradeResult trade = Six.Solver(limits: limits).Trade(new(0, Six.Prices, Desk.Wealth) { Holdings = held });
        Measure.Close([0.25, 0, 0, -0.15, 0, 0], trade.Weights, 1e-12);
        Assert.Equal(["maxWeight of 'S0'", "minWeight of 'S3'"], trade.Broken);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_other_assets_hedge_a_frozen_one_whose_risk_is_over_the_limit(bool isDense)
    {
        var state = new MarketState(0, Six.Prices, Desk.Wealth) { Holdings = [1e7, 0, 0, 0, 0, 0], Frozen = ["S0"] };
        TradeResult trade = Six.Solver(limits: new() { Volatility = 0.1 }, isDense: isDense).Trade(state);
        double leastVariance = 1 / MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(6, 6, Desk.Covariance).Inverse()[0, 0];
        Assert.Equal(Math.Sqrt(leastVariance), trade.Volatility, 1e-6);
        Assert.Equal((0, "volatility"), (trade.Trades[0], Assert.Single(trade.Broken)));
    }

    [Fact]
    public void A_tracking_error_that_cannot_be_met_names_the_limits_that_the_benchmark_breaks()
    {
        var limits = new Limits { Volatility = 0.01, MinNet = -0.1, MaxNet = 0.1, MaxWeight = 0.5 };
        string? reason = Six.Solver(limits: limits, benchmark: 1.0 / 6).Trade(Six.State).Decision.Reason;
        Assert.EndsWith("from the benchmark, is below the least that these limits allow: maxNet", reason);
    }

    [Fact]
    public void An_asset_with_no_volume_is_not_traded_and_one_whose_volume_is_unknown_is_warned_of()
    {
        var costs = new Costs { Volume = new(new Dictionary<string, double> { ["S0"] = 0, ["S1"] = 1e7 }), Interval = Desk.Day };
        TradeResult trade = Six.Solver(costs).Trade(Six.State);
        Assert.Equal(0, trade.Trades[0]);
        Assert.Contains("S2, S3, S4, S5", Assert.Single(trade.Warnings));
    }

    [Theory]
    [InlineData(1e-4, "less than it would cost")]
    [InlineData(1e-300, "")]
    [InlineData(1e290, "")]
    public void A_trade_at_a_wealth_in_the_wrong_units_leaves_the_next_alone(double slip, string reason)
    {
        var costs = new Costs { Proportional = 0.002, Volume = 1e7, Lot = 100, Interval = Desk.Day };
        var policy = new LivePolicy(Six.Solver(costs, new() { GrossLeverage = 1, MinNet = -0.01, MaxNet = 0.01, Participation = 0.05 }));
        double[] before = new double[6];
        double[] after = new double[6];
        policy.Refresh(0, Six.Prices, Desk.Wealth, before);
        policy.Trade(0, Six.Prices, Desk.Wealth, Six.Held, before);

        Assert.Contains(reason, policy.Trade(0, Six.Prices, slip * Desk.Wealth, Six.Held, after).Reason ?? "");
        Assert.Equal(TickStatus.Accepted, policy.Trade(0, Six.Prices, Desk.Wealth, Six.Held, after).Status);
        Assert.Equal(before, after);
    }

    [Theory]
    [InlineData(1e-300, false)]
    [InlineData(1e-300, true)]
    [InlineData(1e290, false)]
    [InlineData(1e290, true)]
    public void A_tick_or_trade_that_overflows_within_the_limits_leaves_the_next_alone(double slip, bool isDense)
    {
        // With a constant absolute risk aversion, the weights grow as the wealth falls.
        var limits = new Limits { GrossLeverage = 1, MinNet = 0.9, MaxNet = 1, MinWeight = 0, Volatility = 0.3 };
        var policy = new LivePolicy(new Solver(Six.Model(isDense, speed: 4), Utility.Cara(Desk.Gamma / Desk.Wealth), 1) { Limits = limits });
        double[] before = new double[6];
        double[] after = new double[6];
        policy.Refresh(0, Six.Prices, Desk.Wealth, before);
        policy.Tick(0, Six.Prices, slip * Desk.Wealth, after);

        Assert.Equal(TickStatus.Accepted, policy.Tick(0, Six.Prices, Desk.Wealth, after));
        Measure.Close(before, after, 1e-6);

        policy.Trade(0, Six.Prices, Desk.Wealth, Six.Held, before);
        policy.Trade(0, Six.Prices, slip * Desk.Wealth, Six.Held, after);
        Assert.Equal(TickStatus.Accepted, policy.Trade(0, Six.Prices, Desk.Wealth, Six.Held, after).Status);
        Measure.Close(before, after, 1e-6);
    }

    [Fact]
    public void Over_runs_of_days_with_every_feature_each_trade_keeps_its_caps_and_names_what_it_leaves_broken()
    {
        var faults = new List<string>();
        int collisions = 0;
        for (int seed = 0; seed < Runs; seed++)
        {
            collisions += RunDays(seed, faults);
        }

        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(12))}");
        Assert.InRange(collisions, Runs / 4, 6 * Runs);
    }

    // Returns the number of trades that left limits broken.
    private static int RunDays(int seed, List<string> faults)
    {
        var random = new Random(seed);
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var desk = new Desk(OneOf(5, 8, 20, 40));
        int n = desk.Names.Length;
        AssetValues? benchmark = OneOf<AssetValues?>(null, null, 1.0 / n);
        double net = benchmark is null ? 0 : 1;
        double band = OneOf(0.01, 0.05);
        var limits = new Limits
        {
            GrossLeverage = OneOf<double?>(null, 1.5),
            Volatility = OneOf<double?>(null, 0.04),
            MinWeight = OneOf<double?>(null, benchmark is null ? -2.0 / n : 0),
            MaxWeight = OneOf<double?>(null, 2.0 / n),
            MinNet = net - band,
            MaxNet = net + band,
            Turnover = OneOf<double?>(null, 0.1, 0.5),
            Participation = OneOf<double?>(null, 0.02),
            Groups = [new("odd", desk.ByAsset([.. desk.Names.Select((_, i) => i % 2.0)]), (net / 2) - 0.2, (net / 2) + 0.2)],
        };
        var costs = new Costs
        {
            Proportional = OneOf(0, 0.001),
            Volume = 2e7,
            Impact = OneOf(0, 1),
            Borrow = 0.01,
            Lot = OneOf(0, 100, 10_000),
            MinTrade = OneOf(0, 20_000),
            Interval = OneOf(Desk.Day, Desk.Day / 10),
        };
        Solver solver = desk.Solver(costs, limits, benchmark, isDense: OneOf(false, true), speed: OneOf(0, 0, 2));

        double[] held = [.. desk.Names.Select(_ => Math.Round(Desk.Wealth / n * Normal.Sample(random, net, 1)))];
        double[] prices = desk.Prices;
        int collisions = 0;
        for (int day = 0; day < 6; day++)
        {
            prices = [.. prices.Select(price => price * Math.Exp(Normal.Sample(random, 0, 0.02)))];
            double[] forecasts = [.. desk.Fast.Concat(desk.Slow).Select(size => size * Normal.Sample(random, 0, 1))];
            bool[] frozen = [.. desk.Names.Select(_ => random.Next(10) == 0)];
            TradeResult trade = solver.Trade(new(0, prices, Desk.Wealth) { Holdings = held }, new TradeInputs { Forecasts = forecasts, Frozen = frozen });
            if ((trade.Summary.Reason ?? Fault(trade, new(solver.Model, limits, costs, prices, Desk.Wealth, benchmark), costs, held, prices, frozen)) is { } fault)
            {
                faults.Add($"seed {seed}, day {day}: {fault}");
                break;
            }

            collisions += trade.Broken.Count > 0 ? 1 : 0;
            held = [.. trade.Holdings];
        }

        return collisions;
    }

    private static string? Fault(TradeResult trade, BookCheck check, Costs costs, double[] held, double[] prices, bool[] frozen)
    {
        bool IsSendable(int i) => trade.Trades[i] == 0 || (!frozen[i] && (trade.Holdings[i] == 0 || IsLargeAndWhole(i)));
        bool IsLargeAndWhole(int i) =>
            Math.Abs(trade.Trades[i]) * prices[i] >= costs.MinTrade.Others && (costs.Lot.Others == 0 || trade.Trades[i] % costs.Lot.Others == 0);
        if (Enumerable.Range(0, held.Length).Where(i => !IsSendable(i)).Select(i => $"asset {i} trades {trade.Trades[i]}").FirstOrDefault() is { } order)
        {
            return order;
        }

        string[] unnamed = [.. check.Broken(held, trade.Holdings, 1e-8).Except(trade.Broken)];
        string[] misnamed = [.. trade.Broken.Except(check.Broken(held, trade.Holdings, 0))];
        return unnamed.Length + misnamed.Length == 0 ? null : $"broken but not named: {string.Join(", ", unnamed)}; named but met: {string.Join(", ", misnamed)}";
    }
}
