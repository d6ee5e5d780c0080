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

    /// <summary>How the order-1 holdings compare, by <see cref="RiskDistanceOf"/>.</summary>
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

    /// <summary>The volatility of each price, in money: the risk of one unit.</summary>
    internal IReadOnlyList<double> PriceVolatilities { get; set; } = [];

    /// <summary>
    /// The largest difference of some holdings from the true ones, relative to the largest true holding. It counts units, so the
    /// cheapest asset sets its scale; <see cref="RiskDistanceOf"/> does not depend on how prices are quoted.
    /// </summary>
    public double DistanceOf(IEnumerable<double> holdings) => Relative(Gaps(holdings), Holdings);

    /// <summary>Like <see cref="DistanceOf"/>, with each holding measured by its risk: units times the volatility of the price.</summary>
    public double RiskDistanceOf(IEnumerable<double> holdings) => RelativeRisk(Gaps(holdings));

    /// <summary>The largest risk of some numbers of units, relative to that of the true holdings.</summary>
    internal double RelativeRisk(IEnumerable<double> units) => Relative(Risks(units), Risks(Holdings));

    private double Relative(IEnumerable<double> sizes, IEnumerable<double> scale) =>
        Holdings.Count == 0 ? double.NaN : sizes.Max() / (scale.Max(Math.Abs) + 1e-300);

    private IEnumerable<double> Gaps(IEnumerable<double> holdings) => holdings.Zip(Holdings, (held, exact) => Math.Abs(held - exact));

    private IEnumerable<double> Risks(IEnumerable<double> units) => units.Zip(PriceVolatilities, (held, volatility) => held * volatility);
}
