namespace Semiclassical.Hpc.Research;

/// <summary>Draws the noise in ξ over one step. A factor model's is each asset's own and the factors'.</summary>
internal sealed class PriceShocks(Arena arena, Frame frame, double step)
{
    private readonly Matrix root = frame.Factors?.Loadings ?? frame.NoiseRoot(arena, step);
    private readonly Matrix draws = arena.Matrix(2, frame.Stride + Simd.Pad(frame.Factors?.Rank ?? 0));

    public void Draw(ref NormalStream stream, Row shock)
    {
        stream.Fill(draws[0], draws[1]);
        Kernels.RowTimes(draws[0], root, shock);
        if (frame.Factors is { } factors)
        {
            for (int i = 0; i < shock.Length; i++)
            {
                shock[i] = Math.Sqrt(step) * (shock[i] + (Math.Sqrt(factors.Own[i]) * draws[0, factors.Rank + i]));
            }
        }
    }
}
