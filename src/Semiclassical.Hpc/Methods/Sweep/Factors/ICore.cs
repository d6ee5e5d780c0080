using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// What ties the assets together in Woodbury's identity: C = (S − Σᵢ Γᵢ ⊗ gᵢgᵢᵀ)⁻¹, where Γᵢ is the covariance of asset i's channels on its
/// own, gᵢ its row of G, and S the channels' signs.
/// </summary>
internal interface ICore<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Builds it for the assets' systems as they stand. False if the whole system is not positive definite.</summary>
    bool Build();

    /// <summary>Multiplies a vector by C in place. It has a row a channel, and a column a factor.</summary>
    void Apply(in Matrix channels);
}
