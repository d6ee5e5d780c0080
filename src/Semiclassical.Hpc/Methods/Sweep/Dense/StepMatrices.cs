using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>Room for the three matrices of each step of a mesh. Passes in single precision use the first part of each.</summary>
internal sealed class StepMatrices(Arena arena, int count, int capacity)
{
    public const int PerStep = 3;

    private readonly Matrix hessians = arena.Matrix((capacity + 1) * count, count);
    private readonly Matrix transitions = arena.Matrix(capacity * count, count);
    private readonly Matrix noises = arena.Matrix(capacity * count, count);

    /// <summary>P.</summary>
    [MethodImpl(AggressiveInlining)]
    public Matrix Hessian(int node) => hessians.Slice(node * count, count);

    /// <summary>Tᵀ, where T is the derivative of the step's end in its start.</summary>
    [MethodImpl(AggressiveInlining)]
    public Matrix Transition(int step) => transitions.Slice(step * count, count);

    /// <summary>N, the covariance that the step's noise adds. The adjoint pass overwrites it with Σ at the step's end.</summary>
    [MethodImpl(AggressiveInlining)]
    public Matrix Noise(int step) => noises.Slice(step * count, count);
}
