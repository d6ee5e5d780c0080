using System.Runtime.Intrinsics;

namespace Semiclassical.Hpc.Numerics;

/// <summary>16 singles in a 512-bit register.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Singles512(Vector512<float> value) : IRegister<Singles512>
{
    public readonly Vector512<float> Value = value;

    public static int Count => 16;

    public static int EntryBytes => sizeof(float);

    public static Singles512 Zero => default;

    [MethodImpl(AggressiveInlining)]
    public static Singles512 All(double value) => new(Vector512.Create((float)value));

    [MethodImpl(AggressiveInlining)]
    public static Singles512 Broadcast(void* entry) => new(Vector512.Create(*(float*)entry));

    [MethodImpl(AggressiveInlining)]
    public static Singles512 Load(void* source) => new(Vector512.Load((float*)source));

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator +(Singles512 left, Singles512 right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator -(Singles512 left, Singles512 right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator *(Singles512 left, Singles512 right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 MultiplyAdd(Singles512 left, Singles512 right, Singles512 addend) =>
        new(Vector512.MultiplyAddEstimate(left.Value, right.Value, addend.Value));

    [MethodImpl(AggressiveInlining)]
    public void Store(void* destination) => Value.Store((float*)destination);

    [MethodImpl(AggressiveInlining)]
    public double Sum() => new Singles256(Value.GetLower() + Value.GetUpper()).Sum();
}
