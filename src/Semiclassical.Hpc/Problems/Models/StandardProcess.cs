using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>One of the six built-in processes, made by the factory methods of <see cref="PriceProcess"/>.</summary>
public sealed class StandardProcess : PriceProcess
{
    internal StandardProcess(ProcessKind kind, double drift, double speed, double level, double volatility, double elasticity)
        : base(kind)
    {
        Drift = Require.Finite(drift, "drift");
        Speed = Require.NotNegative(speed, "speed");
        Volatility = Require.Positive(volatility, "volatility");
        Elasticity = Require.Finite(elasticity, "elasticity");
        Level = Reverts && elasticity != 0 ? Require.Positive(level, "level") : Require.Finite(level, "level");
    }

    /// <summary>The growth rate of a lognormal or CEV price; otherwise 0.</summary>
    public double Drift { get; }

    /// <summary>The speed of mean reversion; 0 for a lognormal or CEV price.</summary>
    public double Speed { get; }

    /// <summary>The price at which the drift vanishes; 0 for a lognormal or CEV price.</summary>
    public double Level { get; }

    /// <summary>The factor in σ(X) = volatility · X^elasticity.</summary>
    public double Volatility { get; }

    /// <summary>The power in σ(X) = volatility · X^elasticity.</summary>
    public double Elasticity { get; }

    internal bool Reverts => Kind is not (ProcessKind.Lognormal or ProcessKind.Cev);

    /// <inheritdoc/>
    public override double DriftAt(double price) =>
        Kind == ProcessKind.ExponentialOu ? Speed * Math.Log(Level / price) * price : (Drift * price) + (Speed * (Level - price));

    /// <inheritdoc/>
    public override double VolatilityAt(double price) => Volatility * Math.Pow(price, Elasticity);

    internal override PriceRange Domain => Elasticity == 0 ? PriceRange.Any : PriceRange.Positive;

    internal override double ResponseRate => Speed + Math.Abs(Drift);

    internal override (Symbol Drift, Symbol Volatility) Record(Symbol price)
    {
        Symbol drift = Kind == ProcessKind.ExponentialOu
            ? -Speed * Symbol.Log(price / Level) * price
            : (Drift * price) + (Speed * (Level - price));
        return (drift, Volatility * Symbol.Pow(price, Elasticity));
    }
}
