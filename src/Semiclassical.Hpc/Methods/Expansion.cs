using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The terms of the reduced value S/κ at one point, with derivatives in the frame's coordinates. They lie in two flat blocks,
/// each a value and then its gradient: what the path gives, and what the passes over matrices give.
/// </summary>
internal sealed class Expansion
{
    /// <summary>Where a block's gradient starts. The values have a cache line to themselves, which keeps it aligned.</summary>
    public const int GradientOffset = Simd.Padding;

    // P in full, or its diagonal alone.
    private readonly Row hessianEntries;

    public Expansion(Arena arena, int count, FactoredHessian? factored = null)
    {
        Factored = factored;
        int stride = Simd.Pad(count);
        int pathLength = GradientOffset + stride;
        int correctionLength = pathLength + ((factored is null ? count : 1) * stride);
        All = arena.Row(pathLength + correctionLength + (2 * stride));
        PathBlock = All.Slice(0, pathLength);
        CorrectionBlock = All.Slice(pathLength, correctionLength);
        GradientRate = All.Slice(pathLength + correctionLength, count);
        Remainder = All.Slice(pathLength + correctionLength + stride, count);
        Momentum = PathBlock.Slice(GradientOffset, count);
        Correction = CorrectionBlock.Slice(GradientOffset, count);
        hessianEntries = CorrectionBlock.Slice(pathLength, correctionLength - pathLength);
        Hessian = factored is null ? hessianEntries.Reshape(0, count, count) : default;
        DiagonalStep = factored is null ? stride + 1 : 1;
    }

    private Row All { get; }

    /// <summary>S0 and π.</summary>
    public Row PathBlock { get; }

    /// <summary>S1, g and P; of a factored P, the diagonal.</summary>
    public Row CorrectionBlock { get; }

    public ref double S0 => ref PathBlock[0];

    /// <summary>The sweep may leave it rough, or with factors zero, until <see cref="Expander.FirstCorrection"/> is read.</summary>
    public ref double S1 => ref CorrectionBlock[0];

    public ref double S2 => ref CorrectionBlock[1];

    /// <summary>π = ∇S0.</summary>
    public Row Momentum { get; }

    /// <summary>g = ∇S1; zero at order 0.</summary>
    public Row Correction { get; }

    /// <summary>∂(π + g)/∂t at fixed prices, for ticks. The part that needs ∇²S1 may be left out.</summary>
    public Row GradientRate { get; }

    /// <summary>What the terms leave out of the true gradient, where the options ask for an accuracy that needs it; otherwise zero.</summary>
    public Row Remainder { get; }

    /// <summary>P = ∇²S0. It is empty where P is <see cref="Factored"/>.</summary>
    public Matrix Hessian { get; }

    /// <summary>P in the form that a factor solve gives; null where it is in full.</summary>
    public FactoredHessian? Factored { get; }

    /// <summary>The diagonal of a factored P, which is extrapolated with g.</summary>
    public Row FactoredDiagonal => hessianEntries.Slice(0, Momentum.Length);

    /// <summary>How far apart the entries of P's diagonal lie in their block.</summary>
    public int DiagonalStep { get; }

    /// <summary>An entry on the diagonal of P, in either form.</summary>
    [MethodImpl(AggressiveInlining)]
    public double HessianDiagonal(int asset) => hessianEntries[asset * DiagonalStep];

    /// <summary>An entry on the diagonal of P times the frame's mass, in either form.</summary>
    public double Feedback(Frame frame, int asset) => Factored?.Feedback[asset] ?? TensorPrimitives.Dot<double>(Hessian[asset], frame.Mass[asset]);

    /// <summary>y = P x in either form, for padded vectors that do not overlap.</summary>
    public void MultiplyHessian(Row x, Row y)
    {
        if (Factored is null)
        {
            Kernels.RowTimes(x, Hessian, y);
        }
        else
        {
            Factored.Multiply(x, y);
        }
    }

    /// <summary>Zeroes every term.</summary>
    public void Clear()
    {
        All.Clear();
        Factored?.Clear();
    }

    /// <summary>An entry of π + g and the remainder: the gradient that sets the holdings.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Gradient(int asset) => Momentum[asset] + Correction[asset] + Remainder[asset];

    /// <summary>Zeroes S1, S2 and g.</summary>
    public void ClearCorrections() => CorrectionBlock.Slice(0, PathBlock.Length).Clear();
}
