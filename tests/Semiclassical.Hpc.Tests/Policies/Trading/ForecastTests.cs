using MathNet.Numerics.LinearAlgebra;
using Semiclassical.Hpc.Benchmarks;

namespace Semiclassical.Hpc.Tests;

public class ForecastTests
{
    private static readonly Desk Six = new(6);
    private static readonly Costs WithImpact = new() { Proportional = 5e-4, Volume = 2e7, Interval = Desk.Day };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Free_trading_holds_the_benchmark_plus_the_mean_variance_weights(bool isDense)
    {
        Vector<double> returns = CreateVector.Dense(6, i => Six.Fast[i] + Six.Slow[i]);
        Vector<double> active = CreateMatrix.Dense(6, 6, Desk.Covariance).Solve(returns) / Desk.Gamma;
        TradeResult trade = Six.Solver(benchmark: 0.1, isDense: isDense).Trade(Six.State);
        Measure.Close(active + 0.1, trade.Weights, 1e-11);
        Assert.Equal(Math.Sqrt(active * returns / Desk.Gamma), trade.Volatility, 1e-11);
    }

    // The expected weights are from a NumPy program of the rule, with thirty passes of its fixed point.
    [Theory]
    [InlineData(5e-4, 0, new[] { 0.381944, 0.0028224, -0.370407, 0.209149, 0.0773476, -0.268374 })]
    [InlineData(5e-4, 2e7, new[] { 0.0145852, 0.00376345, -0.0287382, 0.0160513, -0.00612455, -0.00813365 })]
    [InlineData(0, 2e6, new[] { 0.0021611, 0.00346464, -0.0112955, 0.00984022, -0.00924208, 0.0068483 })]
    public void A_forecast_counts_for_what_lasts_of_it_while_it_is_held(double spread, double volume, double[] weights)
    {
        var costs = new Costs { Proportional = spread, Volume = volume, Interval = Desk.Day };
        TradeResult trade = Six.Solver(costs).Trade(Six.State);
        Measure.Close(weights, trade.Weights, volume > 0 ? 1e-2 : 1e-5);
        Assert.Equal(new BookCheck(Six.Model(), new(), costs, Six.Prices, Desk.Wealth).Cost(Six.Held, trade.Holdings), trade.Cost, 1e-7);
        Assert.Equal(spread * trade.Trades.Sum(Math.Abs), trade.Cost - trade.ImpactCost, 1e-7);
    }

    [Theory]
    [InlineData(2, 0.001, 0)]
    [InlineData(20, 0.0005, 0.003)]
    public void One_asset_earns_nearly_the_optimum_of_dynamic_programming(double halfLifeDays, double spread, double impact)
    {
        var asset = new OneForecastOptimum(Sharpe: 0.7, halfLifeDays, spread, impact);
        Assert.InRange(asset.RuleGain() / asset.BestGain(), 0.97, 1.001);
    }

    [Fact]
    public void A_forecast_that_never_fades_trades_as_the_same_drift_in_the_model_does()
    {
        double Weight(double drift, double forecast) => new Solver(new SeparableModel([new("A", PriceProcess.Lognormal(drift, 0.2))]), Utility.Crra(4), 20)
        {
            Forecasts = [new("value", forecast)],
            Costs = new() { Proportional = 0.001 },
        }.Trade(new(0, [50], 1000)).Weights[0];
        Assert.Equal(Weight(drift: 0.06, forecast: 0), Weight(drift: 0, forecast: 0.06), 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_factor_model_trades_as_its_dense_twin_does(double speed)
    {
        var desk = new Desk(120);
        var limits = new Limits { GrossLeverage = 2, MinNet = 0, MaxNet = 0, MaxWeight = 0.03, MinWeight = -0.03, Volatility = 0.05 };
        foreach (Costs costs in (Costs[])[WithImpact, WithImpact with { Volume = 0 }])
        {
            TradeResult dense = desk.Solver(costs, limits, isDense: true, speed: speed).Trade(desk.State);
            TradeResult factored = desk.Solver(costs, limits, speed: speed).Trade(desk.State);
            Measure.Close(dense.Holdings, factored.Holdings, speed > 0 ? 2e-3 : 1e-6);
            Assert.Equal(dense.HedgeShare, factored.HedgeShare, 1e-3);
        }
    }

    [Fact]
    public void A_little_forecast_or_impact_changes_a_reverting_books_trade_only_a_little()
    {
        Problem plain = Cases.Load("standard-10");
        IReadOnlyList<double> Holdings(double volume, params Forecast[] forecasts) => new Solver(plain.Model, plain.Utility, plain.Horizon)
        {
            Costs = new() { Proportional = 0.002, Interval = Desk.Day, Volume = volume },
            Limits = new() { GrossLeverage = 4 },
            Forecasts = forecasts,
        }.Trade(plain.State).Holdings;
        Measure.Close(Holdings(0), Holdings(1e20, new Forecast("faint", 1e-7, 0.1)), 1e-4);
    }

    [Fact]
    public void Inputs_given_with_a_trade_or_to_a_feed_act_as_the_problems_own_and_allocate_nothing()
    {
        var limits = new Limits { GrossLeverage = 0.08, Participation = 0.01 };
        IReadOnlyList<double> expected = Six.Solver(WithImpact, limits).Trade(new(0, Six.Prices, Desk.Wealth) { Holdings = Six.Held, Frozen = ["S2"] }).Holdings;
        var policy = new LivePolicy(new Solver(Six.Model(), Utility.Crra(Desk.Gamma), 5)
        {
            Forecasts = [new("fast", 0, 3 * Desk.Day), new("slow", 1, 60 * Desk.Day)],
            Costs = WithImpact with { Volume = 0 },
            Limits = limits,
        });
        double[] ticked = new double[6], fed = new double[6], forecasts = [.. Six.Fast, .. Six.Slow], volumes = [.. Six.Prices.Select(_ => 2e7)];
        var inputs = new TradeInputs { Forecasts = forecasts, Volumes = volumes, Frozen = [false, false, true, false, false, false] };
        policy.Refresh(0, Six.Prices, Desk.Wealth, ticked);
        PriceFeed feed = policy.CreateFeed();
        policy.Trade(0, Six.Prices, Desk.Wealth, Six.Held, ticked, inputs with { Forecasts = [] });

        long before = GC.GetAllocatedBytesForCurrentThread();
        policy.Trade(0, Six.Prices, Desk.Wealth, Six.Held, ticked, inputs);
        feed.Trade(0, 3, 1, Desk.Wealth, Six.Held, fed, inputs);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Measure.Close(expected, ticked, 1e-9);
        Measure.Close(expected, fed, 1e-9);
        Assert.Equal(Six.Held[2], ticked[2]);
    }

    [Fact]
    public void Bad_inputs_are_named_and_nothing_is_written()
    {
        double[] holdings = new double[6];
        string? Reason(TradeInputs inputs, Costs? costs = null, Limits? limits = null)
        {
            var policy = new LivePolicy(Six.Solver(costs ?? WithImpact, limits));
            policy.Refresh(0, Six.Prices, Desk.Wealth, new double[6]);
            return policy.Trade(0, Six.Prices, Desk.Wealth, Six.Held, holdings, inputs).Reason;
        }

        Assert.Equal("forecasts: the return of 'slow' must be a finite number (asset 'S1')", Reason(new() { Forecasts = [.. Six.Fast, 0, double.NaN, 0, 0, 0, 0] }));
        Assert.Contains("for each of the problem's forecasts", Reason(new() { Forecasts = Six.Fast }));
        Assert.Contains("'S3'", Reason(new() { Volumes = [1, 1, 1, -1, 1, 1] }));
        Assert.Contains("costs.interval", Reason(new() { Volumes = Six.Prices }, new Costs()));
        Assert.Contains("frozen", Reason(new() { Frozen = [true] }));
        Assert.Contains("limits.participation", Reason(default, WithImpact with { Volume = 0 }, new() { Participation = 0.1 }));
        Assert.All(holdings, units => Assert.Equal(0, units));
    }

    [Fact]
    public void A_solve_says_that_it_leaves_out_the_forecasts_and_is_not_held_to_a_tracking_error()
    {
        Solution solution = Six.Solver(limits: new() { MinNet = 1, Volatility = 0.01 }, benchmark: 1.0 / 6).Solve(Six.State);
        Assert.Equal(1, solution.NetExposure!.Value, 1e-9);
        Assert.Contains(solution.Warnings, warning => warning.Contains("forecasts", StringComparison.Ordinal));
    }

    [Fact]
    public void The_explanation_adds_up_and_its_band_is_where_an_asset_is_left_alone()
    {
        Solver solver = Six.Solver(WithImpact with { Volume = 0 });
        TradeResult trade = solver.Trade(Six.State);
        TradeExplanation why = trade.Explanation;
        Measure.Close(Six.Solver().Trade(Six.State).Holdings, why.FreeHoldings, 1e-10);
        Assert.Equal(trade.Weights.Zip(Six.Fast, (weight, expected) => weight * expected).Sum(), why.ForecastReturns["fast"], 1e-12);
        Assert.Equal(Math.Pow(trade.Weights.Select((weight, i) => weight * Desk.Exposure(i, 1)).Sum(), 2) / trade.Volatility, why.FactorRisks["style"], 1e-12);
        Assert.Equal(trade.Volatility, why.FactorRisks.Values.Sum() + why.SpecificRisk, 1e-12);
        Assert.Equal(trade.Cost, why.SpreadCosts.Sum(), 1e-9);

        double TradeFrom(double units) => solver.Trade(new(0, Six.Prices, Desk.Wealth)
        {
            Holdings = [trade.Holdings[0], units, .. trade.Holdings.Skip(2)],
            Frozen = [.. Six.Names.Except(["S1"])],
        }).Holdings[1];
        Assert.Equal(why.BandLow[1], TradeFrom(-1e7), 1e-3);
        Assert.Equal(why.BandHigh[1], TradeFrom(1e7), 1e-3);
    }

    [Theory]
    [InlineData("grossLeverage", 1)]
    [InlineData("volatility", 0.1)]
    [InlineData("maxWeight of 'S0'", 0.1)]
    [InlineData("turnover", 0.5)]
    [InlineData("participation of 'S0'", 0.1)]
    public void A_limits_price_is_what_loosening_it_gains(string name, double limit)
    {
        TradeResult Trade(double most) => Six.Solver(new() { Volume = 1e7, Impact = 0, Interval = Desk.Day }, name[..3] switch
        {
            "gro" => new() { GrossLeverage = most },
            "vol" => new() { Volatility = most },
            "max" => new() { MaxWeights = new Dictionary<string, double> { ["S0"] = most } },
            "tur" => new() { Turnover = most },
            _ => new Limits { Participations = new Dictionary<string, double> { ["S0"] = most } },
        }).Trade(Six.State);
        static double Gain(TradeResult trade) => trade.Explanation.ForecastReturns.Values.Sum() - (Desk.Gamma / 2 * trade.Volatility * trade.Volatility);
        Assert.Equal((Gain(Trade(limit + 1e-5)) - Gain(Trade(limit - 1e-5))) / 2e-5, Trade(limit).Explanation.LimitPrices[name], 1e-6);
    }
}
