using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The working values of the step that <see cref="LaneNewton{V, N}"/> is on. They lie at fixed offsets, so that one address reaches all.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct LaneStep<V, N>(Registers<V> storage)
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    private const int Vectors = 6;

    public static int Size => N.Value * (Vectors + (3 * N.Value));

    public Registers<V> Shrink { [MethodImpl(AggressiveInlining)] get => Vector(0); }

    public Registers<V> Grow { [MethodImpl(AggressiveInlining)] get => Vector(1); }

    /// <summary>The residual of the kick.</summary>
    public Registers<V> MomentumGap { [MethodImpl(AggressiveInlining)] get => Vector(2); }

    /// <summary>The residual of the drift.</summary>
    public Registers<V> PositionGap { [MethodImpl(AggressiveInlining)] get => Vector(3); }

    /// <summary>The move that the residuals cause, before shrinking.</summary>
    public Registers<V> FreeMove { [MethodImpl(AggressiveInlining)] get => Vector(4); }

    /// <summary>The momentum at the step's end, with its Newton move.</summary>
    public Registers<V> LaterMomentum { [MethodImpl(AggressiveInlining)] get => Vector(5); }

    /// <summary>Q.</summary>
    public Registers<V> Kicked { [MethodImpl(AggressiveInlining)] get => Square(0); }

    /// <summary>ρ⁻¹ − h m Q.</summary>
    public Registers<V> System { [MethodImpl(AggressiveInlining)] get => Square(1); }

    /// <summary>G.</summary>
    public Registers<V> Propagator { [MethodImpl(AggressiveInlining)] get => Square(2); }

    [MethodImpl(AggressiveInlining)]
    private Registers<V> Vector(int index) => storage.Slice(index * N.Value, N.Value);

    [MethodImpl(AggressiveInlining)]
    private Registers<V> Square(int index) => storage.Slice(N.Value * (Vectors + (index * N.Value)), N.Value * N.Value);
}
