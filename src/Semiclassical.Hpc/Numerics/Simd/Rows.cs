namespace Semiclassical.Hpc.Numerics;

/// <summary>Loops over padded vectors that are too short to be worth a call.</summary>
internal static class Rows<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The inner product, over the length of the left row.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Dot(Row left, Row right)
    {
        V sum = V.Zero;
        for (int i = 0; i < left.Length; i += V.Count)
        {
            sum = V.MultiplyAdd(left.Load<V>(i), right.Load<V>(i), sum);
        }

        return sum.Sum();
    }

    /// <summary>destination = addend + factor × source, over the length of the destination.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddScaled(Row addend, double factor, Row source, Row destination)
    {
        V scale = V.All(factor);
        for (int i = 0; i < destination.Length; i += V.Count)
        {
            destination.Store(i, V.MultiplyAdd(scale, source.Load<V>(i), addend.Load<V>(i)));
        }
    }

    /// <summary>The elementwise product, over the length of the destination.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Multiply(Row left, Row right, Row destination)
    {
        for (int i = 0; i < destination.Length; i += V.Count)
        {
            destination.Store(i, left.Load<V>(i) * right.Load<V>(i));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Scale(Row row, double factor)
    {
        for (int i = 0; i < row.Length; i += V.Count)
        {
            row.Store(i, row.Load<V>(i) * V.All(factor));
        }
    }

    /// <summary>The largest absolute value, or NaN if any value is not finite.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Largest(Row values)
    {
        V largest = V.Zero;
        V poison = V.Zero;
        for (int i = 0; i < values.Length; i += V.Count)
        {
            V value = values.Load<V>(i);
            largest = V.Max(largest, V.Abs(value));
            poison |= value - value;
        }

        return LaneMath.Largest(largest) + poison.Sum();
    }
}
