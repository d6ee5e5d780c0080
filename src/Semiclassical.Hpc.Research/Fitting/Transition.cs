using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// One sampling step as a weighted regression, y′ = mean′ + slope · (y − mean) + noise · abs(y)^power · Z, where y is the price
/// or its logarithm. Every process has exactly this conditional mean, whatever the interval.
/// </summary>
internal sealed record Transition(ProcessKind Kind, double Mean, double NextMean, double Slope, double Noise, double Power)
{
    // The standard errors of the next mean, the slope and the power, which are uncorrelated; the noise is too, at the mean log price.
    private (double NextMean, double Slope, double Power) errors;
    private double meanLog;
    private int count;

    /// <summary>Dickey and Fuller's t-statistic for a slope of 1.</summary>
    public double UnitRootStatistic => (Slope - 1) / errors.Slope;

    /// <summary>Whether a random walk is rejected at 5%, by MacKinnon's response surface.</summary>
    public bool RejectsRandomWalk => UnitRootStatistic < -2.86154 - (2.8903 / count) - (4.234 / count / count);

    private bool InLogs => Kind is ProcessKind.Lognormal or ProcessKind.ExponentialOu;

    public static Transition Fit(ProcessKind kind, double[] from, double[] to, double? elasticity = null)
    {
        bool inLogs = kind is ProcessKind.Lognormal or ProcessKind.ExponentialOu, freePower = kind is ProcessKind.Cev or ProcessKind.Ckls && elasticity is null;
        double[] logs = kind == ProcessKind.OrnsteinUhlenbeck || elasticity == 0 ? new double[from.Length] : [.. from.Select(price => Math.Log(price))];
        double[] x = inLogs ? logs : from, y = inLogs ? [.. to.Select(price => Math.Log(price))] : to, weights = new double[x.Length];
        double meanLog = logs.Average(), powerError = freePower ? 1 / Math.Sqrt(2 * logs.Length * logs.PopulationVariance()) : 0;

        Transition At(double power)
        {
            TensorPrimitives.Multiply<double>(logs, -2 * power, weights);
            TensorPrimitives.Exp<double>(weights, weights);
            double total = TensorPrimitives.Sum<double>(weights), spread = 0, cross = 0, squares = 0;
            (double meanX, double meanY) = kind == ProcessKind.Cev ? (0, 0) : (TensorPrimitives.Dot<double>(weights, x) / total, TensorPrimitives.Dot<double>(weights, y) / total);
            for (int i = 0; i < x.Length; i++)
            {
                (spread, cross) = (spread + (weights[i] * (x[i] - meanX) * (x[i] - meanX)), cross + (weights[i] * (x[i] - meanX) * (y[i] - meanY)));
            }

            double slope = kind == ProcessKind.Lognormal ? 1 : cross / spread;
            for (int i = 0; i < x.Length; i++)
            {
                double residual = y[i] - meanY - (slope * (x[i] - meanX));
                squares += weights[i] * residual * residual;
            }

            double noise = Math.Sqrt(squares / (x.Length - (kind is ProcessKind.Lognormal or ProcessKind.Cev ? 1 : 2)));
            return new(kind, meanX, meanY, slope, noise, power)
            {
                errors = (kind == ProcessKind.Cev ? 0 : noise / Math.Sqrt(total), kind == ProcessKind.Lognormal ? 0 : noise / Math.Sqrt(spread), powerError),
                meanLog = meanLog,
                count = x.Length,
            };
        }

        // The Gaussian likelihood, profiled over an elasticity of 1 + tanh(u), which keeps it between 0 and 2.
        double Loss(double u) => Math.Log(At(1 + Math.Tanh(u)).Noise + 1e-300) + ((1 + Math.Tanh(u)) * meanLog) + (1e-9 * u * u);
        return At(freePower ? 1 + Math.Tanh(FindMinimum.OfScalarFunctionConstrained(Loss, -3, 3)) : elasticity ?? (kind == ProcessKind.Cir ? 0.5 : 0));
    }

    public double Residual(double from, double to) =>
        InLogs ? (Math.Log(to) - NextMean - (Slope * (Math.Log(from) - Mean))) / Noise : (to - NextMean - (Slope * (from - Mean))) / (Noise * Math.Pow(from, Power));

    /// <summary>The process with this step over the interval, or null if it should revert and does not.</summary>
    public StandardProcess? ToProcess(double years)
    {
        double[] p = Parameters(years);
        return Kind switch
        {
            ProcessKind.Lognormal => PriceProcess.Lognormal(p[0], p[1]),
            ProcessKind.Cev => PriceProcess.Cev(p[0], p[1], p[2]),
            _ when !(p[0] > 0 && double.IsFinite(p[1])) => null,
            ProcessKind.OrnsteinUhlenbeck => PriceProcess.OrnsteinUhlenbeck(p[0], p[1], p[2]),
            _ when !(p[1] > 1e-100) => null,
            ProcessKind.ExponentialOu => PriceProcess.ExponentialOu(p[0], p[1], p[2]),
            ProcessKind.Cir => PriceProcess.Cir(p[0], p[1], p[2]),
            _ => PriceProcess.Ckls(p[0], p[1], p[2], p[3]),
        };
    }

    /// <summary>The parameters' standard errors by the delta method, keyed as in a problem file.</summary>
    public Dictionary<string, double> StandardErrors(double years)
    {
        const double Small = 1e-4;
        double[] centre = Parameters(years);
        double[][] moved = [.. new[]
        {
            this with { NextMean = NextMean + (Small * errors.NextMean) },
            this with { Slope = Slope + (Small * errors.Slope) },
            this with { Noise = Noise * (1 + (Small / Math.Sqrt(2 * count))) },
            this with { Power = Power + (Small * errors.Power), Noise = Noise * Math.Exp(-Small * errors.Power * meanLog) },
        }.Select(step => step.Parameters(years))];
        return Spelling.Parameters(Kind).Index().ToDictionary(key => key.Item, key => Math.Sqrt(moved.Sum(values => Math.Pow((values[key.Index] - centre[key.Index]) / Small, 2))));
    }

    // In the order of the problem file's keys.
    private double[] Parameters(double years)
    {
        double speed = -Math.Log(Slope) / years, mean = Mean + ((NextMean - Mean) / (1 - Slope));
        double volatility = Noise / Math.Sqrt(Math.Abs(speed * years) < 1e-9 ? years : (1 - (Slope * Slope)) / (2 * speed));
        return Kind switch
        {
            ProcessKind.Lognormal => [((NextMean - Mean) / years) + (volatility * volatility / 2), volatility],
            ProcessKind.Cev => [-speed, volatility, Power],
            _ => [speed, InLogs ? Math.Exp(mean + (volatility * volatility / (2 * speed))) : mean, volatility, Power],
        };
    }
}
