using System.Runtime.Intrinsics;

namespace Semiclassical.Hpc.Numerics;

/// <summary>4 singles in a 128-bit register.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Singles128(Vector128<float> value) : IRegister<Singles128>
{
    public readonly Vector128<float> Value = value;

    public static int Count => 4;

    public static int EntryBytes => sizeof(float);

    public static Singles128 Zero => default;

    [MethodImpl(AggressiveInlining)]
    public static Singles128 All(double value) => new(Vector128.Create((float)value));

    [MethodImpl(AggressiveInlining)]
    public static Singles128 Broadcast(void* entry) => new(Vector128.Create(*(float*)entry));

    [MethodImpl(AggressiveInlining)]
    public static Singles128 Load(void* source) => new(Vector128.Load((float*)source));

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator +(Singles128 left, Singles128 right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator -(Singles128 left, Singles128 right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator *(Singles128 left, Singles128 right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 MultiplyAdd(Singles128 left, Singles128 right, Singles128 addend) =>
        new(Vector128.MultiplyAddEstimate(left.Value, right.Value, addend.Value));

    [MethodImpl(AggressiveInlining)]
    public void Store(void* destination) => Value.Store((float*)destination);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Vector128.Sum(Value);
}
