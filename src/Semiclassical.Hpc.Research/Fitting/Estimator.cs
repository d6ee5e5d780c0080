namespace Semiclassical.Hpc.Research;

/// <summary>How a model's parameters are estimated.</summary>
public enum Estimator
{
    /// <summary>The posterior mean under a prior that the assets share, which shrinks what may be noise.</summary>
    Pooled,

    /// <summary>Plain regression on the prices as they stand, which takes noise for reversion.</summary>
    LeastSquares,
}
