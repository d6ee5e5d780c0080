namespace Semiclassical.Hpc;

/// <summary>
/// The terms of the reduced value S/κ at one point, with derivatives in the frame's coordinates. They lie in two flat blocks,
/// each a value and then its gradient: what the path gives, and what the passes over matrices give.
/// </summary>
internal sealed unsafe class Expansion
{
    public Expansion(Arena arena, int count)
    {
        int stride = Simd.Pad(count);
        (PathLength, CorrectionLength) = (Simd.Padding + stride, Simd.Padding + ((1 + count) * stride));
        PathBlock = arena.Vector(PathLength + CorrectionLength + stride);
        CorrectionBlock = PathBlock + PathLength;
        GradientRate = CorrectionBlock + CorrectionLength;
        Hessian = new Matrix(Correction + stride, count, count, stride);
    }

    /// <summary>S0 and π.</summary>
    public double* PathBlock { get; }

    public int PathLength { get; }

    /// <summary>S1, g and P.</summary>
    public double* CorrectionBlock { get; }

    public int CorrectionLength { get; }

    public ref double S0 => ref PathBlock[0];

    public ref double S1 => ref CorrectionBlock[0];

    public ref double S2 => ref CorrectionBlock[1];

    /// <summary>π = ∇S0.</summary>
    public double* Momentum => PathBlock + Simd.Padding;

    /// <summary>g = ∇S1; zero at order 0.</summary>
    public double* Correction => CorrectionBlock + Simd.Padding;

    /// <summary>∂(π + g)/∂t at fixed prices, for ticks. The part that needs ∇²S1 may be left out.</summary>
    public double* GradientRate { get; }

    /// <summary>P = ∇²S0.</summary>
    public Matrix Hessian { get; }

    public Span<double> All => new(PathBlock, PathLength + CorrectionLength + Hessian.Stride);
}
