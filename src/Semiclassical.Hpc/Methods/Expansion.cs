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

    public Expansion(Arena arena, int count)
    {
        int stride = Simd.Pad(count);
        int pathLength = BlockLength(count, withHessian: false);
        int correctionLength = BlockLength(count, withHessian: true);
        All = arena.Row(pathLength + correctionLength + (2 * stride));
        PathBlock = All.Slice(0, pathLength);
        CorrectionBlock = All.Slice(pathLength, correctionLength);
        GradientRate = All.Slice(pathLength + correctionLength, count);
        Remainder = All.Slice(pathLength + correctionLength + stride, count);
        Momentum = PathBlock.Slice(GradientOffset, count);
        Correction = CorrectionBlock.Slice(GradientOffset, count);
        Hessian = CorrectionBlock.Reshape(GradientOffset + stride, count, count);
    }

    public Row All { get; }

    /// <summary>S0 and π.</summary>
    public Row PathBlock { get; }

    /// <summary>S1, g and P.</summary>
    public Row CorrectionBlock { get; }

    public ref double S0 => ref PathBlock[0];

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

    /// <summary>P = ∇²S0.</summary>
    public Matrix Hessian { get; }

    private static int BlockLength(int count, bool withHessian) => GradientOffset + ((withHessian ? 1 + count : 1) * Simd.Pad(count));

    /// <summary>An entry of π + g and the remainder: the gradient that sets the holdings.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Gradient(int asset) => Momentum[asset] + Correction[asset] + Remainder[asset];

    /// <summary>Zeroes S1, S2 and g.</summary>
    public void ClearCorrections() => CorrectionBlock.Slice(0, PathBlock.Length).Clear();
}
