using System.Runtime.Intrinsics;

namespace Semiclassical.Hpc.Numerics;

/// <summary>8 singles in a 256-bit register.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Singles256(Vector256<float> value) : IRegister<Singles256>
{
    public readonly Vector256<float> Value = value;

    public static int Count => 8;

    public static int EntryBytes => sizeof(float);

    public static Singles256 Zero => default;

    [MethodImpl(AggressiveInlining)]
    public static Singles256 All(double value) => new(Vector256.Create((float)value));

    [MethodImpl(AggressiveInlining)]
    public static Singles256 Broadcast(void* entry) => new(Vector256.Create(*(float*)entry));

    [MethodImpl(AggressiveInlining)]
    public static Singles256 Load(void* source) => new(Vector256.Load((float*)source));

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator +(Singles256 left, Singles256 right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator -(Singles256 left, Singles256 right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator *(Singles256 left, Singles256 right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 MultiplyAdd(Singles256 left, Singles256 right, Singles256 addend) =>
        new(Vector256.MultiplyAddEstimate(left.Value, right.Value, addend.Value));

    [MethodImpl(AggressiveInlining)]
    public void Store(void* destination) => Value.Store((float*)destination);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => Vector128.Sum(Value.GetLower() + Value.GetUpper());
}
