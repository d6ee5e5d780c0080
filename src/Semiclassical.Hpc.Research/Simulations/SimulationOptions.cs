namespace Semiclassical.Hpc.Research;

/// <summary>How a <see cref="Simulation"/> draws its paths.</summary>
public sealed record SimulationOptions
{
    /// <summary>From 32 to ten million, rounded up to a multiple of 16. By default, a few seconds' worth.</summary>
    public int? Paths { get; init; }

    /// <summary>The time steps of each path. By default they suit the fastest reversion and the interval between decisions.</summary>
    public int? Steps { get; init; }

    /// <summary>The same seed gives the same result, on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Told the share of the work that is done, from several threads.</summary>
    public Action<double>? Progress { get; init; }
}
