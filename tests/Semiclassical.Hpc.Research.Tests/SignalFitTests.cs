using MathNet.Numerics.LinearAlgebra;
using Semiclassical.Hpc.Stress;

namespace Semiclassical.Hpc.Research.Tests;

public class SignalFitTests
{
    private static readonly SimulatedSignals OneReal = new(new(Assets: 2, Signals: 2, Real: 1, Strength: 1.5, Years: 20), seed: 1);

    [Fact]
    public void Useless_signals_lose_little_where_least_squares_loses_much()
    {
        var market = new SignalMarket(Assets: 3, Signals: 5, Real: 0, Strength: 0, Years: 5);
        Assert.InRange(SignalTrials.Measure(market, Estimator.Pooled, 30).Growth, -0.1, 0);
        Assert.True(SignalTrials.Measure(market, Estimator.LeastSquares, 30).Growth < -2);
    }

    // Two independent signals that each pay a Sharpe ratio of 1 give a growth of 1.
    [Fact]
    public void Real_signals_among_useless_ones_keep_most_of_their_value_and_their_promise()
    {
        SignalOutcome outcome = SignalTrials.Measure(new(1, 6, 2, 1, 20) { NoiseCorrelation = 0 }, Estimator.Pooled, 30);
        Assert.InRange(outcome.Growth, 0.75, 1);
        Assert.InRange(outcome.Promised / outcome.Earned, 0.8, 1.1);
    }

    [Fact]
    public void A_useless_valuation_ratio_is_not_made_real_by_sharing_the_noise_of_the_price()
    {
        double MeanStatistic(Estimator estimator) => FitTrials.OverSeeds(150, seed =>
        {
            var history = new SimulatedSignals(SignalTrials.Valuation(strength: 0, years: 30), seed);
            Estimate slope = new ModelFit(history.Series, history.Options(estimator), []).Linear!.Signals!.Slopes[0].Estimate;
            return slope.Interval is { } range ? (range.Low + range.High) / (range.High - range.Low) * 1.96 : slope.Value / slope.StandardError;
        }).Average();

        Assert.True(MeanStatistic(Estimator.LeastSquares) > 0.8);
        Assert.InRange(MeanStatistic(Estimator.Pooled), -0.35, 0.35);
    }

    [Fact]
    public void Only_the_real_slope_is_believed_and_the_useless_signal_is_named()
    {
        var warnings = new List<string>();
        var fit = new ModelFit(OneReal.Series, OneReal.Options(), warnings);
        Assert.Equal([true, false, false, false], fit.Linear!.Signals!.Slopes.Select(slope => slope.Probability > 0.9));
        Assert.Contains(warnings, warning => warning.StartsWith("the forecasts of 'S1' cannot be told", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Least_squares_is_the_plain_regression(int rank)
    {
        PriceSeries[] series = [OneReal.Series[0], OneReal.Series[2]];
        double[] logs = Array.ConvertAll(series[0].Prices, Math.Log);
        double[][] regressors = [[.. logs[1..].Select(_ => 1.0)], series[1].Prices[..^1], logs[..^1]];
        Vector<double> plain = CreateMatrix.DenseOfColumnArrays(regressors[..(2 + rank)]).QR().Solve(CreateVector.Dense(Sequences.Changes(logs)));
        double toRate = 52 * (rank == 0 ? 1 : Math.Log(1 + plain[2]) / plain[2]);

        FitOptions options = OneReal.Options(Estimator.LeastSquares) with { Signals = ["S0"], Rank = rank };
        var model = (LinearModel)new ModelFit(series, options, []).Model;
        Assert.Equal(-toRate * plain[1], model.Reversion(0, 1), 1e-9);
        Assert.Equal(rank == 0 ? 0 : -toRate * plain[2], model.Reversion(0, 0), 1e-9);
        Assert.Equal(toRate * plain[0], model.Intercept[0] - (model.Covariance(0, 0) / 2), 1e-9);
    }

    [Fact]
    public void A_long_history_gives_back_the_law_of_the_signal()
    {
        var history = new SimulatedSignals(new(1, 1, 1, 1, Years: 400) { NoiseCorrelation = -0.7 }, seed: 2);
        var model = (LinearModel)new ModelFit(history.Series, history.Options(), []).Model;
        Assert.Equal(-0.2, model.Reversion(0, 1), 0.03);
        Assert.Equal(4, model.Reversion(1, 1), 0.45);
        Assert.Equal(8, model.Covariance(1, 1), 0.25);
        Assert.Equal(-0.7 * 0.2 * Math.Sqrt(8), model.Covariance(0, 1), 0.015);
    }

    [Fact]
    public void The_units_and_the_place_of_a_signal_change_no_forecast()
    {
        PriceSeries[] series = OneReal.Series;
        PriceSeries tiny = series[2] with { Prices = Array.ConvertAll(series[2].Prices, value => -1e-9 * (value + 5)) };
        var usual = new ModelFit(series, OneReal.Options(), []);
        var moved = new ModelFit([tiny, series[0], series[1], series[3]], OneReal.Options(), []);
        Assert.Equal(["S0", "A0", "A1", "S1"], moved.Model.AssetNames);
        Assert.Equal(tiny.Prices[^1], moved.Panel.State[0]);
        Assert.Equal(usual.PromisedSharpeRatio, moved.PromisedSharpeRatio, 1e-6);
        Assert.Equal(((LinearModel)usual.Model).Reversion(0, 2), -1e-9 * ((LinearModel)moved.Model).Reversion(1, 0), 1e-6);
    }

    [Fact]
    public void Signals_of_any_shape_are_not_faults_and_get_no_yield()
    {
        PriceSeries price = OneReal.Series[0];
        PriceSeries Signal(string name, Func<int, double> value) => new(name, price.Dates, [.. price.Dates.Select((_, row) => value(row))]);
        PriceSeries[] signals =
        [
            Signal("return", row => row == 0 ? 0 : Math.Log(price.Prices[row] / price.Prices[row - 1])),
            Signal("regime", row => row / 200 % 2),
            Signal("event", row => row == 500 ? 100 : 0),
            Signal("count", row => row),
            Signal("constant", _ => 0.1),
        ];
        var options = new FitOptions("log-linear") { Signals = [.. signals.Select(signal => signal.Name)], Yield = 0.02 };
        var fit = new ModelFit([price, .. signals], options, []);
        Assert.Empty(fit.Faults);
        Assert.Equal([0.02, 0, 0, 0, 0, 0], fit.Model.Yields);
    }

    [Fact]
    public void A_coarse_signal_holds_its_last_value_and_never_a_later_one()
    {
        DateTime[] days = Paths.Days(7);
        var signal = new PriceSeries("S", [days[1], days[4]], [-1, 2]);
        Assert.Equal([-1, -1, -1, 2, 2, 2], SignalSeries.AsOf(signal, SignalSeries.Covered(days, [signal])).Prices);
        Assert.Equal([-1, 2], SignalSeries.AsOf(signal, [days[4].AddHours(10), days[5].AddHours(10)]).Prices);
    }

    [Theory]
    [InlineData("cir", "S0", "needs --model linear or log-linear")]
    [InlineData("linear", "S9", "'S9', which is not among the prices")]
    [InlineData("linear", "A0,A1,S0,S1,copy", "nothing to trade")]
    [InlineData("linear", "S0,S0", "each column once")]
    [InlineData("linear", "S0,S1,copy", "'S0', 'copy': one is a combination")]
    public void Signals_that_cannot_be_fitted_are_an_error_that_says_why(string model, string signals, string expected)
    {
        PriceSeries[] series = [.. OneReal.Series, OneReal.Series[2] with { Name = "copy" }];
        var options = new FitOptions(model) { Signals = signals.Split(',') };
        Assert.Contains(expected, Assert.Throws<InvalidProblemException>(() => new ModelFit(series, options, [])).Message);
    }

    [Theory]
    [InlineData("Date,Symbol,Open,High,Low,Close,Volume", "Volume")]
    [InlineData("Date,Note,a,b,c,d,ID", "ID")]
    public void The_reader_keeps_a_named_column_beside_the_price(string header, string signal)
    {
        Quote[] quotes = Tables.Quotes(60);
        string text = Tables.Write(header, quotes, day => $"{day.Date:yyyy-MM-dd},X,{day.Open},{day.High},{day.Low},{day.Close},{day.Volume}");
        IReadOnlyList<PriceSeries> series = Tables.Read(text, new() { Signals = [signal] }).Series;
        Assert.Equal([quotes[^1].Close, quotes[^1].Volume], series.Select(one => one.Prices[^1]));
    }

    [Fact]
    public void A_signal_is_kept_beside_the_named_assets_and_is_not_converted()
    {
        PriceSeries[] series = [new("A", Paths.Days(2), [1, 1]), new("B", Paths.Days(2), [1, 1]), new("S", Paths.Days(2), [-3, 0])];
        var options = new ReadOptions { Assets = ["A"], Signals = ["S"], Returns = ReturnKind.Simple, Invert = ["all"] };
        Assert.Equal([1 / 200.0, 1 / 400.0, -3, 0], new PriceHistory(series, options).Series.SelectMany(one => one.Prices));
    }
}
