using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// Measures the <see cref="PullMotion"/> at an expander's point. The net pull is θ + α κ ρ∇S − ρ z. With the holdings left alone while
/// prices and wealth move, its slope in ξ is G = θ′ + ρ (α κ P − diag(z) ∂log σ + k z zᵀ), and its noise is s² = diag(G ρ Gᵀ).
/// </summary>
internal abstract class PullGauge(Arena arena, Policy policy)
{
    private readonly Row excessDrift = arena.Row(policy.Value.Frame.Count);

    protected LocalDrift Drift { get; } = new(policy.Value);

    protected Frame Frame => policy.Value.Frame;

    public static PullGauge For(Arena arena, Policy policy) =>
        policy.Value.Frame.Factors is { } factors ? new FactorPullGauge(arena, policy, factors) : new DensePullGauge(arena, policy);

    /// <summary>Writes the motion, for the exposures z.</summary>
    public void Measure(Expander expander, double hedgeShare, Row exposures, in PullMotion motion)
    {
        WriteNoise(expander, hedgeShare * Frame.Investor.Kappa, exposures, motion.Noise);
        if (!policy.Outlook.HasForecasts && policy.Costs.Interval == 0)
        {
            return;
        }

        Drift.Write(expander.Point, excessDrift);
        WriteFading(expander, excessDrift, motion.Decay, motion.Lasting);
        for (int i = 0; i < Frame.Count; i++)
        {
            double decay = motion.Decay[i];
            motion.Lasting[i] = decay > 0 ? excessDrift[i] + (motion.Lasting[i] / decay) : 0;
            motion.Decay[i] = decay > 0 ? HoldingTimes<Lanes128>.OverInterval(decay, policy.Costs.Interval) : 0;
        }
    }

    /// <summary>Writes s, where the hedge's weight is α κ.</summary>
    protected abstract void WriteNoise(Expander expander, double hedgeWeight, Row exposures, Row noise);

    /// <summary>Writes the rate at which a change in each θ dies away, and the drift of θ. It follows <see cref="WriteNoise"/>.</summary>
    protected abstract void WriteFading(Expander expander, Row excessDrift, Row decay, Row drift);

    /// <summary>The drift of ξ besides θ: (r − y) x/σ and Itô's term.</summary>
    protected double Financing(Point point, int asset, double scaleSlope, double variance) =>
        (Frame.FinancingRates[asset] * point.Prices[asset] * point.InverseScale[asset]) - (scaleSlope * variance / 2);
}
