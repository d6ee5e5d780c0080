namespace Semiclassical.Hpc.Research.Tests;

public class AccountTests
{
    private static readonly DateTime[] Years = Paths.Days(3, days: 365.25);
    private static readonly PriceSeries Share = new("A", Years, [10, 6, 12]);
    private static readonly FitOptions Fit = new("lognormal");

    [Fact]
    public void An_account_pays_costs_and_its_figures_follow_from_its_wealth()
    {
        var options = new BacktestPlan(Fit) { Wealth = 1005, Rate = Math.Log(1.1), Costs = new() { Proportional = 0.01 } };
        StrategyResult account = Hold(Share, options, unitsPerWealth: 0.05);

        // Half of 1,000 is bought for a cost of 5; then 500 of cash grows by a tenth each year, beside 50 units.
        Assert.Equal([1000, 850, 1205], account.History.Select(close => Math.Round(close.Wealth, 9)));
        Performance figures = account.Performance;
        double first = (850 / 1005.0) - 1.1;
        double second = (1205 / 850.0) - 1.1;
        Assert.Equal(Math.Sqrt(1205 / 1005.0) - 1, figures.AnnualReturn, 1e-12);
        Assert.Equal((second - first) / Math.Sqrt(2), figures.Volatility, 1e-12);
        Assert.Equal((first + second) / 2 / figures.Volatility, figures.SharpeRatio, 1e-12);
        Assert.Equal(1 - (850 / 1005.0), figures.MaxDrawdown, 1e-12);
        Assert.Equal(0.25, figures.Turnover, 1e-12);
        Assert.Equal(0.5, figures.MaxLeverage, 1e-12);
        Assert.Equal((1205 / 850.0) - 1, figures.YearlyReturns()[Years[2].Year], 1e-12);
    }

    [Fact]
    public void A_short_position_pays_its_dividends_and_its_borrowing_fee()
    {
        var options = new BacktestPlan(Fit) { Wealth = 1000, Costs = new() { Borrow = 0.1 } };
        StrategyResult account = Hold(Share with { Dividends = [new(Years[1].AddDays(-30), 0.5)] }, options, unitsPerWealth: -0.01);
        AssetLedger ledger = account.Assets[0];
        Assert.Equal(-20, ledger.PriceGains, 1e-9);
        Assert.Equal(-5, ledger.Income, 1e-9);
        Assert.Equal(10 + 6, ledger.BorrowingFees, 1e-9);
        Assert.Equal(1000 - 20 - 5 - 16, account.Performance.FinalWealth, 1e-9);
    }

    [Fact]
    public void A_given_yield_replaces_the_dividends_and_a_cost_per_unit_is_paid()
    {
        var options = new BacktestPlan(Fit with { Yield = 0.05 }) { Wealth = 1002, Costs = new() { PerUnit = 0.2 } };
        StrategyResult account = Hold(Share with { Dividends = [new(Years[1], 3)] }, options, unitsPerWealth: 0.01);
        Assert.Equal(2, account.Assets[0].TradingCosts, 1e-9);
        Assert.Equal(5 + 3, account.Assets[0].Income, 1e-9);
    }

    [Fact]
    public void Equal_weights_move_only_as_far_as_the_limits_demand()
    {
        var first = new Dictionary<string, double> { ["A"] = 1 };
        Assert.Equal([0.5, 0.5], Weights(new()));
        Assert.Equal([0.2, 0.2], Weights(new() { GrossLeverage = 0.4 }));
        Assert.Equal([0.25, 0.25], Weights(new() { Volatility = 0.1 }));
        Assert.Equal([0.3, 0.3], Weights(new() { Groups = [new("one", new(first), max: 0.3)] }));
        Assert.Equal([1, 0.5], Weights(new() { MinWeights = first }));
        Assert.Equal([1, 1.5], Weights(new() { MinNet = 2.5, MaxNet = 2.5, MaxWeights = first }));
    }

    [Fact]
    public void Equal_weights_name_the_limits_that_they_cannot_meet()
    {
        var spread = new Dictionary<string, double> { ["A"] = 1, ["B"] = -1 };
        Assert.Equal("maxNet", Equal(new() { MinNet = 0, MaxNet = 0 }).Obstacle);
        Assert.Equal("min of group 'tilt'", Equal(new() { Groups = [new("tilt", new(spread), min: 0.1)] }).Obstacle);
        Assert.Equal("volatility and minNet", Equal(new() { Volatility = 0.1, MinNet = 1 }).Obstacle);
    }

    // The two assets move as one, with a volatility of 20%.
    private static EqualWeights Equal(Limits limits) => new(["A", "B"], limits, weights => 0.2 * Math.Abs(weights.Sum()));

    private static double[] Weights(Limits limits)
    {
        EqualWeights equal = Equal(limits);
        Assert.Null(equal.Obstacle);
        return Array.ConvertAll(equal.Weights, weight => Math.Round(weight, 12));
    }

    private static StrategyResult Hold(PriceSeries series, BacktestPlan options, double unitsPerWealth)
    {
        var venue = new Venue(new Market([series], options.Fit), options);
        var account = new Account("held", venue, options);
        for (int row = 0; row < series.Dates.Length; row++)
        {
            venue.Liquidity.Advance(row, book: null);
            account.Open(row);
            if (row == 0)
            {
                account.TradeInProportion([unitsPerWealth]);
            }

            account.Close();
        }

        return new StrategyResult(account, venue.Market, options.Rate, venue.Benchmark);
    }
}
