namespace Semiclassical.Hpc;

/// <summary>A user's own process dX = μ(X) dt + σ(X) dB, for <see cref="PriceProcess.Custom"/>. Each method is called once.</summary>
public interface IProcessDynamics
{
    /// <summary>The drift μ.</summary>
    T Drift<T>(T price)
        where T : IScalar<T>;

    /// <summary>The volatility σ, in units of price.</summary>
    T Volatility<T>(T price)
        where T : IScalar<T>;
}
