using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Semiclassical.Hpc.Research;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Stress;

/// <summary>A market with signals of variance 1. Signal j belongs to asset j, counted round, and only the first few are real.</summary>
/// <param name="Strength">The Sharpe ratio that one unit of a real signal gives its asset.</param>
internal sealed record SignalMarket(int Assets, int Signals, int Real, double Strength, int Years)
{
    public double Speed { get; init; } = 4;

    /// <summary>Of each signal's noise with its asset's.</summary>
    public double NoiseCorrelation { get; init; } = -0.3;

    public int StepsPerYear { get; init; } = 52;

    /// <summary>Whether a real signal forecasts every asset alike.</summary>
    public bool IsCommon { get; init; }
}

/// <summary>One history of a market with signals, and what a fit to it would earn there.</summary>
internal sealed class SimulatedSignals
{
    private const double Volatility = 0.2;
    private const double Correlation = 0.4;

    private readonly SignalMarket market;

    public SimulatedSignals(SignalMarket market, int seed)
    {
        this.market = market;
        var normal = new Normal(new Random(seed));
        int rows = (market.Years * market.StepsPerYear) + 1;
        double step = 1.0 / market.StepsPerYear;
        double memory = Math.Exp(-market.Speed * step);
        double ownShare = Math.Sqrt(1 - (market.NoiseCorrelation * market.NoiseCorrelation));

        Plain slopes = Slopes;
        Plain logs = Plain.Build.Dense(rows, market.Assets);
        Plain signals = Plain.Build.Dense(rows, market.Signals);
        signals.SetRow(0, CreateVector.Random<double>(market.Signals, normal));
        for (int row = 1; row < rows; row++)
        {
            Vector<double> shocks = (Math.Sqrt(1 - Correlation) * CreateVector.Random<double>(market.Assets, normal))
                + (Math.Sqrt(Correlation) * normal.Sample());
            Vector<double> drifts = (slopes * signals.Row(row - 1)) - (Volatility * Volatility / 2);
            logs.SetRow(row, logs.Row(row - 1) + (step * drifts) + (Volatility * Math.Sqrt(step) * shocks));
            for (int signal = 0; signal < market.Signals; signal++)
            {
                double shock = (market.NoiseCorrelation * shocks[signal % market.Assets]) + (ownShare * normal.Sample());
                signals[row, signal] = (memory * signals[row - 1, signal]) + (Math.Sqrt(1 - (memory * memory)) * shock);
            }
        }

        DateTime[] dates = [.. Enumerable.Range(0, rows).Select(row => new DateTime(1950, 1, 2).AddDays(row * (364 / market.StepsPerYear)))];
        Series =
        [
            .. logs.PointwiseExp().ToColumnArrays().Select((prices, asset) => new PriceSeries($"A{asset}", dates, prices)),
            .. signals.ToColumnArrays().Select((values, signal) => new PriceSeries($"S{signal}", dates, values)),
        ];
    }

    /// <summary>The assets, and then the signals.</summary>
    public PriceSeries[] Series { get; }

    /// <summary>The true slopes: a row for each asset, and a column for each signal.</summary>
    public Plain Slopes => Plain.Build.Dense(market.Assets, market.Signals, (asset, signal) =>
        signal < market.Real && (market.IsCommon || signal % market.Assets == asset) ? Volatility * market.Strength : 0);

    /// <summary>The growth that the true model's own holdings earn.</summary>
    public double BestGrowth => Slopes.TransposeThisAndMultiply(Covariance.Solve(Slopes * SignalCovariance)).Trace() / 2;

    private Plain Covariance => Plain.Build.Dense(market.Assets, market.Assets, (i, j) => Volatility * Volatility * CorrelationOf(i, j));

    private Plain SignalCovariance => Plain.Build.Dense(market.Signals, market.Signals, (i, j) =>
        i == j ? 1 : market.NoiseCorrelation * market.NoiseCorrelation * CorrelationOf(i % market.Assets, j % market.Assets));

    /// <summary>With no relations, whose test is measured apart.</summary>
    public FitOptions Options(Estimator estimator = Estimator.Pooled) => new("log-linear")
    {
        Estimator = estimator,
        Signals = [.. Series.Skip(market.Assets).Select(one => one.Name)],
        Rank = 0,
        Shrinkage = estimator == Estimator.Pooled ? null : 0,
        StepsPerYear = market.StepsPerYear,
    };

    /// <summary>What the fit's myopic log-optimal weights give, over the signals' stationary law.</summary>
    public (double Growth, double Promised, double Earned) Judge(ModelFit fit)
    {
        var model = (LinearModel)fit.Model;
        int assets = market.Assets;

        // The constant is one more signal, which is always 1 and has no true slope.
        Plain moments = SignalCovariance.DiagonalStack(Plain.Build.DenseIdentity(1));
        Plain truth = Slopes.Append(Plain.Build.Dense(assets, 1));
        Plain fitted = Plain.Build.Dense(assets, market.Signals + 1, (asset, signal) =>
            signal < market.Signals ? -model.Reversion(asset, assets + signal) : model.Intercept[asset]);
        Plain weights = Plain.Build.Dense(assets, assets, model.Covariance).Solve(fitted);

        double Expected(Plain drifts) => weights.TransposeThisAndMultiply(drifts * moments).Trace();
        double gain = Expected(truth);
        double variance = Expected(Covariance * weights);
        return (gain - (variance / 2), Math.Sqrt(Expected(fitted)), gain / Math.Sqrt(variance));
    }

    private static double CorrelationOf(int first, int second) => first == second ? 1 : Correlation;
}
