namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// One SIMD register of doubles. Code written over this interface is compiled once for each vector width.
/// A comparison gives a mask: all bits set in the lanes where it holds.
/// </summary>
internal interface ILanes<TSelf> : IRegister<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    /// <summary>Lane 0.</summary>
    double First { get; }

    static abstract TSelf operator -(TSelf value);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf operator &(TSelf left, TSelf right);

    static abstract TSelf operator |(TSelf left, TSelf right);

    static abstract TSelf Sqrt(TSelf value);

    static abstract TSelf Abs(TSelf value);

    /// <summary>The processor's own maximum: a NaN may be dropped.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    /// <summary>The processor's own minimum: a NaN may be dropped.</summary>
    static abstract TSelf Min(TSelf left, TSelf right);

    static abstract TSelf Greater(TSelf left, TSelf right);

    static abstract TSelf Equal(TSelf left, TSelf right);

    static abstract TSelf Select(TSelf mask, TSelf whereSet, TSelf elsewhere);

    /// <summary>Moves each lane's low 12 bits into its sign and exponent.</summary>
    static abstract TSelf ShiftIntoExponent(TSelf value);

    /// <summary>Moves each lane's sign and exponent into its low 12 bits.</summary>
    static abstract TSelf ShiftOutOfExponent(TSelf value);

    /// <summary>The sign bit of each lane, lane 0 lowest.</summary>
    uint SignBits();
}
