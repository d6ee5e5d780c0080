using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The four sums over the other assets in one asset's source of ∇S1.</summary>
internal struct SourceSums<V>
    where V : unmanaged, IRegister<V>
{
    /// <summary>P (b″d − c).</summary>
    public V Shifted;

    /// <summary>diag(Σ P).</summary>
    public V Paired;

    /// <summary>ρ⁻¹(θ″d).</summary>
    public V Weighted;

    /// <summary>(Σ ∘ ρ⁻¹) θ′.</summary>
    public V Crossed;

    /// <summary>Adds another asset's terms: its entries of P, ρ⁻¹ and Σ, and its own b″d − c, θ″d and θ′.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(V hessian, V precision, V covariance, V shift, V bend, V sharpe1)
    {
        Shifted = V.MultiplyAdd(hessian, shift, Shifted);
        Paired = V.MultiplyAdd(hessian, covariance, Paired);
        Weighted = V.MultiplyAdd(precision, bend, Weighted);
        Crossed = V.MultiplyAdd(precision * covariance, sharpe1, Crossed);
    }
}
