using MathNet.Numerics;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// One sampling step as a weighted regression, y′ = intercept + slope · y + noise · abs(y)^power · Z, where y is the price or
/// its logarithm. Every process has exactly this conditional mean, whatever the interval.
/// </summary>
internal sealed record Transition(bool InLogs, double Intercept, double Slope, double Noise, double Power)
{
    public static Transition Fit(ProcessKind kind, double[] from, double[] to, double? elasticity)
    {
        bool inLogs = kind is ProcessKind.Lognormal or ProcessKind.ExponentialOu;
        double[] x = inLogs ? [.. from.Select(price => Math.Log(price))] : from, y = inLogs ? [.. to.Select(price => Math.Log(price))] : to;

        Transition At(double power)
        {
            double[] weights = [.. x.Select(value => Math.Pow(value, -2 * power))];
            double total = weights.Sum();
            double Mean(Func<int, double> term) => Enumerable.Range(0, x.Length).Sum(i => weights[i] * term(i)) / total;
            (double meanX, double meanY) = kind == ProcessKind.Cev ? (0, 0) : (Mean(i => x[i]), Mean(i => y[i]));
            double slope = kind == ProcessKind.Lognormal ? 1 : Mean(i => (x[i] - meanX) * (y[i] - meanY)) / Mean(i => (x[i] - meanX) * (x[i] - meanX));
            double intercept = meanY - (slope * meanX);
            int freedom = x.Length - (kind is ProcessKind.Lognormal or ProcessKind.Cev ? 1 : 2);
            return new(inLogs, intercept, slope, Math.Sqrt(Mean(i => Math.Pow(y[i] - intercept - (slope * x[i]), 2)) * total / freedom), power);
        }

        if (kind is not (ProcessKind.Cev or ProcessKind.Ckls) || elasticity is not null)
        {
            return At(elasticity ?? (kind == ProcessKind.Cir ? 0.5 : 0));
        }

        // The Gaussian likelihood, profiled over an elasticity of 1 + tanh(u), which keeps it between 0 and 2.
        double meanLog = x.Average(value => Math.Log(value));
        double Loss(double u) => Math.Log(At(1 + Math.Tanh(u)).Noise + 1e-300) + ((1 + Math.Tanh(u)) * meanLog) + (1e-9 * u * u);
        return At(1 + Math.Tanh(FindMinimum.OfScalarFunctionConstrained(Loss, -3, 3)));
    }

    public double Residual(double from, double to) =>
        InLogs ? (Math.Log(to) - Intercept - (Slope * Math.Log(from))) / Noise : (to - Intercept - (Slope * from)) / (Noise * Math.Pow(from, Power));

    /// <summary>The process with this step over the interval, or null if it should revert and does not.</summary>
    public StandardProcess? ToProcess(ProcessKind kind, double years)
    {
        double speed = -Math.Log(Slope) / years, mean = Intercept / (1 - Slope);
        double volatility = Noise / Math.Sqrt(Math.Abs(speed * years) < 1e-9 ? years : (1 - (Slope * Slope)) / (2 * speed));
        double level = InLogs ? Math.Exp(mean + (volatility * volatility / (2 * speed))) : mean;
        return kind switch
        {
            ProcessKind.Lognormal => PriceProcess.Lognormal((Intercept / years) + (volatility * volatility / 2), volatility),
            ProcessKind.Cev => PriceProcess.Cev(-speed, volatility, Power),
            _ when !(speed > 0 && double.IsFinite(level)) => null,
            ProcessKind.OrnsteinUhlenbeck => PriceProcess.OrnsteinUhlenbeck(speed, level, volatility),
            _ when !(level > 1e-100) => null,
            ProcessKind.ExponentialOu => PriceProcess.ExponentialOu(speed, level, volatility),
            ProcessKind.Cir => PriceProcess.Cir(speed, level, volatility),
            _ => PriceProcess.Ckls(speed, level, volatility, Power),
        };
    }
}
