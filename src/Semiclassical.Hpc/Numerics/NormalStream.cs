using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Numerics;

/// <summary>Standard normal numbers from SplitMix64 by Box and Muller's transform. Each seed has as many separate streams as are wanted.</summary>
internal struct NormalStream(long seed, int stream)
{
    private ulong counter = Mix(Mix((ulong)seed) + (ulong)stream);

    /// <summary>Fills a span of even length, using scratch of half that.</summary>
    public void Fill(Span<double> values, Span<double> scratch)
    {
        foreach (ref double value in values)
        {
            value = ((long)(Mix(counter += 0x9E3779B97F4A7C15) >> 12) + 0.5) / (1L << 52);
        }

        Span<double> first = values[..(values.Length / 2)], second = values[first.Length..], radius = scratch[..first.Length];
        TensorPrimitives.Log<double>(first, radius);
        TensorPrimitives.Multiply<double>(radius, -2, radius);
        TensorPrimitives.Sqrt<double>(radius, radius);
        TensorPrimitives.Multiply<double>(second, Math.Tau, second);
        TensorPrimitives.Sin<double>(second, first);
        TensorPrimitives.Cos<double>(second, second);
        TensorPrimitives.Multiply<double>(first, radius, first);
        TensorPrimitives.Multiply<double>(second, radius, second);
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
