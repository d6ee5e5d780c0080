namespace Semiclassical.Hpc.Research.Tests;

public class BacktestTests
{
    private static readonly BacktestPlan Plain = new(Paths.LeastSquares("exponential-ou"))
    {
        Utility = Utility.Crra(10),
        Horizon = 0.5,
        Rate = 0.03,
        Wealth = 1000,
        Limits = new() { GrossLeverage = 2 },
        Costs = new() { Proportional = 0.001 },
        Window = 300,
        Refit = 20,
        Rebalance = 1,
    };

    private static readonly BacktestPlan Defaults = new(new FitOptions("exponential-ou") { MayLeaveOut = true });

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Changing_later_rows_never_changes_earlier_holdings(int delay)
    {
        static double Shake(int row, int asset) => row <= 400 ? 1 : 1 + (0.02 * Math.Sin(row * (asset + 1)));
        static PriceSeries Shaken(PriceSeries series, int asset) =>
            series with { Prices = [.. series.Prices.Select((price, row) => price * Shake(row, asset))] };

        BacktestPlan options = Plain with { Delay = delay };
        BacktestResult first = Backtest.Run(Sample(450), options);
        BacktestResult second = Backtest.Run([.. Sample(500).Select(Shaken)], options);
        foreach ((StrategyResult one, StrategyResult other) in first.Strategies.Zip(second.Strategies))
        {
            AssertSameUntil(101, one, other);
            Assert.NotEqual(one.History[120].Holdings, other.History[120].Holdings);
        }
    }

    [Fact]
    public void Whether_a_leap_proves_a_bad_print_changes_nothing_before_that_is_known()
    {
        // The leap falls on a refit's last row, and on the day itself it is marked as it stands.
        const int Leap = 252 + 41;
        PriceSeries[] printed = Sample(340);
        PriceSeries[] lasting = Sample(340);
        printed[0].Prices[Leap] *= 1.7;
        Array.ForEach([.. Enumerable.Range(Leap, 340 - Leap)], row => lasting[0].Prices[row] *= 1.7);

        BacktestResult first = Backtest.Run(printed, Defaults);
        BacktestResult second = Backtest.Run(lasting, Defaults);
        Assert.All(first.Strategies.Zip(second.Strategies), pair => AssertSameUntil(42, pair.First, pair.Second));
        Assert.Equal(first.Recommended.History[40].Holdings, first.Recommended.History[41].Holdings);
        Assert.Contains(first.Journal.Events, entry => entry.Date == printed[0].Dates[Leap] && entry.Text.Contains("bad print"));
        Assert.Contains(first.PriceWarnings, text => text.Contains(Wording.Date(printed[0].Dates[Leap])));
    }

    [Fact]
    public void The_policies_hold_what_a_fit_of_the_rows_before_gives()
    {
        PriceSeries[] prices = Sample(330);
        BacktestResult result = Backtest.Run(prices, Plain with { Limits = null });
        var solver = new Solver(new ModelFit([.. prices.Select(series => series.Slice(20..320))], Plain.Fit, []).Model, Plain.Utility, 0.5, 0.03);
        AccountState dynamic = result.Strategies[0].History[20];
        AccountState myopic = result.Strategies[1].History[20];
        Solution At(double wealth) => solver.Solve(new MarketState(0, [.. prices.Select(series => series.Prices[320])], wealth));
        Assert.Equal(At(dynamic.Wealth).Holdings, dynamic.Holdings, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(At(myopic.Wealth).MyopicHoldings, myopic.Holdings, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void With_all_rows_each_fit_has_every_row_before_it()
    {
        PriceSeries[] prices = Sample(330);
        BacktestResult result = Backtest.Run(prices, Plain with { Limits = null, Window = BacktestOptions.AllRows });
        var solver = new Solver(new ModelFit([.. prices.Select(series => series.Slice(..312))], Plain.Fit, []).Model, Plain.Utility, 0.5, 0.03);
        AccountState dynamic = result.Strategies[0].History[60];
        Solution expected = solver.Solve(new MarketState(0, [.. prices.Select(series => series.Prices[312])], dynamic.Wealth));
        Assert.Equal(prices[0].Dates[252], result.Dates[0]);
        Assert.Equal(expected.Holdings, dynamic.Holdings, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void With_factors_an_asset_enters_on_a_quarter_of_the_window()
    {
        PriceSeries[] prices = Sample(400);
        prices[3] = prices[3].Slice(250..);
        BacktestResult result = Backtest.Run(prices, Defaults with { Fit = Defaults.Fit with { Factors = 1 }, Rebalance = 1 });
        Assert.Equal(prices[0].Dates[252 + 63], result.Strategies[2].History.First(close => close.Holdings[3] > 0).Date);
        Assert.Equal(0, result.Journal.FailedRefits);
    }

    [Fact]
    public void The_recommended_account_opens_with_the_trade_of_a_solver_that_has_the_default_limits()
    {
        PriceSeries[] prices = Sample(305);
        AccountState opening = Backtest.Run(prices, Plain with { Limits = null }).Recommended.History[0];
        var solver = new Solver(new ModelFit([.. prices.Select(series => series.Slice(..300))], Plain.Fit, []).Model, Plain.Utility, 0.5, 0.03)
        {
            Limits = new() { Volatility = 0.2, MinWeight = -2, MaxWeight = 2 },
            Costs = new() { Proportional = 0.001, Interval = 1.0 / 252 },
        };
        TradeResult expected = solver.Trade(new MarketState(0, [.. prices.Select(series => series.Prices[300])], 1000));
        Assert.Equal(0.2 * (1 - (expected.Cost / 1000)), expected.Volatility, 1e-9);
        Assert.Equal(expected.Holdings, opening.Holdings, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(1000 - expected.Cost, opening.Wealth, 1e-6);
    }

    [Fact]
    public void Every_account_meets_the_limits_after_its_costs_and_its_assets_explain_its_profit()
    {
        BacktestResult result = Backtest.Run(Sample(400), Plain with { Rate = 0, Costs = new() { Proportional = 0.001, Borrow = 0.05 } });
        foreach (StrategyResult account in result.Strategies)
        {
            Assert.All(account.History, close => Assert.InRange(close.GrossExposure, 0.01, 2 + 1e-10));
            Assert.Equal(account.Performance.FinalWealth - 1000, account.Assets.Sum(asset => asset.Profit), 1e-8);
            Assert.Equal(account.Performance.Costs, account.Assets.Sum(asset => asset.TradingCosts + asset.BorrowingFees), 1e-8);
        }
    }

    [Fact]
    public void The_risk_estimate_follows_a_volatility_that_the_fit_has_not_seen()
    {
        // The fit finds a strong drift at a volatility of 19%, which then triples, and there is no refit.
        DateTime[] dates = Paths.Days(1300);
        double[] calm = Paths.Walk("A", dates, 0.01, seed: 3).Prices;
        double Price(int row) => calm[row] * Math.Pow(calm[row] / calm[300], row > 300 ? 2 : 0) * Math.Exp(0.005 * Math.Min(row, 300));
        var options = new BacktestPlan(Paths.LeastSquares("lognormal")) { Window = 300, Refit = 2000 };
        BacktestResult result = Backtest.Run([new("A", dates, [.. Enumerable.Range(0, 1300).Select(Price)])], options);
        Assert.InRange(result.Recommended.Performance.Volatility, 0.18, 0.27);
        Assert.Equal(0.2, result.Verdict.PromisedVolatility, 0.01);
    }

    [Fact]
    public void The_promise_is_that_of_the_fitted_drift_and_volatility()
    {
        PriceSeries walk = Paths.Walk("A", Paths.Days(400), 0.01, seed: 4);
        var options = new BacktestPlan(Paths.LeastSquares("lognormal")) { Window = 300, Refit = 2000, Costs = new(), Rate = 0.02 };
        var process = new ModelFit([walk.Slice(..300)], options.Fit, []).Assets[0].Process;
        BacktestResult result = Backtest.Run([walk.Slice(..302)], options);
        Assert.Equal(Math.Abs(process.DriftAt(1) - 0.02) / process.Volatility, result.Verdict.PromisedSharpeRatio, 1e-9);
        Assert.Equal(result.Recommended.History[0].GrossExposure * process.Volatility, result.Verdict.PromisedVolatility, 1e-9);
    }

    [Fact]
    public void Assets_enter_with_a_window_of_history_and_are_closed_out_when_they_stop_or_freeze()
    {
        PriceSeries[] all = Sample(500);
        all[3].Prices.AsSpan(440..).Fill(all[3].Prices[439]);
        PriceSeries[] prices = [all[0], all[1].Slice(100..), all[2].Slice(..400), all[3]];
        var limits = new Limits
        {
            MaxWeights = new Dictionary<string, double> { [all[1].Name] = 0.6 },
            Groups = [new("leaver", new(new Dictionary<string, double> { [all[2].Name] = 1 }), min: 0.01)],
        };
        var costs = new Costs { Proportional = new(new Dictionary<string, double> { [all[1].Name] = 0.002, [all[2].Name] = 0.01 }) };
        BacktestResult result = Backtest.Run(prices, Defaults with { Limits = limits, Costs = costs, Rebalance = 1 });

        // Refits fall on rows 252 + 21 k, and the fifth repeat of a price shows that it is frozen.
        Assert.Equal([all[0].Dates[357], all[0].Dates[400], all[0].Dates[444]], result.Journal.Events.Select(entry => entry.Date));
        Assert.Equal(0, result.Journal.FailedRefits);
        foreach (StrategyResult account in result.Strategies)
        {
            Assert.Equal(all[0].Dates[^1], account.History[^1].Date);
            Assert.All(account.History, close => Assert.True(close.Row >= 357 || close.Holdings[1] == 0));
            Assert.All(account.History, close => Assert.Equal(close.Row < 400, close.Holdings[2] > 0));
            Assert.All(account.History, close => Assert.True(close.Row < 444 || close.Holdings[3] == 0));
            Assert.Equal(account.Performance.FinalWealth - 1e6, account.Assets.Sum(asset => asset.Profit), 1e-6);
        }

        AccountState last = result.Strategies[2].History[^1];
        Assert.Equal(0.5, last.Holdings[1] * all[1].Prices[^1] / last.Wealth, 1e-12);
    }

    [Fact]
    public void One_assets_holiday_is_no_row_and_no_event()
    {
        PriceSeries[] prices = Sample(300);
        DateTime holiday = prices[0].Dates[270];
        prices[1] = prices[1].On([.. prices[1].Dates.Where(date => date != holiday)]);
        BacktestResult result = Backtest.Run(prices, Defaults);
        Assert.Equal(prices[1].Dates[252..], result.Recommended.History.Select(close => close.Date));
        Assert.Empty(result.Journal.Events);
    }

    [Fact]
    public void An_asset_that_cannot_be_fitted_is_left_out_and_the_others_go_on()
    {
        PriceSeries[] prices = Sample(300);
        prices[1].Prices[100] = -1;
        BacktestResult result = Backtest.Run(prices, Defaults);
        Assert.Equal(0, result.Journal.FailedRefits);
        Assert.All(result.Strategies, account => Assert.All(account.History, close => Assert.Equal(0, close.Holdings[1])));
        Assert.Contains(result.Warnings, text => text.Contains($"'{prices[1].Name}' never entered"));
    }

    [Fact]
    public void A_delay_moves_each_trade_that_many_rows_later()
    {
        PriceSeries[] prices = Sample(330);
        IReadOnlyList<AccountState> prompt = Backtest.Run(prices, Plain).Strategies[0].History;
        IReadOnlyList<AccountState> late = Backtest.Run(prices, Plain with { Delay = 3 }).Strategies[0].History;
        Assert.All(late.Take(3), close => Assert.Equal(0, close.GrossExposure));
        Assert.All(prompt.Zip(late.Skip(3)), pair =>
            Assert.Equal(pair.First.Holdings[0] / pair.First.Wealth, pair.Second.Holdings[0] / pair.Second.Wealth, 1e-12));
    }

    [Fact]
    public void A_profit_from_closes_at_different_times_is_gone_a_row_later()
    {
        double[] walk = Paths.Walk("", Paths.Days(1400), 0.008, seed: 1).Prices;
        PriceSeries Closes(string name, int half) => new(name, Paths.Days(700), [.. walk.Where((_, i) => i % 2 == half)]);
        PriceSeries[] prices = [Closes("east", 0), Closes("west", 1)];
        var options = new BacktestPlan(new("log-linear") { Rank = 1 }) { Rebalance = 1, Refit = 100, Limits = Plain.Limits };
        BacktestResult result = Backtest.Run(prices, options);
        Assert.Equal(Finding.ProfitNeedsSpeed, result.Verdict.Finding);
        Assert.Contains(result.Warnings, text => text.Contains("dynamic account's profit is gone if trades come one row later"));

        double reallyLate = Backtest.Run(prices, options with { Delay = 1 }).Strategies[0].Performance.SharpeRatio;
        Assert.Equal(reallyLate, result.Strategies[0].Performance.DelayedSharpeRatio, 0.1);
    }

    [Fact]
    public void True_reversion_earns_a_profit_that_survives_a_delay()
    {
        BacktestResult result = Backtest.Run(Paths.Sample, Defaults);
        Assert.Equal(Finding.Profit, result.Verdict.Finding);
        Assert.InRange(result.Recommended.Performance.SharpeRatio, 0.6, 3);
        Assert.DoesNotContain(result.Warnings, text => text.Contains("one row later"));
    }

    [Fact]
    public void A_spread_that_changes_sign_has_no_splits_and_no_benchmark()
    {
        PriceSeries gas = Sample(400)[0];
        double middle = gas.Prices[..252].Average();
        PriceSeries spread = gas with { Prices = Array.ConvertAll(gas.Prices, price => price - middle) };
        BacktestResult result = Backtest.Run([spread], new(new("ornstein-uhlenbeck")));
        Assert.Empty(result.PriceWarnings);
        Assert.Equal(0, result.Strategies[2].Performance.MaxLeverage);
        Assert.Contains(result.Warnings, text => text.Contains("equal weights are no benchmark"));
    }

    [Fact]
    public void A_signal_feeds_the_model_on_its_own_dates_and_is_never_held()
    {
        // Each day's return is 0.4% of the signal, which is given on every other day, and 1% of noise.
        var normal = new MathNet.Numerics.Distributions.Normal(new Random(2));
        DateTime[] dates = Paths.Days(700);
        double[] values = new double[350];
        for (int i = 1; i < values.Length; i++)
        {
            values[i] = (0.9 * values[i - 1]) + (0.44 * normal.Sample());
        }

        double[] prices = Paths.Walk("", dates, 0.01, seed: 7).Prices;
        double drift = 0;
        for (int row = 1; row < prices.Length; row++)
        {
            drift += 0.004 * values[(row - 1) / 2];
            prices[row] *= Math.Exp(drift);
        }

        PriceSeries[] history = [new("mood", Paths.Days(350, days: 2), values), new("A", dates, prices)];
        BacktestResult result = Backtest.Run(history, new(new("log-linear") { Signals = ["mood"] }) { Refit = 100 });
        Assert.Equal(dates[252..], result.Recommended.History.Select(close => close.Date));
        Assert.All(result.Strategies, account => Assert.All(account.History, close => Assert.Equal(0, close.Holdings[0])));
        Assert.Equal(1, result.Strategies[2].History[0].GrossExposure, 1e-12);
        Assert.Equal(Finding.Profit, result.Verdict.Finding);
        Assert.EndsWith("costs,units of A", BacktestFiles.Csv(result).Split('\r', '\n')[0]);
    }

    [Fact]
    public void Returns_are_refused_even_beside_a_column_of_prices()
    {
        PriceSeries gas = Sample(400)[0];
        PriceSeries returns = new("returns", gas.Dates[1..], Sequences.Changes(Array.ConvertAll(gas.Prices, Math.Log)));
        Assert.Contains("--returns", Assert.Throws<InvalidProblemException>(() => Backtest.Run([gas, returns], Defaults)).Message);
    }

    [Fact]
    public void A_failed_refit_and_a_ruin_are_reported()
    {
        PriceSeries series = Sample(400)[0];
        series.Prices.AsSpan(310..).Fill(0.5);
        series.Prices[315] = 0;
        BacktestResult result = Backtest.Run([series], Plain with { Limits = new() { MinWeight = 1.5, MaxWeight = 2, GrossLeverage = 2 } });
        Assert.All(result.Strategies, account => Assert.Equal(series.Dates[310], account.RuinedOn));
        Assert.Equal((5, 4), (result.Journal.Refits, result.Journal.FailedRefits));
        Assert.Contains(result.Journal.Events, entry => entry.Text.Contains("dynamic account is ruined"));
        Assert.Contains(result.Journal.Events, entry => entry.Text.Contains("refit failed") && entry.Text.Contains("zero or negative"));
        Assert.Contains("<th>ruined on</th>", result.ToHtml());
    }

    [Fact]
    public void Asset_names_stay_text()
    {
        string[] names = ["=1+1", "<script>x</script>", "a,\"b\""];
        BacktestResult result = Backtest.Run([.. Sample(310).Zip(names, (series, name) => series with { Name = name })], Plain);
        Assert.EndsWith(",units of =1+1,units of <script>x</script>,\"units of a,\"\"b\"\"\"", BacktestFiles.Csv(result).Split('\r', '\n')[0]);
        string page = result.ToHtml();
        Assert.DoesNotContain("<script", page);
        Assert.Contains("&lt;script&gt;", page);
    }

    private static PriceSeries[] Sample(int rows) => [.. Paths.Sample.Select(series => series.Slice(..rows))];

    private static void AssertSameUntil(int steps, StrategyResult one, StrategyResult other)
    {
        Assert.Equal(one.History.Take(steps).Select(close => close.Holdings), other.History.Take(steps).Select(close => close.Holdings));
        Assert.Equal(one.History.Take(steps).Select(close => close.Wealth), other.History.Take(steps).Select(close => close.Wealth));
    }
}
