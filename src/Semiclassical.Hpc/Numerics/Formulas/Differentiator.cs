namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// The first and second derivatives of a tape's gradient, along one direction in each lane.
/// A Hessian therefore costs one pass for each register of inputs.
/// </summary>
internal sealed class Differentiator<V>(Arena arena, Tape tape)
    where V : unmanaged, ILanes<V>
{
    private readonly Formula formula = tape.Formula;
    private readonly Row value = tape.Value;
    private readonly Row adjoint = tape.Adjoint;
    private readonly Row slopes = tape.Slopes;

    /// <summary>Each node's second derivative along the directions.</summary>
    private readonly Registers<V> curve = arena.Registers<V>(tape.Value.Length);

    /// <summary>Each node's derivative along the directions. The caller sets the inputs'.</summary>
    public Registers<V> Tangent { get; } = arena.Registers<V>(tape.Value.Length);

    /// <summary>The adjoint's derivative along the directions.</summary>
    public Registers<V> AdjointTangent { get; } = arena.Registers<V>(tape.Value.Length);

    /// <summary>The adjoint's second derivative along the directions.</summary>
    public Registers<V> AdjointCurve { get; } = arena.Registers<V>(tape.Value.Length);

    /// <summary>Differentiates the tape's last forward and reverse passes along the inputs' tangents, once or twice.</summary>
    public void Run(bool twice)
    {
        Forward(twice);
        AdjointTangent.First(value.Length).Clear();
        AdjointCurve.First(twice ? value.Length : 0).Clear();
        Reverse(twice);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Forward(bool twice)
    {
        ReadOnlySpan<Instruction> program = formula.Instructions;
        Registers<V> tangent = Tangent;
        for (int i = 1; i < program.Length; i++)
        {
            (Operation operation, int left, double a, int right, double b) = program[i];
            if (operation == Operation.Input)
            {
                continue;
            }

            // Every node is locally a × left + b × right, plus a second-order term.
            V bend = V.Zero;
            if (operation == Operation.Multiply)
            {
                a = value[right];
                b = value[left];
                bend = V.All(2) * tangent[left] * tangent[right];
            }
            else if (operation != Operation.Combine)
            {
                a = Derivative(i, order: 1);
                b = 0;
                bend = V.All(Derivative(i, order: 2)) * tangent[left] * tangent[left];
            }

            tangent[i] = V.MultiplyAdd(V.All(a), tangent[left], V.All(b) * tangent[right]);
            if (twice)
            {
                curve[i] = V.MultiplyAdd(V.All(a), curve[left], V.MultiplyAdd(V.All(b), curve[right], bend));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Reverse(bool twice)
    {
        ReadOnlySpan<Instruction> program = formula.Instructions;
        for (int i = program.Length - 1; i > 0; i--)
        {
            (Operation operation, int left, double a, int right, double b) = program[i];
            if (operation == Operation.Combine)
            {
                Spread(i, left, a, V.Zero, V.Zero, twice);
                Spread(i, right, b, V.Zero, V.Zero, twice);
            }
            else if (operation == Operation.Multiply)
            {
                Spread(i, left, value[right], Tangent[right], curve[right], twice);
                Spread(i, right, value[left], Tangent[left], curve[left], twice);
            }
            else if (operation != Operation.Input)
            {
                V moved = Tangent[left];
                V second = V.All(Derivative(i, order: 2));
                V third = V.All(Derivative(i, order: 3));
                V partialCurve = V.MultiplyAdd(second, curve[left], third * moved * moved);
                Spread(i, left, Derivative(i, order: 1), second * moved, partialCurve, twice);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private double Derivative(int node, int order) => slopes[(Tape.SlopesPerNode * node) + order - 1];

    // The product rule for adjoint[operand] += partial × adjoint[node], given the partial's own two derivatives.
    [MethodImpl(AggressiveInlining)]
    private void Spread(int node, int operand, double partial, V partialTangent, V partialCurve, bool twice)
    {
        V weight = V.All(adjoint[node]);
        V moved = AdjointTangent[node];
        AdjointTangent[operand] += V.MultiplyAdd(V.All(partial), moved, weight * partialTangent);
        if (twice)
        {
            V fromPartial = V.MultiplyAdd(weight, partialCurve, V.All(2) * moved * partialTangent);
            AdjointCurve[operand] += V.MultiplyAdd(V.All(partial), AdjointCurve[node], fromPartial);
        }
    }
}
