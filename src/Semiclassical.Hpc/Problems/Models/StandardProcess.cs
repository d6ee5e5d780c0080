using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>One of the six built-in processes, made by the factory methods of <see cref="PriceProcess"/>.</summary>
public sealed class StandardProcess : PriceProcess
{
    internal StandardProcess(ProcessKind kind, double? drift, double speed, double level, double? volatility, double elasticity)
        : base(kind)
    {
        EarnsCash = drift is null;
        TakesVolatilityFromFactors = volatility is null;
        Drift = Require.Finite(drift ?? 0, "drift");
        Speed = Require.NotNegative(speed, "speed");
        Volatility = volatility is { } stated ? Require.Positive(stated, "volatility") : double.NaN;
        Elasticity = Require.Finite(elasticity, "elasticity");
        Level = Reverts && elasticity != 0 ? Require.Positive(level, "level") : Require.Finite(level, "level");
    }

    /// <summary>The growth rate of a lognormal or CEV price; otherwise 0.</summary>
    public double Drift { get; private set; }

    /// <summary>The speed of mean reversion; 0 for a lognormal or CEV price.</summary>
    public double Speed { get; }

    /// <summary>The price at which the drift vanishes; 0 for a lognormal or CEV price.</summary>
    public double Level { get; }

    /// <summary>The factor in σ(X) = volatility · X^elasticity.</summary>
    public double Volatility { get; private set; }

    /// <summary>The power in σ(X) = volatility · X^elasticity.</summary>
    public double Elasticity { get; }

    /// <summary>
    /// Whether the drift was left out. In a problem's or solver's model, <see cref="Drift"/> is then the cash rate less the asset's yield.
    /// </summary>
    public bool EarnsCash { get; }

    /// <summary>Whether the volatility was left out. <see cref="Volatility"/> is then the risk model's in a model, and NaN before.</summary>
    public bool TakesVolatilityFromFactors { get; }

    /// <summary>The drift as it was given.</summary>
    internal double? StatedDrift => EarnsCash ? null : Drift;

    /// <summary>The volatility as it was given.</summary>
    internal double? StatedVolatility => TakesVolatilityFromFactors ? null : Volatility;

    internal bool Reverts => Kind is not (ProcessKind.Lognormal or ProcessKind.Cev);

    /// <inheritdoc/>
    public override double DriftAt(double price) =>
        Kind == ProcessKind.ExponentialOu ? Speed * Math.Log(Level / price) * price : (Drift * price) + (Speed * (Level - price));

    /// <inheritdoc/>
    public override double VolatilityAt(double price) => Volatility * Math.Pow(price, Elasticity);

    internal override PriceRange Domain => Elasticity == 0 ? PriceRange.Any : PriceRange.Positive;

    internal override double ResponseRate => Speed + Math.Abs(Drift);

    /// <summary>A copy with the drift that it left out.</summary>
    internal StandardProcess Growing(double drift)
    {
        var copy = (StandardProcess)MemberwiseClone();
        copy.Drift = drift;
        return copy;
    }

    /// <summary>A copy with the volatility that it left out.</summary>
    internal StandardProcess WithFactorVolatility(double volatility)
    {
        var copy = (StandardProcess)MemberwiseClone();
        copy.Volatility = volatility;
        return copy;
    }

    internal override (Symbol Drift, Symbol Volatility) Record(Symbol price)
    {
        Symbol drift = Kind == ProcessKind.ExponentialOu
            ? -Speed * Symbol.Log(price / Level) * price
            : (Drift * price) + (Speed * (Level - price));
        return (drift, Volatility * Symbol.Pow(price, Elasticity));
    }
}
