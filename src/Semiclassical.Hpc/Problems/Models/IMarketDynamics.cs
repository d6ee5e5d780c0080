namespace Semiclassical.Hpc;

/// <summary>
/// A user's own market dX = a(X) dt + B(X) dZ, for <see cref="GeneralModel"/>. Each method is called once, with its output at
/// zero.
/// </summary>
public interface IMarketDynamics
{
    /// <summary>The number of independent Brownian motions in Z: at least the number of traded assets.</summary>
    int Factors { get; }

    /// <summary>Writes the drift a, one entry an asset.</summary>
    void Drift<T>(ReadOnlySpan<T> prices, Span<T> drift)
        where T : IScalar<T>;

    /// <summary>Writes the diffusion B, one row an asset and one column a factor.</summary>
    void Diffusion<T>(ReadOnlySpan<T> prices, T[,] diffusion)
        where T : IScalar<T>;
}
