namespace Semiclassical.Hpc.Tests;

public class LotTests
{
    private static readonly int Books = int.Parse(Environment.GetEnvironmentVariable("SEMICLASSICAL_BOOKS") ?? "1500", null);

    [Theory]
    [InlineData("lots-stuck")]
    [InlineData("lots-fail")]
    public void Whole_shares_fit_bands_on_net_and_beta_that_nearly_coincide(string name)
    {
        Problem problem = Cases.Load($"orders/{name}");
        TradeResult trade = problem.CreateSolver().Trade(problem.State);
        double[] held = [.. trade.Holdings.Zip(trade.Trades, (after, traded) => after - traded)];
        var unrounded = new Solver(problem.Model, problem.Utility, 1) { Limits = problem.Limits, Costs = problem.Costs! with { Lot = 0 } };
        Assert.InRange(Measure.Distance(unrounded.Trade(problem.State).Holdings, trade.Holdings), 0, 5);

        // A net of −2% and a beta of 2% leave A a weight of −22%.
        Assert.Equal(-0.22, trade.Weights[0], 1e-3);
        Assert.Empty(new BookCheck(problem.Model, problem.Limits!, problem.Costs!, problem.State.Prices.ToArray(), 1e6).Broken(held, trade.Holdings));
        Assert.All(trade.Trades, units => Assert.Equal(Math.Round(units), units));
    }

    [Fact]
    public void Trading_again_at_the_same_state_orders_nothing()
    {
        Problem problem = Cases.Load("orders/lots-retrade-1");
        Solver solver = problem.CreateSolver();
        TradeResult again = solver.Trade(new(0, problem.State.Prices, 1e6) { Holdings = [.. solver.Trade(problem.State).Holdings] });
        Assert.All(again.Trades, units => Assert.Equal(0, units));
        Assert.Empty(again.Warnings);
    }

    // The integer solver here tries every trade within two lots of the unrounded one.
    [Fact]
    public void A_rounding_near_the_unrounded_trade_is_found_wherever_there_is_one_and_is_then_left_alone()
    {
        var missed = new List<int>();
        var retraded = new List<int>();
        int possible = 0;
        for (int seed = 0; seed < Books; seed++)
        {
            (Solver solver, MarketState state) = RandomBook(new Random(seed));
            double[] prices = state.Prices.ToArray();
            double[] held = state.Holdings.ToArray();
            double lot = solver.Costs!.Lot.Others;
            var check = new BookCheck(solver.Model, solver.Limits!, solver.Costs, prices, state.Wealth);
            var unrounded = new Solver(solver.Model, solver.Utility, 1) { Limits = solver.Limits, Costs = solver.Costs with { Lot = 0 } };
            IReadOnlyList<double> target = unrounded.Trade(state).Holdings;

            TradeResult trade = solver.Trade(state);
            bool isFound = trade.Summary.Status == SolveStatus.Converged && !trade.NoLotsFit;
            if (isFound)
            {
                Assert.Empty(check.Broken(held, trade.Holdings));
                Assert.All(trade.Trades, (units, i) => Assert.True(units % lot == 0 || trade.Holdings[i] == 0));
                TradeResult again = solver.Trade(new(0, prices, state.Wealth) { Holdings = [.. trade.Holdings] });
                retraded.AddRange(again.Cost == 0 ? [] : [seed]);
            }

            if (Neighbours(target, held, lot).Any(holdings => check.Broken(held, holdings, tolerance: 0).Count == 0))
            {
                possible++;
                double reach = Math.Max(8 * lot * prices.Max(), 0.02 * state.Wealth);
                missed.AddRange(isFound && target.Select((units, i) => Math.Abs(units - trade.Holdings[i]) * prices[i]).Max() <= reach ? [] : [seed]);
            }
        }

        Assert.InRange(possible, 0.8 * Books, Books);
        Assert.True(missed.Count <= possible / 1000, $"{missed.Count} of {possible} missed: {string.Join(' ', missed.Take(20))}");
        Assert.True(retraded.Count == 0, $"{retraded.Count} traded again: {string.Join(' ', retraded.Take(20))}");
    }

    // A share is a hundred-millionth of this wealth, which the optimiser can mistake for its own rounding.
    [Theory]
    [InlineData(12)]
    [InlineData(30)]
    [InlineData(80)]
    public void Single_shares_fit_a_large_book_between_bands_on_net_and_beta(int count)
    {
        const double Wealth = 5e9;
        var desk = new Desk(count);
        var random = new Random(count);
        double[] Draw(double least, double most) => [.. desk.Names.Select(_ => double.Lerp(least, most, random.NextDouble()))];
        double[] cash = new double[count];
        for (int book = 0; book < 60; book++)
        {
            var limits = new Limits { GrossLeverage = 2, MinNet = -0.02, MaxNet = 0.02, Groups = [new("beta", desk.ByAsset(Draw(0.5, 1.5)), -0.03, 0.03)] };
            var costs = new Costs { Proportional = 0.001, Interval = Desk.Day, Volume = 1e10 };
            double[] prices = Draw(10, 300);
            var state = new MarketState(0, prices, Wealth);
            TradeResult unrounded = desk.Solver(costs, limits).Trade(state);
            TradeResult trade = desk.Solver(costs with { Lot = 1 }, limits).Trade(state);

            Assert.Equal(SolveStatus.Converged, trade.Summary.Status);
            Assert.InRange(Measure.Distance(unrounded.Weights, trade.Weights), 0, 1e-4);
            Assert.Empty(new BookCheck(desk.Model(), limits, costs, prices, Wealth).Broken(cash, trade.Holdings, tolerance: 1e-10));
        }
    }

    [Fact]
    public void A_book_that_stays_put_for_want_of_a_rounding_says_so()
    {
        // A lot of either is over 1% of wealth, and no whole numbers of them short of a thousand are within 0.00001% of each other.
        var model = new SeparableModel([new("A", PriceProcess.Lognormal(0.2, 0.2)), new("B", PriceProcess.Lognormal(-0.2, 0.2))]);
        var solver = new Solver(model, Utility.Crra(1), 1) { Limits = new() { MinNet = -1e-7, MaxNet = 1e-7 }, Costs = new() { Lot = 100 } };
        TradeResult trade = solver.Trade(new(0, [100, 100 * Math.Sqrt(2)], 1e6));
        Assert.Equal([0.0, 0], trade.Trades);
        Assert.True(trade.NoLotsFit);
        Assert.Contains("whole lots", Assert.Single(trade.Warnings));
    }

    [Theory]
    [InlineData(0, 75, 75)]
    [InlineData(72, 75, 72)]
    [InlineData(67, 75, 77)]
    [InlineData(3, 0, 0)]
    public void An_order_is_at_least_the_least_size_or_closes_the_position(double held, double best, double after)
    {
        // At a price of 50 and with these risks, the best holding is 2,000 times the drift, and the least order is 10 units.
        var model = new SeparableModel([new("A", PriceProcess.Lognormal(best / 2000, 0.1))]);
        var solver = new Solver(model, Utility.Crra(1), 1) { Costs = new() { MinTrade = 500 } };
        Assert.Equal(after, solver.Trade(new(0, [50], 1000) { Holdings = [held] }).Holdings[0], 1e-9);
    }

    [Fact]
    public void Assets_without_lots_keep_a_book_exactly_neutral_around_those_with_them()
    {
        Problem plain = Cases.Load("standard-10");
        AssetValues lots = new(new Dictionary<string, double> { [plain.Model.AssetNames[0]] = 0 }, others: 100);
        var limits = new Limits { MinNet = 1, MaxNet = 1, GrossLeverage = 3 };
        var costs = new Costs { Lot = lots, Proportional = 0.001, Interval = 0.004 };
        TradeResult trade = new Solver(plain.Model, plain.Utility, 1) { Limits = limits, Costs = costs }.Trade(new(0, plain.State.Prices, 1e6));
        Assert.Empty(new BookCheck(plain.Model, limits, costs, plain.State.Prices.ToArray(), 1e6).Broken(new double[10], trade.Holdings));
        Assert.All(trade.Holdings.Skip(1), units => Assert.Equal(0, units % 100));
    }

    private static IEnumerable<double[]> Neighbours(IReadOnlyList<double> target, double[] held, double lot)
    {
        const int Choices = 4;
        for (int code = 0; code < Math.Pow(Choices, held.Length); code++)
        {
            int Offset(int i) => (code / (int)Math.Pow(Choices, i) % Choices) - 1;
            yield return [.. held.Select((units, i) => units + (lot * (Math.Floor((target[i] - units) / lot) + Offset(i))))];
        }
    }

    private static (Solver, MarketState) RandomBook(Random random)
    {
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
        int n = random.Next(2, 7);
        double[] levels = [.. Enumerable.Range(0, n).Select(_ => OneOf(20.0, 50, 100, 200))];
        Asset[] assets = [.. levels.Select((level, i) => new Asset($"A{i}", PriceProcess.ExponentialOu(4, level, 0.3)))];
        double[,] correlation = new double[n, n];
        for (int at = 0; at < n * n; at++)
        {
            correlation[at / n, at % n] = at / n == at % n ? 1 : 0.5;
        }

        double band = OneOf(0.002, 0.02, 0.02, 0.1);
        AssetValues betas = new(assets.ToDictionary(asset => asset.Name, _ => OneOf(0.8, 1, 1.1, 1.2)));
        var solver = new Solver(new SeparableModel(assets, correlation), Utility.Crra(5), 1)
        {
            Limits = new()
            {
                GrossLeverage = OneOf<double?>(1, 2, null),
                Volatility = OneOf<double?>(0.15, null, null),
                MaxWeight = OneOf<double?>(0.5, null),
                MinNet = -band,
                MaxNet = band,
                Groups = [new("beta", betas, -band, band)],
            },
            Costs = new() { Proportional = OneOf(0.0005, 0.002), Interval = OneOf(0.004, 0), Lot = OneOf(1, 1, 10, 100) },
        };
        double[] prices = [.. levels.Select(level => Math.Round(level * (0.9 + (0.2 * random.NextDouble())), OneOf(0, 2)))];
        bool isInvested = random.Next(2) == 0;
        return (solver, new(0, prices, 1e6) { Holdings = [.. prices.Select(price => isInvested ? Math.Round(4e5 * (random.NextDouble() - 0.5) / price) : 0)] });
    }
}
