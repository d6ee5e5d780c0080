namespace Semiclassical.Hpc;

/// <summary>A point of a characteristic.</summary>
public sealed class PhasePoint
{
    internal PhasePoint(double[] prices, double[] momenta) => (Prices, Momenta) = (prices.AsReadOnly(), momenta.AsReadOnly());

    /// <summary>The prices: Φ of the terminal prices.</summary>
    public IReadOnlyList<double> Prices { get; }

    /// <summary>The momenta p = ∇S0: Ψ of the terminal prices.</summary>
    public IReadOnlyList<double> Momenta { get; }
}
