using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc;

/// <summary>The dynamics of one price, dX = μ(X) dt + σ(X) dB. Processes are immutable.</summary>
public abstract class PriceProcess
{
    private protected PriceProcess(ProcessKind kind) => Kind = kind;

    /// <summary>The family of the process.</summary>
    public ProcessKind Kind { get; }

    /// <summary>dX = drift · X dt + volatility · X dB.</summary>
    public static StandardProcess Lognormal(double drift, double volatility) =>
        new(ProcessKind.Lognormal, drift, 0, 0, volatility, 1);

    /// <summary>A lognormal price that leaves its drift or its volatility to the problem.</summary>
    /// <param name="drift">If null, the asset earns what cash does, its yield included.</param>
    /// <param name="volatility">If null, that of the model's <see cref="SeparableModel.Factors"/>.</param>
    public static StandardProcess Lognormal(double? drift, double? volatility) =>
        new(ProcessKind.Lognormal, drift, 0, 0, volatility, 1);

    /// <summary>A lognormal price that earns what cash does, with the volatility of the model's <see cref="SeparableModel.Factors"/>.</summary>
    public static StandardProcess Lognormal() => Lognormal(drift: null, volatility: null);

    /// <summary>dX = speed (level − X) dt + volatility dB. The price may be negative.</summary>
    public static StandardProcess OrnsteinUhlenbeck(double speed, double level, double volatility) =>
        new(ProcessKind.OrnsteinUhlenbeck, 0, speed, level, volatility, 0);

    /// <summary>dX = speed · log(level / X) · X dt + volatility · X dB.</summary>
    public static StandardProcess ExponentialOu(double speed, double level, double volatility) =>
        new(ProcessKind.ExponentialOu, 0, speed, level, volatility, 1);

    /// <summary>An exponential OU price with the volatility of the model's <see cref="SeparableModel.Factors"/>.</summary>
    public static StandardProcess ExponentialOu(double speed, double level) =>
        new(ProcessKind.ExponentialOu, 0, speed, level, volatility: null, 1);

    /// <summary>dX = speed (level − X) dt + volatility · √X dB.</summary>
    public static StandardProcess Cir(double speed, double level, double volatility) =>
        new(ProcessKind.Cir, 0, speed, level, volatility, 0.5);

    /// <summary>dX = drift · X dt + volatility · X^elasticity dB.</summary>
    public static StandardProcess Cev(double drift, double volatility, double elasticity) =>
        new(ProcessKind.Cev, drift, 0, 0, volatility, elasticity);

    /// <summary>dX = speed (level − X) dt + volatility · X^elasticity dB.</summary>
    public static StandardProcess Ckls(double speed, double level, double volatility, double elasticity) =>
        new(ProcessKind.Ckls, 0, speed, level, volatility, elasticity);

    /// <summary>A process from its drift and volatility alone. It mixes with the built-in ones, and runs on the same sweep.</summary>
    /// <param name="dynamics">The two functions, which are recorded as they are now.</param>
    /// <param name="typicalPrice">
    /// The domain is the interval around this price in which the drift is finite and the volatility positive.
    /// By default it is the level that the drift pulls toward, or 1 if there is none.
    /// </param>
    /// <exception cref="InvalidProblemException">The typical price is outside any such interval.</exception>
    public static PriceProcess Custom(IProcessDynamics dynamics, double? typicalPrice = null) => CustomProcess.Of(dynamics, typicalPrice);

    /// <summary>Like <see cref="Custom"/>, but from text, so that it has a problem file.</summary>
    /// <param name="drift">μ as a formula in x, with numbers, + - * / ^, brackets, and exp, log, sqrt, sin, cos and tanh.</param>
    /// <param name="volatility">σ, likewise, in units of price.</param>
    /// <param name="typicalPrice">A price inside the domain, as for <see cref="Custom"/>.</param>
    /// <exception cref="InvalidProblemException">A formula is wrong, at the position that the message gives, or the typical price is.</exception>
    public static PriceProcess FromFormulas(string drift, string volatility, double? typicalPrice = null) =>
        CustomProcess.Parse(drift, volatility, typicalPrice);

    /// <summary>The drift μ at a price.</summary>
    public abstract double DriftAt(double price);

    /// <summary>The volatility σ at a price, in units of price.</summary>
    public abstract double VolatilityAt(double price);

    /// <summary>The prices that it can have.</summary>
    internal abstract PriceRange Domain { get; }

    /// <summary>The rate at which the drift responds to the price, near its level.</summary>
    internal abstract double ResponseRate { get; }

    internal abstract (Symbol Drift, Symbol Volatility) Record(Symbol price);
}
