using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>Measures a pull's motion by products of whole matrices: two for its noise, and two for its fading unless θ′ is diagonal.</summary>
internal sealed class DensePullGauge(Arena arena, Policy policy) : PullGauge(arena, policy)
{
    private readonly Matrix sharpeSlope = arena.Matrix(policy.Value.Frame.Count, policy.Value.Frame.Count);
    private readonly Matrix first = arena.Matrix(policy.Value.Frame.Count, policy.Value.Frame.Count);
    private readonly Matrix second = arena.Matrix(policy.Value.Frame.Count, policy.Value.Frame.Count);
    private readonly Row financing = arena.Row(policy.Value.Frame.Count);

    protected override void WriteNoise(Expander expander, double hedgeWeight, Row exposures, Row noise)
    {
        Drift.WriteSlopes(expander.Point, sharpeSlope, first);
        double ofFixedScale = Drift.HasFixedScale ? hedgeWeight : 0;
        for (int i = 0; i < Frame.Count; i++)
        {
            Row row = first[i];
            financing[i] = Financing(expander.Point, i, row[i], expander.Covariance[i, i]);
            TensorPrimitives.Multiply<double>(row, (ofFixedScale * expander.Expansion.Momentum[i]) - exposures[i], row);
            TensorPrimitives.MultiplyAdd<double>(exposures, Frame.Investor.K * exposures[i], row, row);
        }

        first.Set(first, hedgeWeight, expander.Expansion.Hessian);
        Frame.Algebra.Multiply(expander.Covariance, first, second);
        second.Set(second, 1, sharpeSlope);
        Frame.Algebra.Multiply(second, expander.Covariance, first);
        for (int i = 0; i < Frame.Count; i++)
        {
            noise[i] = Math.Sqrt(Math.Max(TensorPrimitives.Dot<double>(first[i], second[i]), 0));
        }
    }

    // The rate is the regression of θ's drift on θ, over small moves: −diag(θ′θ′ρ θ′ᵀ) / diag(θ′ρ θ′ᵀ).
    protected override void WriteFading(Expander expander, Row excessDrift, Row decay, Row drift)
    {
        TensorPrimitives.Add<double>(financing, excessDrift, financing);
        Kernels.TimesColumn(sharpeSlope, financing, drift);
        if (Frame is SeparableFrame)
        {
            for (int i = 0; i < Frame.Count; i++)
            {
                decay[i] = -sharpeSlope[i, i];
            }

            return;
        }

        Frame.Algebra.Multiply(sharpeSlope, expander.Covariance, first);
        Frame.Algebra.Multiply(sharpeSlope, first, second);
        for (int i = 0; i < Frame.Count; i++)
        {
            double variance = TensorPrimitives.Dot<double>(first[i], sharpeSlope[i]);
            decay[i] = variance > 0 ? -TensorPrimitives.Dot<double>(second[i], sharpeSlope[i]) / variance : 0;
        }
    }
}
