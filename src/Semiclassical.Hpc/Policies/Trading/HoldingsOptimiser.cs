using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Chooses holdings under limits and costs, by stating the choice as a <see cref="QuadraticProgram"/> in the exposures.
/// It starts each time from its last active set. For one thread at a time; it allocates nothing.
/// </summary>
internal abstract class HoldingsOptimiser
{
    public static HoldingsOptimiser For(Policy policy) => Simd.Bits switch
    {
        512 => new HoldingsOptimiser<Lanes512>(policy),
        256 => new HoldingsOptimiser<Lanes256>(policy),
        _ => new HoldingsOptimiser<Lanes128>(policy),
    };

    /// <summary>Overwrites exposures with the allowed ones nearest to them in the covariance metric. Costs play no part.</summary>
    public abstract ProgramStatus Project(in Valuation state, Row exposures);

    /// <summary>
    /// Overwrites the exposures that would be best without limits or costs with the best to move to from the units held, before lots.
    /// </summary>
    /// <param name="state">The prices and wealth.</param>
    /// <param name="exposures">The myopic part plus the hedge's share of the hedge.</param>
    /// <param name="noise">s, from <see cref="PullNoise"/>.</param>
    /// <param name="held">The units held, all finite.</param>
    /// <param name="riskScale">A factor on the covariance.</param>
    public abstract ProgramStatus Rebalance(in Valuation state, Row exposures, Row noise, ReadOnlySpan<double> held, double riskScale);

    /// <summary>The same, in whole lots where there are any, with the input checked and the result in units. It spends the exposures.</summary>
    public abstract TradeSummary Trade(
        in Valuation state, Row exposures, Row noise, ReadOnlySpan<double> held, double riskScale, Span<double> holdings);

    /// <summary>The names of the limits that bound the last trade. It allocates.</summary>
    public abstract IEnumerable<string> BindingNames();

    /// <summary>Makes the next call start from cold.</summary>
    public abstract void Reset();
}
