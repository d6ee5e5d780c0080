using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>How an audit simulates. A value out of range throws <see cref="InvalidProblemException"/>.</summary>
public sealed record AuditOptions
{
    /// <summary>The number of paths, rounded up to whole bundles; by default, a few seconds' worth.</summary>
    public int? Paths
    {
        get;
        init => field = value is null or (> 0 and <= 1_000_000_000)
            ? value
            : throw Require.Invalid("paths", $"must be from 1 to a billion, not {value}");
    }

    /// <summary>The number of time steps, rounded up to an even one; by default, 32 for each relaxation time.</summary>
    public int? Steps
    {
        get;
        init => field = value is null or (> 0 and <= Capacity.Steps)
            ? value
            : throw Require.Invalid("steps", $"must be from 1 to {Capacity.Steps}, not {value}");
    }

    /// <summary>The same seed gives the same result on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; 0 for one a core.</summary>
    public int Threads
    {
        get;
        init => field = value >= 0 ? value : throw Require.Invalid("threads", $"must not be negative, but is {value}");
    }

    /// <summary>Told the share of the paths that is done, from any thread.</summary>
    public Action<double>? Progress { get; init; }
}
