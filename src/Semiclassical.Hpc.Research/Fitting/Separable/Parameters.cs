namespace Semiclassical.Hpc.Research;

/// <summary>The parameters of any built-in process, of which each uses some.</summary>
internal readonly record struct Parameters(double Drift, double Speed, double Level, double Volatility, double Elasticity)
{
    /// <summary>By its key in a problem file.</summary>
    public double this[string key] => key switch
    {
        "drift" => Drift,
        "speed" => Speed,
        "level" => Level,
        "volatility" => Volatility,
        _ => Elasticity,
    };

    /// <summary>The volatility that leaves this much noise in a step, after what reversion removes within it.</summary>
    public static double VolatilityOf(double noise, double speed, double years)
    {
        double effectiveYears = Math.Abs(speed * years) < 1e-7 ? years : (1 - Math.Exp(-2 * speed * years)) / (2 * speed);
        return noise / Math.Sqrt(effectiveYears);
    }

    public StandardProcess ToProcess(ProcessKind kind) => kind switch
    {
        ProcessKind.Lognormal => PriceProcess.Lognormal(Drift, Volatility),
        ProcessKind.Cev => PriceProcess.Cev(Drift, Volatility, Elasticity),
        ProcessKind.OrnsteinUhlenbeck => PriceProcess.OrnsteinUhlenbeck(Speed, Level, Volatility),
        ProcessKind.ExponentialOu => PriceProcess.ExponentialOu(Speed, Level, Volatility),
        ProcessKind.Cir => PriceProcess.Cir(Speed, Level, Volatility),
        _ => PriceProcess.Ckls(Speed, Level, Volatility, Elasticity),
    };
}
