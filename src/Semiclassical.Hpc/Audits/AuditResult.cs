namespace Semiclassical.Hpc;

/// <summary>
/// The true value and unconstrained optimum, estimated by simulation with no expansion. Each standard error covers the bias
/// of the time step as well as the sampling. An unreliable audit has no estimates: its lists are empty and its values NaN.
/// </summary>
public sealed class AuditResult
{
    internal AuditResult(Solution solution) => Solution = solution;

    /// <summary>The order-1 solution that was audited, without limits.</summary>
    public Solution Solution { get; }

    /// <summary>How the order-1 holdings compare.</summary>
    public AuditVerdict Verdict { get; internal set; }

    /// <summary>Why the audit is unreliable, or null if it is not.</summary>
    public string? Reason { get; internal set; }

    /// <summary>The true S.</summary>
    public double S { get; internal set; } = double.NaN;

    /// <summary>The standard error of <see cref="S"/>.</summary>
    public double SStandardError { get; internal set; } = double.NaN;

    /// <summary>The true certainty equivalent, which also serves log utility, whose S is zero.</summary>
    public double CertaintyEquivalent { get; internal set; } = double.NaN;

    /// <summary>The true optimal holdings, in units.</summary>
    public IReadOnlyList<double> Holdings { get; internal set; } = [];

    /// <summary>The standard errors of <see cref="Holdings"/>.</summary>
    public IReadOnlyList<double> HoldingsStandardError { get; internal set; } = [];

    /// <summary>The paths simulated.</summary>
    public int Paths { get; internal set; }

    /// <summary>The time steps of each.</summary>
    public int Steps { get; internal set; }

    /// <summary>The number of equally weighted paths that would be as informative.</summary>
    public double EffectiveSampleSize { get; internal set; }

    /// <summary>The paths that reached the edge of a price's domain, past which the model's coefficients are held constant.</summary>
    public int EdgePaths { get; internal set; }

    /// <summary>The largest difference of some holdings from the true ones, relative to the largest true holding.</summary>
    public double DistanceOf(IEnumerable<double> holdings) => Relative(holdings.Zip(Holdings, (held, exact) => Math.Abs(held - exact)));

    internal double Relative(IEnumerable<double> sizes) => Holdings.Count == 0 ? double.NaN : sizes.Max() / (Holdings.Max(Math.Abs) + 1e-300);
}
