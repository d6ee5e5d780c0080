namespace Semiclassical.Hpc.Tests;

public class TradeTests
{
    [Theory]
    [InlineData("mixed-cara-rate-6")]
    [InlineData("log-linear-5")]
    [InlineData("ou-negative-price-2")]
    [InlineData("yields-5")]
    public void With_no_costs_or_limits_a_trade_gives_the_holdings_of_a_solve(string name)
    {
        Problem problem = Cases.Load(name);
        TradeResult trade = problem.CreateSolver().Trade(Holding(problem.State, [.. problem.Model.AssetNames.Select(_ => 10.0)]));
        Measure.Close(Measure.Flat(Cases.Expected(name).GetProperty("holdings")), trade.Holdings, 1e-6);
        Assert.Equal(trade.Holdings.Select(held => held - 10), trade.Trades);
        Assert.Equal((0, 1, 0), (trade.Cost, trade.HedgeShare, trade.Binding.Count));
    }

    // A lognormal asset has no hedge, and its net pull wanders only as its weight drifts: s = γ σ² w (1 − w) σ.
    [Theory]
    [InlineData(0.001, 0, 0)]
    [InlineData(0, 0.05, 0)]
    [InlineData(0.001, 0, 0.01)]
    public void A_merton_investor_trades_to_the_edge_of_the_cube_root_band(double proportional, double perUnit, double interval)
    {
        const double Gamma = 4, Variance = 0.04, Merton = 0.06 / (Gamma * Variance), Cost = 0.001, Horizon = 20;
        double noise = Gamma * Variance * Merton * (1 - Merton) * 0.2;
        double width = Math.Cbrt((1.5 * Cost * noise * noise) + Math.Pow(Cost * noise / 0.2, 3) + Math.Pow(Cost / Horizon, 3)) - (0.5826 * noise * Math.Sqrt(interval));
        double reach = width / (Gamma * Variance);
        var solver = new Solver(Lognormal(0.06), Utility.Crra(Gamma), Horizon) { Costs = new() { Proportional = proportional, PerUnit = perUnit, Interval = interval } };
        TradeResult From(double weight) => solver.Trade(new(0, [50], 1000) { Holdings = [weight * 20] });

        Assert.Equal(Merton - reach, From(0).Weights[0], 1e-12);
        Assert.Equal(Merton + reach, From(1).Weights[0], 1e-12);
        Assert.Equal(Cost * (Merton - reach) * 1000, From(0).Cost, 1e-12);
        Assert.Equal(0.2 * (Merton - reach), From(0).Volatility, 1e-12);
        Assert.Equal([0.0], From(Merton + (0.99 * reach)).Trades);
    }

    [Theory]
    [InlineData(-0.06, -0.25)]
    [InlineData(-0.01, 0)]
    [InlineData(0.06, 0.375)]
    public void A_borrowing_fee_comes_off_the_return_of_a_short_position_only(double drift, double weight)
    {
        var solver = new Solver(Lognormal(drift), Utility.Crra(4), 1) { Costs = new() { Borrow = 0.02 } };
        Assert.Equal(weight, solver.Trade(new(0, [50], 1000) { Holdings = [3] }).Weights[0], 1e-12);
    }

    [Fact]
    public void A_risk_scale_acts_as_that_factor_on_the_covariance()
    {
        double Weight(Limits? limits)
        {
            var policy = new LivePolicy(new Solver(Lognormal(0.06), Utility.Crra(1), 1) { Limits = limits });
            double[] holdings = [0];
            policy.Refresh(0, [50], 50, holdings);
            TradeSummary trade = policy.Trade(0, [50], 50, [0], holdings, riskScale: 4);
            Assert.Equal(0.4 * holdings[0], trade.Volatility, 1e-12);
            return holdings[0];
        }

        Assert.Equal(0.06 / 0.16, Weight(null), 1e-12);
        Assert.Equal(0.25, Weight(new() { Volatility = 0.1 }), 1e-12);
    }

    [Theory]
    [InlineData("standard-10", 0)]
    [InlineData("standard-50", 0)]
    [InlineData("linear-4", 0)]
    [InlineData("mixed-cara-rate-6", 0)]
    [InlineData("standard-10", 10)]
    [InlineData("standard-50", 25)]
    public void Trades_keep_to_every_limit_and_a_quiet_market_gives_no_orders(string name, double lot)
    {
        Problem problem = Cases.Load(name);
        int n = problem.Model.Count;
        var random = new Random(1);
        for (int draw = 0; draw < 60; draw++)
        {
            Limits limits = RandomLimits(problem.Model, random);
            var solver = new Solver(problem.Model, problem.Utility, problem.Horizon, problem.Rate, new() { Tolerance = 1e-4 })
            {
                Limits = limits,
                Costs = new() { Proportional = 0.01 * random.NextDouble(), Borrow = 0.01, Lot = lot },
            };
            var policy = new LivePolicy(solver);
            double[] prices = problem.State.Prices.ToArray();
            double[] held = [.. prices.Select(price => Math.Round(4e6 * (random.NextDouble() - 0.5) / n / price))];
            double[] holdings = new double[n], again = new double[n];
            for (int move = 0; move < 4; move++, held = [.. holdings])
            {
                prices = [.. prices.Select(price => price * (1 + (0.02 * (random.NextDouble() - 0.5))))];
                policy.Refresh(problem.State.Time, prices, 1e6, again);
                TradeSummary trade = policy.Trade(problem.State.Time, prices, 1e6, held, holdings);
                Assert.Null(trade.Reason);
                CheckAllowed(problem.Model, limits, prices, holdings, trade.Volatility);
                Assert.All(holdings, (after, i) => Assert.True(lot == 0 || after == 0 || (after - held[i]) % lot == 0));
                if (lot == 0)
                {
                    Assert.Equal(0, policy.Trade(problem.State.Time, prices, 1e6, holdings, again).Cost);
                    Assert.Equal(holdings, again);
                }
            }
        }
    }

    [Fact]
    public void A_trade_on_the_tick_path_follows_a_fresh_one_and_allocates_nothing()
    {
        Problem plain = Cases.Load("standard-10");
        Solver solver = new Problem(plain.Model, plain.Utility, plain.Horizon, plain.State, plain.Rate)
        {
            Limits = new() { GrossLeverage = 8, Volatility = 0.6, MaxNet = 1 },
            Costs = new() { Proportional = 0.002 },
        }.CreateSolver();
        var policy = new LivePolicy(solver);
        double[] held = new double[10], holdings = new double[10];
        policy.Refresh(0, plain.State.Prices, 1e6, holdings);
        policy.Trade(0, plain.State.Prices, 1e6, held, held);
        double[] prices = [.. plain.State.Prices.ToArray().Select((price, i) => price * (i % 2 == 0 ? 1.001 : 0.999))];

        long before = GC.GetAllocatedBytesForCurrentThread();
        TradeSummary trade = policy.Trade(1e-6, prices, 1.01e6, held, holdings);
        Assert.Equal((TickStatus.Accepted, before), (trade.Status, GC.GetAllocatedBytesForCurrentThread()));
        Measure.Close(solver.Trade(new(1e-6, prices, 1.01e6) { Holdings = held }).Holdings, holdings, 1e-3);
        Assert.Equal(TickStatus.TooFar, policy.Trade(0, [.. prices.Select(price => 2 * price)], 1e6, held, holdings).Status);
    }

    [Fact]
    public void Holdings_that_break_a_limit_are_brought_back_even_at_the_horizon_and_the_limit_is_named()
    {
        var solver = new Solver(Lognormal(0.06), Utility.Crra(4), 1) { Limits = new() { MaxWeight = 0.5, Slack = 0 }, Costs = new() { Proportional = 0.01 } };
        TradeResult trade = solver.Trade(new(1, [50], 1000) { Holdings = [30] });

        // Half of what the cost of selling the rest leaves: 50 h = (1000 − 0.5 (30 − h)) / 2.
        Assert.Equal(492.5 / 49.75, trade.Holdings[0], 1e-9);
        Assert.Equal(["maxWeight of 'A'"], trade.Binding);
        Assert.Equal([0.0], solver.Trade(new(1, [50], 1000) { Holdings = [-30] }).Trades);
    }

    [Fact]
    public void The_hedges_share_falls_as_the_limits_tighten_and_does_not_depend_on_the_state_traded_first()
    {
        Problem plain = Cases.Load("standard-10");
        double Share(double gross, double move = 1)
        {
            var problem = new Problem(plain.Model, plain.Utility, plain.Horizon, plain.State) { Limits = new() { GrossLeverage = gross } };
            return problem.CreateSolver().Trade(new(0, [.. plain.State.Prices.ToArray().Select(price => price * move)], 1e6)).HedgeShare;
        }

        Assert.Equal(1, Share(1e6), 1e-9);
        Assert.InRange(Share(10), Share(1) + 0.1, 0.99);
        Assert.Equal(Share(1), Share(1, move: 1.2));
    }

    [Fact]
    public void Exact_neutrality_in_whole_lots_is_refused_and_a_little_room_is_enough()
    {
        static Problem Neutral(double room)
        {
            Problem plain = Cases.Load("cir-2");
            return new(plain.Model, plain.Utility, plain.Horizon, plain.State, plain.Rate)
            {
                Costs = new() { Lot = 10 },
                Limits = new() { MinNet = -room, MaxNet = room },
            };
        }

        Assert.Contains("limits.minNet equals maxNet", Assert.Throws<InvalidProblemException>(() => Neutral(0)).Message);
        Problem problem = Neutral(0.01);
        TradeResult trade = problem.CreateSolver().Trade(new(0, problem.State.Prices, 1e6));
        Assert.InRange(trade.Weights.Sum(), -0.01, 0.01);
        Assert.All(trade.Holdings, units => Assert.True(units != 0 && units % 10 == 0));
    }

    [Fact]
    public void Lots_round_toward_the_limit_that_binds_and_say_when_none_fit()
    {
        TradeResult Trade(Limits limits, double held = 0) =>
            new Solver(Lognormal(0.5), Utility.Crra(2), 1) { Limits = limits, Costs = new() { Lot = 3 } }.Trade(new(0, [50], 1000) { Holdings = [held] });

        Assert.Equal([18.0], Trade(new() { GrossLeverage = 1 }).Holdings);
        Assert.Equal([19.0], Trade(new() { Volatility = 0.2 }, held: 1).Holdings);
        Assert.Equal([0.0], Trade(new() { MinWeight = 0, MaxWeight = 0 }, held: 1).Holdings);
        Assert.Contains("whole lots", Trade(new() { MinNet = 0.95, MaxNet = 1 }).Summary.Reason);
    }

    [Fact]
    public void Bad_input_is_named_and_nothing_is_written()
    {
        Problem problem = Cases.Load("cir-2");
        static string Refusal(Action build) => Assert.Throws<InvalidProblemException>(build).Message;
        static AssetValues Of(string asset, double value) => new(new Dictionary<string, double> { [asset] = value });
        Assert.Contains("costs.borrow of 'A002'", Refusal(() => _ = new Costs { Borrow = Of("A002", -1) }));
        Assert.Contains("'Z'", Refusal(() => _ = new Solver(problem.Model, problem.Utility, 1) { Costs = new() { PerUnit = Of("Z", 1) } }));
        Assert.Contains("'tech': loadings names 'Z'", Refusal(() => _ = new Solver(problem.Model, problem.Utility, 1) { Limits = new() { Groups = [new("tech", Of("Z", 1), max: 1)] } }));

        var policy = new LivePolicy(problem.CreateSolver());
        double[] holdings = [7, 7];
        Assert.Equal(TickStatus.NoSolution, policy.Trade(0, problem.State.Prices, 1e6, [0, 0], holdings).Status);
        policy.Refresh(0, problem.State.Prices, 1e6, new double[2]);
        Assert.Contains("A002", policy.Trade(0, problem.State.Prices, 1e6, [0, double.NaN], holdings).Reason);
        Assert.Contains("state.holdings", policy.Trade(0, problem.State.Prices, 1e6, [0], holdings).Reason);
        Assert.Contains("riskScale", policy.Trade(0, problem.State.Prices, 1e6, [0, 0], holdings, riskScale: 0).Reason);
        Assert.Equal([7.0, 7], holdings);
    }

    [Fact]
    public void Costs_limits_and_holdings_survive_the_file()
    {
        const string Sections = """
            "costs": {"proportional": 0.001, "perUnit": {"A002": 0.01}, "borrow": 0.02, "lot": 100, "interval": 0.004},
            "limits": {"volatility": 0.2, "minNet": -0.1, "maxNet": 0.1, "groups": [{"name": "beta", "loadings": {"A001": 1.1}, "max": 0.3}]},
            "state": {"holdings": {"A002": -50},
            """;
        string text = Cases.Load("cir-2").ToJson().Replace("\"state\": {", Sections, StringComparison.Ordinal);
        var problem = Problem.Parse(Problem.Parse(text).ToJson());
        Assert.Equal([0, -50], problem.State.Holdings.ToArray());
        Assert.Equal((0.001, 0, 0.01), (problem.Costs!.Proportional["A002"], problem.Costs.PerUnit["A001"], problem.Costs.PerUnit["A002"]));
        Assert.Equal((0.02, 100, 0.004), (problem.Costs.Borrow["A001"], problem.Costs.Lot["A001"], problem.Costs.Interval));
        Assert.Equal((0.2, -0.1, 0.1), (problem.Limits!.Volatility, problem.Limits.MinNet, problem.Limits.MaxNet));
        GroupLimit group = Assert.Single(problem.Limits.Groups);
        Assert.Equal(("beta", 1.1, 0, null, 0.3), (group.Name, group.Loadings["A001"], group.Loadings["A002"], group.Min, group.Max));
        Assert.Contains("state.holdings.Z", Assert.Throws<InvalidProblemException>(() => Problem.Parse(text.Replace("\"A002\": -50", "\"Z\": 1", StringComparison.Ordinal))).Message);
    }

    private static SeparableModel Lognormal(double drift) => new([new("A", PriceProcess.Lognormal(drift, 0.2))]);

    private static MarketState Holding(MarketState state, double[] held) => new(state.Time, state.Prices, state.Wealth) { Holdings = held };

    private static Limits RandomLimits(MarketModel model, Random random)
    {
        double? Sometimes(double low, double high) => random.Next(3) == 0 ? null : double.Lerp(low, high, random.NextDouble());
        AssetValues loadings = new(model.AssetNames.ToDictionary(name => name, _ => (double)random.Next(2)));
        return new()
        {
            GrossLeverage = Sometimes(0.5, 4),
            MinWeight = Sometimes(-1, 0),
            MaxWeight = Sometimes(0.05, 1),
            Volatility = Sometimes(0.05, 0.5),
            MinNet = Sometimes(-0.3, -0.01),
            MaxNet = Sometimes(0.01, 0.3),
            Groups = [new("sector", loadings, -0.1, Sometimes(0, 0.2))],
        };
    }

    private static void CheckAllowed(MarketModel model, Limits limits, double[] prices, double[] holdings, double reportedVolatility)
    {
        static void Within(double value, double? least, double? most) => Assert.InRange(value, (least ?? -1e300) - 1e-9, (most ?? 1e300) + 1e-9);
        double[] weights = [.. holdings.Zip(prices, (held, price) => held * price / 1e6)];
        double volatility = Math.Sqrt(holdings.SelectMany((a, i) => holdings.Select((b, j) => a * b * Measure.Covariance(model, prices, i, j))).Sum()) / 1e6;
        Assert.Equal(volatility, reportedVolatility, 1e-9);
        Within(volatility, 0, limits.Volatility);
        Within(weights.Sum(Math.Abs), 0, limits.GrossLeverage);
        Within(weights.Sum(), limits.MinNet, limits.MaxNet);
        Assert.All(weights, weight => Within(weight, limits.MinWeight, limits.MaxWeight));
        Assert.All(limits.Groups, group => Within(model.AssetNames.Select((name, i) => group.Loadings[name] * weights[i]).Sum(), group.Min, group.Max));
    }
}
