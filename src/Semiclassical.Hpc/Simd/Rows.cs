namespace Semiclassical.Hpc;

/// <summary>Loops over padded vectors that are too short to be worth a call.</summary>
internal static unsafe class Rows<V>
    where V : unmanaged, ILanes<V>
{
    [MethodImpl(AggressiveInlining)]
    public static double Dot(double* left, double* right, int count)
    {
        V sum = V.Zero;
        for (int i = 0; i < count; i += V.Count)
        {
            sum = V.MultiplyAdd(V.Load(left + i), V.Load(right + i), sum);
        }

        return sum.Sum();
    }

    /// <summary>destination = addend + factor × source.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddScaled(double* addend, double factor, double* source, double* destination, int count)
    {
        V scale = V.All(factor);
        for (int i = 0; i < count; i += V.Count)
        {
            V.MultiplyAdd(scale, V.Load(source + i), V.Load(addend + i)).Store(destination + i);
        }
    }

    /// <summary>The largest absolute value, or NaN if any value is not finite.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Largest(double* values, int count)
    {
        V largest = V.Zero, poison = V.Zero;
        for (int i = 0; i < count; i += V.Count)
        {
            V value = V.Load(values + i);
            largest = V.Max(largest, V.Abs(value));
            poison |= value - value;
        }

        return LaneMath.Largest(largest) + poison.Sum();
    }
}
