using System.Numerics.Tensors;
using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Policies;

/// <summary>
/// s: how fast each asset's net pull, θ + α κ ρ∇S − ρ z, wanders while the holdings are left alone and prices and wealth move.
/// Its slope in ξ is G = θ′ + ρ (α κ P − diag(z) ∂log σ + k z zᵀ), and s² = diag(G ρ Gᵀ). It costs two matrix products.
/// </summary>
internal sealed class PullNoise(Arena arena, int count)
{
    private readonly Matrix sharpeSlope = arena.Matrix(count, count);
    private readonly Matrix first = arena.Matrix(count, count);
    private readonly Matrix second = arena.Matrix(count, count);

    /// <summary>Writes s at the expander's point, for the exposures z.</summary>
    public void Write(Expander expander, double hedgeShare, Row exposures, Row noise)
    {
        Frame frame = expander.Value.Frame;
        expander.Evaluator.WriteDriftSlopes(frame, expander.Point, sharpeSlope, first);
        for (int i = 0; i < count; i++)
        {
            Row row = first[i];
            TensorPrimitives.Multiply<double>(row, -exposures[i], row);
            TensorPrimitives.MultiplyAdd<double>(exposures, frame.Investor.K * exposures[i], row, row);
        }

        first.Set(first, hedgeShare * frame.Investor.Kappa, expander.Expansion.Hessian);
        frame.Algebra.Multiply(expander.Covariance, first, second);
        second.Set(second, 1, sharpeSlope);
        frame.Algebra.Multiply(second, expander.Covariance, first);
        for (int i = 0; i < count; i++)
        {
            noise[i] = Math.Sqrt(Math.Max(TensorPrimitives.Dot<double>(first[i], second[i]), 0));
        }
    }
}
