using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc;

/// <summary>The family of a <see cref="PriceProcess"/>.</summary>
public enum ProcessKind
{
    /// <summary>dX = drift · X dt + volatility · X dB.</summary>
    Lognormal,

    /// <summary>dX = speed (level − X) dt + volatility dB.</summary>
    OrnsteinUhlenbeck,

    /// <summary>dX = speed · log(level / X) · X dt + volatility · X dB.</summary>
    ExponentialOu,

    /// <summary>dX = speed (level − X) dt + volatility · √X dB.</summary>
    Cir,

    /// <summary>dX = drift · X dt + volatility · X^elasticity dB.</summary>
    Cev,

    /// <summary>dX = speed (level − X) dt + volatility · X^elasticity dB.</summary>
    Ckls,

    /// <summary>A user's own drift and volatility, in C#. It has no spelling in a problem file.</summary>
    Custom,

    /// <summary>A user's own drift and volatility, as formulas in x.</summary>
    Formula,
}
