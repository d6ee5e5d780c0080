using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The elementwise formulas of a step in ξ. The sweep fills their lanes with assets, and a batch with states.
/// Here h is the step, U = H_ξξ, and primes are derivatives in ξ.
/// </summary>
internal static class StepTerms<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>1 + (h/2) b′, at a step's start.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Grow(V halfStep, V drift1) => V.MultiplyAdd(halfStep, drift1, V.All(1));

    /// <summary>1 / (1 − (h/2) b′), at a step's end.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Shrink(V halfStep, V drift1) => V.All(1) / V.MultiplyAdd(-halfStep, drift1, V.All(1));

    /// <summary>Adds an entry of (h/2) θ′θ′ᵀ ∘ ρ⁻¹, the dense part of (h/2) U, to one of P. The row's factor is (h/2) θ′.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Kick(V hessian, V rowFactor, V sharpe1, V precision) => V.MultiplyAdd(rowFactor * sharpe1, precision, hessian);

    /// <summary>π b″ + θ″ ρ⁻¹θ: the diagonal part of U. With third derivatives in their place it is that part's slope.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Curvature(V momentum, V drift2, V sharpe2, V myopic) => V.MultiplyAdd(drift2, momentum, sharpe2 * myopic);

    /// <summary>
    /// 2f, the source of ∇S1, with d = diag Σ:
    /// P (b″d − c) + (π b‴ + θ‴ ρ⁻¹θ) d − π c′ + 2 b″ diag(Σ P) + θ′ ρ⁻¹(θ″d) + 2 θ″ (Σ ∘ ρ⁻¹) θ′.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static V Source(in SourceSums<V> sums, V variance, V curvatureSlope, V momentumSlope1, V drift2, V sharpe1, V sharpe2)
    {
        V third = variance * curvatureSlope;
        V second = V.All(2) * V.MultiplyAdd(drift2, sums.Paired, sharpe2 * sums.Crossed);
        return V.MultiplyAdd(sharpe1, sums.Weighted, sums.Shifted + third + second) - momentumSlope1;
    }
}
