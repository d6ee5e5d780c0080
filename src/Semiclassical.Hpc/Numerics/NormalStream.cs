using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Numerics;

/// <summary>Standard normal numbers by Box and Muller's transform. Each seed has as many separate streams as are wanted.</summary>
internal struct NormalStream(long seed, int stream)
{
    private SplitMix bits = new(seed, stream);

    /// <summary>Fills a span of even length, using scratch of half that.</summary>
    public void Fill(Span<double> values, Span<double> scratch)
    {
        foreach (ref double value in values)
        {
            value = ((long)(bits.Next() >> 12) + 0.5) / (1L << 52);
        }

        Span<double> first = values[..(values.Length / 2)];
        Span<double> second = values[first.Length..];
        Span<double> radius = scratch[..first.Length];

        // The first half of the uniform numbers gives the radii, and the second the angles.
        TensorPrimitives.Log<double>(first, radius);
        TensorPrimitives.Multiply<double>(radius, -2, radius);
        TensorPrimitives.Sqrt<double>(radius, radius);
        TensorPrimitives.Multiply<double>(second, Math.Tau, second);
        TensorPrimitives.Sin<double>(second, first);
        TensorPrimitives.Cos<double>(second, second);
        TensorPrimitives.Multiply<double>(first, radius, first);
        TensorPrimitives.Multiply<double>(second, radius, second);
    }
}
