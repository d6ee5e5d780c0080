using Semiclassical.Hpc.Stress;

namespace Semiclassical.Hpc.Research.Tests;

public class ForecastBacktestTests
{
    private static readonly FitOptions Walk = new("random-walk") { Factors = 2 };
    private static readonly PlantedForecast Fast = new(Size: 0.8, HalfLife: 4);
    private static readonly PlantedForecast Slow = new(Size: 0.4, HalfLife: 40);

    [Theory]
    [InlineData("random-walk", 0)]
    [InlineData("random-walk", 2)]
    [InlineData("exponential-ou", 0)]
    public void Changing_the_future_of_any_table_changes_nothing_before_it(string model, int delay)
    {
        // The change falls on the row after a refit.
        const int LastKept = 252 + 21;
        BacktestResult Run(int changed)
        {
            var desk = new SimulatedDesk(assets: 12, factors: 2, rows: 300, seed: 1, Fast with { Size = 1.5 }, Slow);
            double[][] volumes = [.. desk.Dates.Select((_, row) => Vectors.Of(12, asset => 1e6 * (2 + Math.Sin(row * (asset + 1)))))];
            double[][][] tables = [desk.Prices, desk.Forecasts[0], desk.Forecasts[1], volumes];
            foreach (double[] row in changed < 0 ? [] : tables[changed][(LastKept + 1)..])
            {
                Vectors.Of(12, asset => row[asset] * (1 + (0.03 * Math.Cos(asset)))).CopyTo(row, 0);
            }

            ForecastHistory[] forecasts = [new("fast", desk.Table(tables[1])) { IsScore = true }, new("slow", desk.Table(tables[2]))];
            return desk.History().Backtest(
                Walk with { Model = model, HasEqualBenchmark = true, Limits = new() { Volatility = 0.1 } },
                new() { Forecasts = forecasts, Volumes = desk.Table(volumes), Delay = delay });
        }

        BacktestResult plain = Run(changed: -1);
        for (int table = 0; table < 4; table++)
        {
            BacktestResult changed = Run(table);
            foreach ((StrategyResult one, StrategyResult other) in plain.Strategies.Zip(changed.Strategies))
            {
                Assert.Equal(one.History.Take(22).Select(close => close.Holdings), other.History.Take(22).Select(close => close.Holdings));
                Assert.Equal(one.History[21].Wealth, other.History[21].Wealth);
            }

            Assert.NotEqual(plain.Recommended.History[22 + delay].Holdings, changed.Recommended.History[22 + delay].Holdings);
        }
    }

    [Fact]
    public void A_planted_forecast_keeps_most_of_what_the_rule_earns_when_told_the_truth()
    {
        var trial = new ForecastTrial(Assets: 30, Years: 4, new(0.6, 3), new(0.3, 60)) { WealthPerVolume = 0.5, Factors = 3 };
        double truth = ForecastTrials.ToldTheTruth(trial, seed: 1);
        Assert.InRange(truth, 1, 4);
        Assert.InRange(ForecastTrials.Backtested(trial, seed: 1, asScores: false) / truth, ForecastTrials.Target, 1.05);
    }

    [Fact]
    public void A_real_score_is_traded_and_a_useless_one_hardly_is()
    {
        var trial = new ForecastTrial(Assets: 30, Years: 4, new PlantedForecast(0.6, 10)) { Factors = 3 };
        Assert.InRange(ForecastTrials.Backtested(trial, seed: 1, asScores: true) / ForecastTrials.ToldTheTruth(trial, seed: 1), ForecastTrials.Target, 1.05);
        Assert.InRange(Enumerable.Range(1, 3).Average(seed => ForecastTrials.UselessShare(trial, seed)), 0, 0.15);
    }

    [Fact]
    public void A_scores_unit_and_origin_change_nothing_and_a_twin_is_not_paid_twice()
    {
        var desk = new SimulatedDesk(assets: 20, factors: 2, rows: 600, seed: 2, Fast with { Size = 1.5 });
        ForecastHistory Score(string name, Func<double, double> unit) => new(name, desk.Table(desk.Forecasts[0], unit)) { IsScore = true };
        BacktestResult Run(params ForecastHistory[] scores) => desk.History().Backtest(Walk, new() { Forecasts = scores });
        static double Slope(BacktestResult result) => result.Forecasts.Sum(score => score.Scale.Plain + (0.3 * score.Scale.PerVolatility));

        BacktestResult plain = Run(Score("a", value => value));
        Assert.Equal(1, Slope(plain), 0.25);
        Assert.Equal(1, Run(Score("a", value => 7 - (1e4 * value))).Recommended.FinalWealth / plain.Recommended.FinalWealth, 1e-6);
        Assert.Equal(Slope(plain), Slope(Run(Score("a", value => value), Score("b", value => value))), 0.05);
    }

    [Fact]
    public void The_report_measures_each_forecasts_decay_and_tells_a_kept_promise_from_a_broken_one()
    {
        var desk = new SimulatedDesk(assets: 30, factors: 2, rows: 1260, seed: 3, Fast);
        var other = new SimulatedDesk(assets: 30, factors: 2, rows: 1260, seed: 4, Slow with { Size = 0.8 });
        ForecastHistory[] forecasts = [new("real", desk.Table(desk.Forecasts[0])), new("false", desk.Table(other.Forecasts[0]))];
        BacktestResult result = desk.History().Backtest(Walk, new() { Forecasts = forecasts });

        (ForecastResult real, ForecastResult wrong) = (result.Forecasts[0], result.Forecasts[1]);
        Assert.Equal(4, 252 * real.HalfLife, 0.2);
        Assert.Equal(40, 252 * wrong.HalfLife, 6.0);
        Assert.Equal(real.PromisedReturn, real.RealisedReturn, 2.5 * real.RealisedReturnError);
        Assert.Equal(0, wrong.RealisedReturn, 2.5 * wrong.RealisedReturnError);
        Assert.All(real.Decay, point => Assert.Equal(point.PromisedSharpeRatio, point.RealisedSharpeRatio, 1.6));
        Assert.InRange(real.Decay[0].RealisedSharpeRatio, 3, 5.5);
        Assert.Contains("'false' promised", Assert.Single(result.Warnings, warning => warning.StartsWith("the forecast", StringComparison.Ordinal)));

        // The parts add up to the promise of the whole.
        double promised = (result.Verdict.PromisedSharpeRatio * result.Verdict.PromisedVolatility) + result.Recommended.Performance.CostRate;
        Assert.Equal(1, (real.PromisedReturn + wrong.PromisedReturn) / promised, 0.01);
    }

    [Fact]
    public void With_no_costs_or_binding_limits_the_weight_is_mertons()
    {
        var desk = new SimulatedDesk(assets: 1, factors: 1, rows: 260, seed: 5, Slow);
        BacktestResult result = desk.History().Backtest(
            new("random-walk") { Costs = new(), Limits = new() { GrossLeverage = 100 } }, new() { Forecasts = [new("f", desk.Table(desk.Forecasts[0]))] });
        double weight = desk.Forecasts[0][252][0] / (5 * 252 * DailyVariance(desk, asset: 0));
        foreach (StrategyResult account in result.Strategies.Where(account => account.Name != "equal weights"))
        {
            Assert.Equal(weight, account.History[0].NetExposure, 1e-9);
        }
    }

    [Fact]
    public void Every_account_pays_the_impact_of_that_days_volume_and_none_trades_without_volume()
    {
        var desk = new SimulatedDesk(assets: 5, factors: 1, rows: 270, seed: 6, Fast);
        double[][] volumes = [.. desk.Dates.Select((_, row) => Vectors.Of(5, asset => row == 257 && asset == 2 ? 0 : 1e6 * (1 + asset + (row % 3))))];
        BacktestResult result = desk.History().Backtest(
            new("random-walk") { Costs = new() { Proportional = 0.0002, Impact = 0.7 }, Limits = new() { GrossLeverage = 2 } },
            new() { Forecasts = [new("f", desk.Table(desk.Forecasts[0]))], Volumes = desk.Table(volumes) });
        foreach (StrategyResult account in result.Strategies)
        {
            (AccountState before, AccountState after) = (account.History[9], account.History[10]);
            double Traded(int asset) => Math.Abs(after.Holdings[asset] - before.Holdings[asset]) * desk.Prices[262][asset];
            double Impact(int asset) => 0.7 * Math.Sqrt(DailyVariance(desk, asset) / volumes[262][asset]) * Math.Pow(Traded(asset), 1.5);
            Assert.Equal(1, after.Impact / Vectors.Of(5, Impact).Sum(), 1e-9);
            Assert.Equal(0.0002 * Vectors.Of(5, Traded).Sum(), after.Costs - after.Impact, 1e-6);
            Assert.Equal(account.History[4].Holdings[2], account.History[5].Holdings[2]);
            Assert.Equal(account.FinalWealth - 1e6, account.Assets.Sum(asset => asset.Profit), 1e-5);
            Assert.Equal(account.Performance.Costs, account.SpreadCosts + account.ImpactCosts, 1e-6);
        }
    }

    [Fact]
    public void Capacity_is_the_backtest_at_other_wealths_and_caps_on_trading_hold()
    {
        var desk = new SimulatedDesk(assets: 10, factors: 2, rows: 500, seed: 7, Fast with { Size = 1.5 });
        var fit = Walk with { Wealth = 3e5, Limits = new() { Volatility = 0.2, Participation = 0.02, Turnover = 0.5 } };
        var options = new BacktestOptions { Forecasts = [new("f", desk.Table(desk.Forecasts[0]))], Volumes = desk.Table(desk.Prices, _ => 1e7) };
        BacktestResult small = desk.History().Backtest(fit, options);
        BacktestResult large = desk.History().Backtest(fit with { Wealth = 1e7 }, options);

        Assert.Equal([1e4, 1e5, 3e5, 1e6, 1e7, 1e8], small.Capacity.Select(point => point.Wealth));
        Assert.Equal(small.Recommended.SharpeRatio, small.Capacity[2].SharpeRatio);
        Assert.Equal(large.Recommended.SharpeRatio, small.Capacity[4].SharpeRatio, 1e-6);
        Assert.True(small.Capacity[0].SharpeRatio > small.Capacity[^1].SharpeRatio + 1);
        Assert.InRange(small.Recommended.History.Max(close => close.Turnover), 0.49, 0.501);

        IReadOnlyList<AccountState> closes = large.Recommended.History;
        double Order(AccountState from, AccountState to) => Vectors.Multiply(Vectors.Subtract(to.Units, from.Units), desk.Prices[to.Row]).Max(Math.Abs);
        Assert.InRange(closes.Zip(closes.Skip(1), Order).Max(), 0, 2e5 * (1 + 1e-9));
    }

    [Fact]
    public void Risk_and_results_are_measured_from_the_benchmark()
    {
        var desk = new SimulatedDesk(assets: 20, factors: 2, rows: 1000, seed: 8, Slow with { Size = 0.8 });
        var fit = Walk with { HasEqualBenchmark = true, Limits = new() { Volatility = 0.03, MinWeight = 0, MinNet = 1, MaxNet = 1 } };
        BacktestResult result = desk.History().Backtest(fit, new() { Forecasts = [new("f", desk.Table(desk.Forecasts[0]))] });

        double growth = Enumerable.Range(253, 747).Sum(row => Math.Log(Vectors.Divide(desk.Prices[row], desk.Prices[row - 1]).Average()));
        Assert.Equal(1, result.BenchmarkWealth[^1] / (1e6 * Math.Exp(growth)), 1e-9);
        Assert.InRange(result.Recommended.TrackingError, 0.024, 1.25 * 0.03);
        Assert.InRange(result.Recommended.Volatility, 0.12, 0.22);
        Assert.InRange(result.Strategies[2].TrackingError, 0, 0.005);
        Assert.InRange(result.Verdict.PromisedVolatility, 0.028, 0.0301);
        Assert.Equal(0, result.Journal.FailedSolves);
        Assert.Contains("tracking error", result.ToHtml());
    }

    [Fact]
    public void The_volatility_stays_near_its_limit_when_the_forecast_bets_on_risk_that_the_model_lacks()
    {
        // The forecast is the exposure to a factor that one statistical factor cannot capture.
        var desk = new SimulatedDesk(assets: 60, factors: 3, rows: 1260, seed: 9);
        double[][] view = [.. desk.Dates.Select(_ => Vectors.Of(60, asset => 3 * desk.Risk.Exposure(asset, 2)))];
        BacktestResult result = desk.History().Backtest(
            Walk with { Factors = 1, Limits = new() { Volatility = 0.1 } }, new() { Forecasts = [new("f", desk.Table(view))] });
        Assert.InRange(result.Strategies[1].Volatility, 0.2, 1);
        Assert.InRange(result.Recommended.Volatility, 0.085, 0.125);
    }

    [Fact]
    public void A_leap_in_one_stock_of_many_holds_up_only_that_stock()
    {
        var desk = new SimulatedDesk(assets: 60, factors: 2, rows: 270, seed: 10, Fast);
        desk.Prices[260][0] *= 1.6;
        BacktestResult result = desk.History().Backtest(
            Walk with { Limits = new() { Volatility = 0.1, MinWeight = -0.01, MaxWeight = 0.01 } },
            new() { Forecasts = [new("f", desk.Table(desk.Forecasts[0]))] });
        IReadOnlyList<AccountState> closes = result.Recommended.History;
        Assert.Equal(closes[7].Holdings[0], closes[8].Holdings[0]);
        Assert.NotEqual(closes[7].Holdings, closes[8].Holdings);
    }

    [Fact]
    public void A_forecast_that_starts_late_is_traded_before_any_refit()
    {
        var desk = new SimulatedDesk(assets: 10, factors: 2, rows: 290, seed: 11, Slow);
        var late = AssetTable.FromMatrix(desk.Names, desk.Dates.AsSpan(270), [.. desk.Forecasts[0][270..].SelectMany(row => row)]);
        BacktestResult result = desk.History().Backtest(Walk, new() { Forecasts = [new("f", late)], Refit = 1000 });
        Assert.Equal(0, result.Recommended.History[17].GrossExposure);
        Assert.NotEqual(0, result.Recommended.History[20].GrossExposure);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("--forecast 'f' has no recent row on 18 ", StringComparison.Ordinal));
    }

    // Over the rows of the first fit.
    private static double DailyVariance(SimulatedDesk desk, int asset) =>
        MathNet.Numerics.Statistics.Statistics.Variance(Sequences.Changes([.. desk.Prices[..252].Select(row => Math.Log(row[asset]))]));
}
