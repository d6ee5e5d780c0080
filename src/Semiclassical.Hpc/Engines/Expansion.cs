namespace Semiclassical.Hpc;

/// <summary>The terms of the reduced value S/κ at one point, with derivatives in the frame's coordinates, in one flat block.</summary>
internal sealed unsafe class Expansion
{
    private const int VectorRows = 3;

    public Expansion(Arena arena, int count)
    {
        int stride = Simd.Pad(count);
        Length = LengthFor(count);
        Data = arena.Vector(Length);
        Momentum = Data + Simd.Padding;
        Correction = Momentum + stride;
        GradientRate = Correction + stride;
        Hessian = new Matrix(GradientRate + stride, count, count, stride);
    }

    public double* Data { get; }

    public int Length { get; }

    public ref double S0 => ref Data[0];

    public ref double S1 => ref Data[1];

    public ref double S2 => ref Data[2];

    /// <summary>π = ∇S0.</summary>
    public double* Momentum { get; }

    /// <summary>g = ∇S1; zero at order 0.</summary>
    public double* Correction { get; }

    /// <summary>∂(π + g)/∂t at fixed prices, for ticks. The part that needs ∇²S1 may be left out.</summary>
    public double* GradientRate { get; }

    /// <summary>P = ∇²S0.</summary>
    public Matrix Hessian { get; }

    public Span<double> All => new(Data, Length);

    public static int LengthFor(int count) => Simd.Padding + ((VectorRows + count) * Simd.Pad(count));
}
