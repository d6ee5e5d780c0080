using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// One sampling step as a weighted regression, y′ = mean′ + slope · (y − mean) + noise · abs(y)^power · Z, where y is the price
/// or its logarithm. Every process has exactly this conditional mean, whatever the interval.
/// </summary>
internal sealed record Transition(ProcessKind Kind, Steps Steps, double Mean, double NextMean, double Slope, double Noise, double Power)
{
    /// <summary>Dickey and Fuller's t-statistic for a slope of 1.</summary>
    public double UnitRootStatistic => (Slope - 1) / SlopeError;

    /// <summary>Whether a random walk is rejected at 5%, by MacKinnon's response surface.</summary>
    public bool RejectsRandomWalk => UnitRootStatistic < -2.86154 - (2.8903 / Steps.Count) - (4.234 / Steps.Count / Steps.Count);

    public bool SeeksReversion => Kind is not (ProcessKind.Lognormal or ProcessKind.Cev);

    public bool InLogs => Steps.AreInLogs(Kind);

    // These three errors are uncorrelated; so is the noise's, at the mean log price.
    private double NextMeanError { get; init; }

    private double SlopeError { get; init; }

    private double PowerError { get; init; }

    public static Transition Fit(ProcessKind kind, Steps steps)
    {
        if (kind is not (ProcessKind.Cev or ProcessKind.Ckls))
        {
            return AtPower(kind, steps, kind == ProcessKind.Cir ? 0.5 : 0);
        }

        // The Gaussian likelihood, profiled over an elasticity of 1 + tanh(u), which keeps it between 0 and 2.
        double meanLog = steps.LogPrices.Average();
        static double PowerAt(double u) => 1 + Math.Tanh(u);
        double Loss(double u) => Math.Log(AtPower(kind, steps, PowerAt(u)).Noise + 1e-300) + (PowerAt(u) * meanLog) + (1e-9 * u * u);
        double best = FindMinimum.OfScalarFunctionConstrained(Loss, -3, 3);
        return AtPower(kind, steps, PowerAt(best)) with { PowerError = 1 / Math.Sqrt(2 * steps.Count * steps.LogPrices.PopulationVariance()) };
    }

    /// <summary>The regression with the same law of volatility and no reversion.</summary>
    public Transition WithoutReversion() => AtPower(InLogs ? ProcessKind.Lognormal : ProcessKind.Cev, Steps, Power);

    /// <summary>The standardised residual of a step between two prices.</summary>
    public double Residual(double from, double to) => InLogs
        ? (Math.Log(to) - NextMean - (Slope * (Math.Log(from) - Mean))) / Noise
        : (to - NextMean - (Slope * (from - Mean))) / (Noise * Math.Pow(from, Power));

    /// <summary>The process with this step, or null if it should revert and does not.</summary>
    public StandardProcess? ToProcess()
    {
        Parameters fitted = ToParameters();
        bool hasLevel = double.IsFinite(fitted.Level) && (Kind == ProcessKind.OrnsteinUhlenbeck || fitted.Level > 1e-100);
        return !SeeksReversion || (fitted.Speed > 0 && hasLevel) ? fitted.ToProcess(Kind) : null;
    }

    public Parameters ToParameters()
    {
        double speed = -Math.Log(Slope) / Steps.Years;
        double volatility = Parameters.VolatilityOf(Noise, speed, Steps.Years);
        double level = Mean + ((NextMean - Mean) / (1 - Slope));
        double drift = InLogs ? ((NextMean - Mean) / Steps.Years) + (volatility * volatility / 2) : -speed;
        return new(drift, speed, InLogs ? Math.Exp(level + (volatility * volatility / (2 * speed))) : level, volatility, Power);
    }

    /// <summary>A parameter's standard error, by the delta method.</summary>
    public double StandardError(string key)
    {
        const double Small = 1e-4;
        Transition[] moved =
        [
            this with { NextMean = NextMean + (Small * NextMeanError) },
            this with { Slope = Slope + (Small * SlopeError) },
            this with { Noise = Noise * (1 + (Small / Math.Sqrt(2 * Steps.Count))) },
            this with { Power = Power + (Small * PowerError), Noise = Noise * Math.Exp(-Small * PowerError * Steps.LogPrices.Average()) },
        ];
        double centre = ToParameters()[key];
        return Math.Sqrt(moved.Sum(step => Math.Pow((step.ToParameters()[key] - centre) / Small, 2)));
    }

    /// <summary>
    /// The interval about a volatility or an elasticity. Fat tails widen it, and most of all upward, since a sample usually lacks
    /// its share of the rare large moves; that is Hall's correction for a skewed mean.
    /// </summary>
    public ConfidenceInterval NoiseInterval(string key, double value)
    {
        double[] weights = Steps.Weights(Power);
        double Square(int i) => weights[i] * Math.Pow(Steps.To[i] - NextMean - (Slope * (Steps.From[i] - Mean)), 2);
        double[] squares = [.. Enumerable.Range(0, Steps.Count).Select(Square)];
        double error = StandardError(key) * Math.Max(1, squares.StandardDeviation() / (Math.Sqrt(2) * squares.Average()));

        const double Reach = ConfidenceInterval.StandardErrors;
        double skew = key == "volatility" ? Math.Max(0, squares.Skewness()) : 0;
        double upwardReach = Reach + (skew * ((2 * Reach * Reach) + 1) / (6 * Math.Sqrt(Steps.Count)));
        return new(Math.Max(0, value - (Reach * error)), value + (upwardReach * error));
    }

    private static Transition AtPower(ProcessKind kind, Steps steps, double power)
    {
        double[] weights = steps.Weights(power);
        double totalWeight = TensorPrimitives.Sum<double>(weights);
        bool hasConstant = kind != ProcessKind.Cev;
        bool hasSlope = kind != ProcessKind.Lognormal;
        double mean = hasConstant ? TensorPrimitives.Dot<double>(weights, steps.From) / totalWeight : 0;
        double nextMean = hasConstant ? TensorPrimitives.Dot<double>(weights, steps.To) / totalWeight : 0;

        double spread = 0;
        double cross = 0;
        for (int i = 0; i < steps.Count; i++)
        {
            spread += weights[i] * (steps.From[i] - mean) * (steps.From[i] - mean);
            cross += weights[i] * (steps.From[i] - mean) * (steps.To[i] - nextMean);
        }

        double slope = hasSlope ? cross / spread : 1;
        double squares = 0;
        for (int i = 0; i < steps.Count; i++)
        {
            double residual = steps.To[i] - nextMean - (slope * (steps.From[i] - mean));
            squares += weights[i] * residual * residual;
        }

        double noise = Math.Sqrt(squares / (steps.Count - (hasConstant && hasSlope ? 2 : 1)));
        return new(kind, steps, mean, nextMean, slope, noise, power)
        {
            NextMeanError = hasConstant ? noise / Math.Sqrt(totalWeight) : 0,
            SlopeError = hasSlope ? noise / Math.Sqrt(spread) : 0,
        };
    }
}
