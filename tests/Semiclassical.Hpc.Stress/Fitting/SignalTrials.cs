using MathNet.Numerics.Statistics;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Stress;

/// <summary>Means over many histories of one market.</summary>
/// <param name="Promised">The Sharpe ratio that the fits promise, and then the one that they earn.</param>
/// <param name="Coverage">The share of intervals that hold the true slope.</param>
/// <param name="FalseFindings">The share of the slopes that are 0 but get a probability over 90%.</param>
internal sealed record SignalOutcome(double Growth, double Error, double Promised, double Earned, double Coverage, double FalseFindings);

/// <summary>Measures fits with signals on simulated markets.</summary>
internal static class SignalTrials
{
    private const double LeastCoverage = 0.92;
    private const double MostFalseFindings = 0.02;

    // Useless signals may lose this share of what least squares loses. Where least squares gains, the fit must gain nearly as much.
    private const double MostOfPlainLoss = 0.2;
    private const double LeastOfPlainGain = 0.9;

    private static readonly (string Name, SignalMarket Market)[] Markets =
    [
        ("1 asset, 1 useless signal, 5 years", new(1, 1, 0, 0, 5)),
        ("1 asset, 10 useless, 5 years", new(1, 10, 0, 0, 5)),
        ("20 assets, 20 useless, 2 years", new(20, 20, 0, 0, 2)),
        ("20 assets, 20 useless, 10 years", new(20, 20, 0, 0, 10)),
        ("20 assets, 20 useless momentum scores, 5 years", new(20, 20, 0, 0, 5) { NoiseCorrelation = 1 }),
        ("1 asset, 1 useless valuation ratio, 30 years", Valuation(strength: 0, years: 30)),
        ("1 asset, 1 valuation ratio of 0.3, 80 years", Valuation(strength: 0.3, years: 80)),
        ("1 asset, 1 signal of 1, 5 years", new(1, 1, 1, 1, 5)),
        ("1 asset, 1 signal of 1, 20 years", new(1, 1, 1, 1, 20)),
        ("1 asset, 2 of 1 among 10, 20 years", new(1, 10, 2, 1, 20)),
        ("20 assets, 1 of 1 for all among 5, 10 years", new(20, 5, 1, 1, 10) { IsCommon = true }),
        ("20 assets, 3 of 1 among 20, 10 years", new(20, 20, 3, 1, 10)),
        ("20 assets, each with its own of 1, 2 years", new(20, 20, 20, 1, 2)),
        ("20 assets, each with its own of 1, 10 years", new(20, 20, 20, 1, 10)),
    ];

    /// <summary>A monthly signal with a half-life of seven years, which rises almost exactly as the price falls.</summary>
    public static SignalMarket Valuation(double strength, int years) =>
        new(1, 1, 1, strength, years) { Speed = 0.1, NoiseCorrelation = -0.95, StepsPerYear = 12 };

    public static bool Run(int seeds)
    {
        bool met = true;
        Console.WriteLine("market | growth: true, least squares, pooled | Sharpe ratio: promised, earned | coverage | false findings");
        foreach ((string name, SignalMarket market) in Markets)
        {
            int histories = market.Assets > 1 ? Math.Max(2, seeds / 10) : seeds;
            SignalOutcome plain = Measure(market, Estimator.LeastSquares, histories);
            SignalOutcome pooled = Measure(market, Estimator.Pooled, histories);
            Console.WriteLine(
                $"{name} | {new SimulatedSignals(market, seed: 0).BestGrowth:F3} | {plain.Growth:F3} | {pooled.Growth:F3} ± {pooled.Error:F3} | "
                + $"{pooled.Promised:F2} | {pooled.Earned:F2} | {Wording.Percent(pooled.Coverage, 1)} | {Wording.Percent(pooled.FalseFindings, 1)}");

            double target = plain.Growth * (plain.Growth < 0 ? MostOfPlainLoss : LeastOfPlainGain);
            met &= pooled.Growth >= target && pooled.Coverage >= LeastCoverage && pooled.FalseFindings <= MostFalseFindings;
        }

        return met;
    }

    public static SignalOutcome Measure(SignalMarket market, Estimator estimator, int histories)
    {
        SignalOutcome[] all = FitTrials.OverSeeds(histories, seed => Measure(new SimulatedSignals(market, seed), estimator));
        (double growth, double deviation) = all.Select(one => one.Growth).MeanStandardDeviation();
        return new(
            growth,
            deviation / Math.Sqrt(histories),
            all.Average(one => one.Promised),
            all.Average(one => one.Earned),
            all.Average(one => one.Coverage),
            all.Average(one => one.FalseFindings));
    }

    private static SignalOutcome Measure(SimulatedSignals history, Estimator estimator)
    {
        var fit = new ModelFit(history.Series, history.Options(estimator), []);
        (double growth, double promised, double earned) = history.Judge(fit);

        var truth = history.Slopes;
        IReadOnlyList<Slope> slopes = fit.Linear!.Signals!.Slopes;
        Slope[] useless = [.. slopes.Where(slope => truth[slope.Asset, slope.Signal] == 0)];
        double covered = slopes.Count(slope => slope.Estimate.Interval?.Contains(truth[slope.Asset, slope.Signal]) == true);
        double found = useless.Count(slope => slope.Probability > 0.9);
        return new(growth, Error: 0, promised, earned, covered / slopes.Count, found / Math.Max(1, useless.Length));
    }
}
