using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>The investor's utility of wealth at the horizon. Utilities are immutable.</summary>
public sealed class Utility
{
    // Every family has the risk tolerance 1/A(w) = floor + k w.
    private readonly double toleranceFloor;

    private Utility(UtilityKind kind, double gamma, double a, double b)
    {
        Kind = kind;
        Gamma = Require.Positive(gamma, "utility.gamma");
        A = Require.Finite(a, "utility.a");
        B = Require.Positive(b, "utility.b");
        K = kind == UtilityKind.Cara ? 0 : 1 / gamma;
        Kappa = kind == UtilityKind.Cara ? -1 : (1 - gamma) / gamma;
        toleranceFloor = kind == UtilityKind.Cara ? 1 / gamma : a / b;
    }

    /// <summary>U(w) = log w.</summary>
    public static Utility Log { get; } = new(UtilityKind.Log, 1, 0, 1);

    /// <summary>The family of the utility.</summary>
    public UtilityKind Kind { get; }

    /// <summary>The risk aversion γ; 1 for log utility.</summary>
    public double Gamma { get; }

    /// <summary>HARA's a; otherwise 0.</summary>
    public double A { get; }

    /// <summary>HARA's b; otherwise 1.</summary>
    public double B { get; }

    /// <summary>κ = (1 − γ)/γ, and −1 for CARA.</summary>
    internal double Kappa { get; }

    /// <summary>k = κ + 1.</summary>
    internal double K { get; }

    /// <summary>U(w) = w^(1−γ) / (1 − γ), which is log utility at γ = 1.</summary>
    /// <exception cref="InvalidProblemException">γ is not positive.</exception>
    public static Utility Crra(double gamma) => new(UtilityKind.Crra, gamma, 0, 1);

    /// <summary>U(w) = γ/(1 − γ) · (a + b w/γ)^(1−γ). A negative a sets a floor of −aγ/b under wealth.</summary>
    /// <exception cref="InvalidProblemException">b or γ is not positive.</exception>
    public static Utility Hara(double a, double b, double gamma) => new(UtilityKind.Hara, gamma, a, b);

    /// <summary>U(w) = −e^(−γw) / γ, with γ per unit of wealth.</summary>
    /// <exception cref="InvalidProblemException">γ is not positive.</exception>
    public static Utility Cara(double gamma) => new(UtilityKind.Cara, gamma, 0, 1);

    /// <summary>1/A(w), which is positive exactly on the utility's domain.</summary>
    internal double RiskTolerance(double forwardWealth) => toleranceFloor + (K * forwardWealth);

    /// <summary>The sure wealth at the horizon that is worth a reduced value S/κ. It may overflow.</summary>
    internal double CertaintyEquivalent(double forwardWealth, double reducedValue) =>
        forwardWealth + (RiskTolerance(forwardWealth) * Compounding.Grow(K, reducedValue));
}
