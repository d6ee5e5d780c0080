using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>A signal's own autoregression, dY = speed (level − Y) dt + volatility dW.</summary>
internal sealed class SignalProcess
{
    // The prior is even in the speed's logarithm, from this many over the years of data. The stress command `signals` checks it.
    private const double SlowestPerSample = 0.25;
    private const int SpeedsWeighed = 400;

    public SignalProcess(PriceSeries series, Sampling sampling, bool isPooled)
    {
        Name = series.Name;
        LastValue = series.Prices[^1];
        var steps = new Steps(series.Prices, sampling);
        Mean = steps.From.Average();
        IsConstant = !steps.From.AsSpan().ContainsAnyExcept(steps.From[0]);
        Centred = IsConstant ? new double[steps.Count] : Array.ConvertAll(steps.From, value => value - Mean);
        Noise = new double[steps.Count];
        if (IsConstant)
        {
            return;
        }

        double[] changes = Vectors.Subtract(steps.To, steps.From);
        double meanChange = changes.Average();
        double squares = TensorPrimitives.SumOfSquares<double>(Centred);
        double measuredPull = -TensorPrimitives.Dot<double>(changes, Centred) / squares;
        Deviation = Math.Sqrt(squares / steps.Count);
        Noise = [.. changes.Zip(Centred, (change, value) => change - meanChange + (measuredPull * value))];

        double fastestPull = -double.ExpM1(-SpeedPrior.FastestPerStep);
        if (isPooled)
        {
            (Speed, Intercept) = PosteriorMeans(steps);
            PullBias = measuredPull < fastestPull ? measuredPull + double.ExpM1(-Speed * steps.Years) : 0;
        }
        else
        {
            double pull = Math.Min(measuredPull, fastestPull);
            double toRate = (pull == 0 ? 1 : -Math.Log(1 - pull) / pull) / steps.Years;
            Speed = pull * toRate;
            Intercept = (meanChange * toRate) + (Speed * Mean);
        }

        double stepNoise = TensorPrimitives.Norm<double>(Noise) / Math.Sqrt(steps.Count - 2);
        Volatility = Parameters.VolatilityOf(stepNoise, Speed, steps.Years);
    }

    public string Name { get; }

    public double LastValue { get; }

    /// <summary>Over the steps' starts, as is the standard deviation.</summary>
    public double Mean { get; }

    public double Deviation { get; }

    /// <summary>A constant signal has no speed, no noise and no slopes.</summary>
    public bool IsConstant { get; }

    /// <summary>The value at each step's start, less the mean.</summary>
    public double[] Centred { get; }

    /// <summary>What each step's regression leaves unexplained.</summary>
    public double[] Noise { get; }

    public double Speed { get; }

    /// <summary>The speed times the level.</summary>
    public double Intercept { get; }

    public double Volatility { get; }

    /// <summary>By how much least squares overstates the share of its gap that the signal closes in a step.</summary>
    public double PullBias { get; }

    public double Level => Speed == 0 ? Mean : Intercept / Speed;

    public double HalfLife => Speed > 0 ? Math.Log(2) / Speed : double.PositiveInfinity;

    private static (double Speed, double Intercept) PosteriorMeans(Steps steps)
    {
        double slowest = Math.Log(SlowestPerSample / (steps.Count * steps.Years));
        double fastest = Math.Log(SpeedPrior.FastestPerStep / steps.Years);
        double SpeedAt(int index) => Math.Exp(double.Lerp(slowest, fastest, index / (SpeedsWeighed - 1.0)));

        var likelihood = new RestrictedLikelihood(steps, power: 0);
        SpeedEvidence[] curve = [.. Enumerable.Range(0, SpeedsWeighed).Select(SpeedAt).Select(likelihood.At)];
        double[] posterior = Sequences.Probabilities(Array.ConvertAll(curve, point => point.LogLikelihood));
        double MeanOf(Func<SpeedEvidence, double> value) => Vectors.Dot(posterior, [.. curve.Select(value)]);
        return (MeanOf(point => point.Speed), MeanOf(point => point.Speed * point.Level));
    }
}
