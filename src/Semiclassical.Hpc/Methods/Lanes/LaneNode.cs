using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>One node of a <see cref="LanePath{V, N}"/>: vectors of N registers and matrices of N², with one state in each lane.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct LaneNode<V, N>(Registers<V> storage)
    where V : unmanaged, ILanes<V>
    where N : struct, ICount
{
    private const int Vectors = 15;

    public static int Size
    {
        [MethodImpl(AggressiveInlining)]
        get => N.Value * (Vectors + (3 * N.Value));
    }

    /// <summary>ξ. The momentum follows it, so that the two are interpolated together.</summary>
    public Registers<V> Position { [MethodImpl(AggressiveInlining)] get => Vector(0); }

    public Registers<V> Momentum { [MethodImpl(AggressiveInlining)] get => Vector(1); }

    /// <summary>The momentum in the middle of the step that starts here.</summary>
    public Registers<V> HalfMomentum { [MethodImpl(AggressiveInlining)] get => Vector(2); }

    public Registers<V> Sharpe { [MethodImpl(AggressiveInlining)] get => Vector(3); }

    public Registers<V> Sharpe1 { [MethodImpl(AggressiveInlining)] get => Vector(4); }

    public Registers<V> Sharpe2 { [MethodImpl(AggressiveInlining)] get => Vector(5); }

    public Registers<V> Sharpe3 { [MethodImpl(AggressiveInlining)] get => Vector(6); }

    public Registers<V> Drift { [MethodImpl(AggressiveInlining)] get => Vector(7); }

    public Registers<V> Drift1 { [MethodImpl(AggressiveInlining)] get => Vector(8); }

    public Registers<V> Slope { [MethodImpl(AggressiveInlining)] get => Vector(9); }

    public Registers<V> Slope1 { [MethodImpl(AggressiveInlining)] get => Vector(10); }

    /// <summary>ρ⁻¹θ.</summary>
    public Registers<V> Myopic { [MethodImpl(AggressiveInlining)] get => Vector(11); }

    /// <summary>Newton's move of the position.</summary>
    public Registers<V> Move { [MethodImpl(AggressiveInlining)] get => Vector(12); }

    public Registers<V> HalfMomentumMove { [MethodImpl(AggressiveInlining)] get => Vector(13); }

    /// <summary>The weighted source of ∇S1, and after the backward pass g itself.</summary>
    public Registers<V> Adjoint { [MethodImpl(AggressiveInlining)] get => Vector(14); }

    /// <summary>P.</summary>
    public Registers<V> Hessian { [MethodImpl(AggressiveInlining)] get => Square(0); }

    /// <summary>The derivative of the next position in this one.</summary>
    public Registers<V> Transition { [MethodImpl(AggressiveInlining)] get => Square(1); }

    /// <summary>The derivative of the half momentum in this position.</summary>
    public Registers<V> Gain { [MethodImpl(AggressiveInlining)] get => Square(2); }

    [MethodImpl(AggressiveInlining)]
    private Registers<V> Vector(int index) => storage.Slice(index * N.Value, N.Value);

    [MethodImpl(AggressiveInlining)]
    private Registers<V> Square(int index) => storage.Slice(N.Value * (Vectors + (index * N.Value)), N.Value * N.Value);
}
