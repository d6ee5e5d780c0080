namespace Semiclassical.Hpc.Research.Tests;

public class BacktestTests
{
    private static readonly BacktestOptions Plain = new(Paths.LeastSquares("exponential-ou"), Utility.Crra(10), Horizon: 0.5, Rate: 0.03, Wealth: 1000, new() { GrossLeverage = 2 }, Window: 300, Refit: 20, Rebalance: 1, Cost: 0.001);

    [Fact]
    public void Changing_later_rows_never_changes_earlier_holdings()
    {
        PriceSeries[] prices = [.. Paths.Sample.Select(series => series.Slice(..500))];
        PriceSeries[] changed = [.. Paths.Sample.Select((series, a) => series.Slice(..600) with { Prices = [.. series.Prices[..600].Select((price, row) => row <= 400 ? price : price * (1 + (0.05 * Math.Sin(row * (a + 1)))))] })];
        foreach ((Account first, Account second) in new Backtest(prices, Plain).Accounts.Zip(new Backtest(changed, Plain).Accounts))
        {
            Assert.Equal(first.History.Take(101).Select(close => close.Holdings), second.History.Take(101).Select(close => close.Holdings));
            Assert.NotEqual(first.History[101].Holdings, second.History[101].Holdings);
            Assert.All(first.History, close => Assert.InRange(close.Gross, 0.01, 2 + 1e-12));
        }
    }

    [Fact]
    public void The_policies_hold_what_a_fit_of_the_rows_before_gives()
    {
        PriceSeries[] prices = [.. Paths.Sample.Select(series => series.Slice(..330))];
        var backtest = new Backtest(prices, Plain with { Limits = null });
        var solver = new Solver(new ModelFit([.. prices.Select(series => series.Slice(20..320))], Plain.Fit, []).Model, Plain.Utility, 0.5, 0.03);
        Solution Expected(Account account) => solver.Solve(new MarketState(0, [.. prices.Select(series => series.Prices[320])], account.History[20].Wealth));
        Assert.Equal(Expected(backtest.Accounts[0]).Holdings, backtest.Accounts[0].History[20].Holdings, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(Expected(backtest.Accounts[1]).MyopicHoldings, backtest.Accounts[1].History[20].Holdings, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void An_account_pays_costs_and_earns_on_its_cash()
    {
        var account = new Account("half", 1, 1005);
        var start = new DateTime(2020, 1, 1);
        account.Close(start, [10], 1, [0.05], 0.01);
        account.Close(start.AddDays(365.25), [6], 1.1, null, 0.01);
        account.Close(start.AddDays(730.5), [12], 1, null, 0.01);

        // Half of 1,000 is bought for a cost of 5; then 500 of cash grows to 550, beside 50 units.
        Assert.Equal([1000, 850, 1150], account.History.Select(close => Math.Round(close.Wealth, 9)));
        var figures = Performance.Of(account, 0).ToDictionary();
        double first = (850 / 1005.0) - 1, second = (1150 / 850.0) - 1;
        Assert.Equal(Math.Sqrt(1150 / 1005.0) - 1, figures["annualReturn"], 1e-12);
        Assert.Equal((second - first) / Math.Sqrt(2), figures["volatility"], 1e-12);
        Assert.Equal((first + second) / 2 / figures["volatility"], figures["sharpeRatio"], 1e-12);
        Assert.Equal(-first, figures["maxDrawdown"], 1e-12);
        Assert.Equal(0.25, figures["turnover"], 1e-12);
        Assert.Equal(600 / 1150.0, figures["maxLeverage"], 1e-12);
    }

    [Fact]
    public void A_failed_refit_and_a_ruin_are_reported()
    {
        PriceSeries series = Paths.Sample[0].Slice(..400);
        series.Prices.AsSpan(310..).Fill(0.5);
        series.Prices[315] = 0;
        var backtest = new Backtest([series], Plain with { Limits = new() { MinWeight = 1.5, MaxWeight = 2 } });
        Assert.All(backtest.Accounts, account => Assert.Equal(series.Dates[310], account.RuinedOn));
        Assert.Equal((5, 4), (backtest.Refits, backtest.FailedRefits));
        Assert.Contains(backtest.Events, text => text.Contains("dynamic account is ruined"));
        Assert.Contains(backtest.Events, text => text.Contains("refit failed") && text.Contains("zero or negative"));
        Assert.Contains("(ruined)", BacktestFiles.Html(backtest));
    }

    [Fact]
    public void Asset_names_stay_text()
    {
        PriceSeries[] prices = [.. Paths.Sample.Zip(["=1+1", "<script>x</script>", "a,\"b\""], (series, name) => series.Slice(..310) with { Name = name })];
        var backtest = new Backtest(prices, Plain);
        Assert.EndsWith(",units of =1+1,units of <script>x</script>,\"units of a,\"\"b\"\"\"", BacktestFiles.Csv(backtest).Split('\r', '\n')[0]);
        string page = BacktestFiles.Html(backtest);
        Assert.DoesNotContain("<script", page);
        Assert.Contains("&lt;script&gt;", page);
        Assert.Equal(5, page.Split("<svg").Length);
    }
}
