namespace Semiclassical.Hpc.Numerics;

/// <summary>A small number that is known when the code is compiled, so that loops and branches on it vanish.</summary>
internal interface ICount
{
    static abstract int Value { get; }
}

/// <summary>Up to four registers of one matrix row. It lives in registers once inlined.</summary>
[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Strip<V, W>(V first, V second, V third, V fourth)
    where V : unmanaged, IRegister<V>
    where W : struct, ICount
{
    private V first = first, second = second, third = third, fourth = fourth;

    [MethodImpl(AggressiveInlining)]
    public static Strip<V, W> Load(void* row) => new(
        V.Load(row),
        W.Value > 1 ? V.Load((V*)row + 1) : default,
        W.Value > 2 ? V.Load((V*)row + 2) : default,
        W.Value > 3 ? V.Load((V*)row + 3) : default);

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
    public readonly void AddTo(void* row, V weight)
    {
        Strip<V, W> sum = Load(row);
        sum.Add(weight, this);
        sum.Store(row);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Strip<V, W> Times(V weight) => new(
        weight * first,
        W.Value > 1 ? weight * second : default,
        W.Value > 2 ? weight * third : default,
        W.Value > 3 ? weight * fourth : default);

    /// <summary>Zeroes the lanes in which a strip of zeros and ones has a one.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Strip<V, W> Without(in Strip<V, W> unit) => new(
        first * (V.All(1) - unit.first),
        W.Value > 1 ? second * (V.All(1) - unit.second) : default,
        W.Value > 2 ? third * (V.All(1) - unit.third) : default,
        W.Value > 3 ? fourth * (V.All(1) - unit.fourth) : default);

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(void* row)
    {
        first.Store(row);
        if (W.Value > 1)
        {
            second.Store((V*)row + 1);
        }

        if (W.Value > 2)
        {
            third.Store((V*)row + 2);
        }

        if (W.Value > 3)
        {
            fourth.Store((V*)row + 3);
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
