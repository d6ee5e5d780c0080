namespace Semiclassical.Hpc.Problems;

/// <summary>
/// What the Hamiltonian needs of the utility and the cash rate. Every engine solves for the reduced value S/κ, whose
/// Hamiltonian is H = (m/2) pᵀC p + p·b + ½ eᵀC⁻¹e with m = kκ, e = a − r x and b = k e + r x.
/// An asset that pays a yield y has r − y in place of r.
/// Log utility and CARA are then both just m = 0, and nothing divides by k or κ.
/// </summary>
internal readonly record struct Investor(double Kappa, double K, double Rate)
{
    public Investor(Utility utility, double rate)
        : this(utility.Kappa, utility.K, rate)
    {
    }

    /// <summary>m = kκ: negative for γ above 1, positive below.</summary>
    public double Coupling => K * Kappa;

    /// <summary>S is κ times the reduced value, and the certainty equivalent has k in its place; the larger is held to the tolerance.</summary>
    public double ValueWeight => Math.Max(Math.Abs(Kappa), K);
}
