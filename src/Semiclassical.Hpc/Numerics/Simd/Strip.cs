namespace Semiclassical.Hpc.Numerics;

/// <summary>A small number that is known when the code is compiled, so that loops and branches on it vanish.</summary>
internal interface ICount
{
    static abstract int Value { get; }
}

/// <summary>Up to four registers of one matrix row. It lives in registers once inlined.</summary>
[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Strip<V, W>(V first, V second, V third, V fourth)
    where V : unmanaged, ILanes<V>
    where W : struct, ICount
{
    private V first = first, second = second, third = third, fourth = fourth;

    [MethodImpl(AggressiveInlining)]
    public static Strip<V, W> Load(double* row) =>
        new(V.Load(row), W.Value > 1 ? V.Load(row + V.Count) : default, W.Value > 2 ? V.Load(row + (2 * V.Count)) : default, W.Value > 3 ? V.Load(row + (3 * V.Count)) : default);

    /// <summary>Adds weight × other, in place: a new value would cost the inner loops a register move for each sum.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(V weight, in Strip<V, W> other)
    {
        first = V.MultiplyAdd(weight, other.first, first);
        if (W.Value > 1)
        {
            second = V.MultiplyAdd(weight, other.second, second);
        }

        if (W.Value > 2)
        {
            third = V.MultiplyAdd(weight, other.third, third);
        }

        if (W.Value > 3)
        {
            fourth = V.MultiplyAdd(weight, other.fourth, fourth);
        }
    }

    /// <summary>Adds weight × this to a row.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void AddTo(double* row, V weight)
    {
        Strip<V, W> sum = Load(row);
        sum.Add(weight, this);
        sum.Store(row);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Strip<V, W> Times(V weight) => new(weight * first, W.Value > 1 ? weight * second : default, W.Value > 2 ? weight * third : default, W.Value > 3 ? weight * fourth : default);

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(double* row)
    {
        first.Store(row);
        if (W.Value > 1)
        {
            second.Store(row + V.Count);
        }

        if (W.Value > 2)
        {
            third.Store(row + (2 * V.Count));
        }

        if (W.Value > 3)
        {
            fourth.Store(row + (3 * V.Count));
        }
    }
}

internal struct One : ICount
{
    public static int Value => 1;
}

internal struct Two : ICount
{
    public static int Value => 2;
}

internal struct Three : ICount
{
    public static int Value => 3;
}

internal struct Four : ICount
{
    public static int Value => 4;
}
