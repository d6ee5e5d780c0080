namespace Semiclassical.Hpc.Numerics;

/// <summary>One SIMD register of doubles or of singles: what the matrix kernels need, so that they are written once for both.</summary>
internal unsafe interface IRegister<TSelf>
    where TSelf : unmanaged, IRegister<TSelf>
{
    static abstract int Count { get; }

    /// <summary>The size of one lane: 8 or 4.</summary>
    static abstract int EntryBytes { get; }

    static abstract TSelf Zero { get; }

    static abstract TSelf All(double value);

    /// <summary>One stored entry in every lane.</summary>
    static abstract TSelf Broadcast(void* entry);

    static abstract TSelf Load(void* source);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    /// <summary>left × right + addend, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    void Store(void* destination);

    double Sum();
}
