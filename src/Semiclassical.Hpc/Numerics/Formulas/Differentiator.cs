namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// One thread's evaluation of a formula: values forward, the gradient backward, and that gradient's first and second
/// derivatives along one direction in each lane. A Hessian therefore costs one pass for each register of inputs.
/// </summary>
internal sealed class Differentiator<V>(Arena arena, Formula formula)
    where V : unmanaged, ILanes<V>
{
    private readonly int count = formula.Instructions.Length;
    private readonly Row slopes = arena.Row(3 * formula.Instructions.Length);
    private readonly Registers<V> curve = arena.Registers<V>(formula.Instructions.Length);

    public Row Value { get; } = arena.Row(formula.Instructions.Length);

    public Row Adjoint { get; } = arena.Row(formula.Instructions.Length);

    /// <summary>Each node's derivative along the directions. The caller sets the inputs'.</summary>
    public Registers<V> Tangent { get; } = arena.Registers<V>(formula.Instructions.Length);

    public Registers<V> AdjointTangent { get; } = arena.Registers<V>(formula.Instructions.Length);

    /// <summary>The adjoint's second derivative along the directions.</summary>
    public Registers<V> AdjointCurve { get; } = arena.Registers<V>(formula.Instructions.Length);

    [MethodImpl(AggressiveInlining)]
    public double ValueOf(Symbol symbol) => symbol.Factor * Value[symbol.Node];

    /// <summary>Evaluates a range of nodes, from the inputs' values.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Forward(int first, int end)
    {
        ReadOnlySpan<Instruction> program = formula.Instructions;
        Row value = Value;
        value[0] = 1;
        for (int i = first; i < end; i++)
        {
            ref readonly Instruction step = ref program[i];
            if (step.Operation == Operation.Combine)
            {
                value[i] = (step.A * value[step.Left]) + (step.B * value[step.Right]);
            }
            else if (step.Operation == Operation.Multiply)
            {
                value[i] = value[step.Left] * value[step.Right];
            }
            else if (step.Operation != Operation.Input)
            {
                (value[i], slopes[3 * i], slopes[(3 * i) + 1], slopes[(3 * i) + 2]) = step.Differentiate(value[step.Left]);
            }
        }
    }

    public void ClearAdjoints() => Adjoint.Clear();

    /// <summary>Carries the adjoints that the caller has set on nodes before the end back to the inputs.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Reverse(int end)
    {
        ReadOnlySpan<Instruction> program = formula.Instructions;
        Row adjoint = Adjoint, value = Value;
        for (int i = end - 1; i > 0; i--)
        {
            ref readonly Instruction step = ref program[i];
            double weight = adjoint[i];
            if (step.Operation == Operation.Combine)
            {
                adjoint[step.Left] += step.A * weight;
                adjoint[step.Right] += step.B * weight;
            }
            else if (step.Operation == Operation.Multiply)
            {
                adjoint[step.Left] += value[step.Right] * weight;
                adjoint[step.Right] += value[step.Left] * weight;
            }
            else if (step.Operation != Operation.Input)
            {
                adjoint[step.Left] += slopes[3 * i] * weight;
            }
        }
    }

    /// <summary>Differentiates both passes along the inputs' tangents, once or twice.</summary>
    public void Directional(bool twice)
    {
        Push(twice);
        AdjointTangent.First(count).Clear();
        AdjointCurve.First(twice ? count : 0).Clear();
        Pull(twice);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Push(bool twice)
    {
        ReadOnlySpan<Instruction> program = formula.Instructions;
        Registers<V> tangent = Tangent;
        for (int i = 1; i < count; i++)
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
                (a, b, bend) = (Value[right], Value[left], V.All(2) * tangent[left] * tangent[right]);
            }
            else if (operation != Operation.Combine)
            {
                (a, b, bend) = (slopes[3 * i], 0, V.All(slopes[(3 * i) + 1]) * tangent[left] * tangent[left]);
            }

            tangent[i] = V.MultiplyAdd(V.All(a), tangent[left], V.All(b) * tangent[right]);
            if (twice)
            {
                curve[i] = V.MultiplyAdd(V.All(a), curve[left], V.MultiplyAdd(V.All(b), curve[right], bend));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Pull(bool twice)
    {
        ReadOnlySpan<Instruction> program = formula.Instructions;
        for (int i = count - 1; i > 0; i--)
        {
            (Operation operation, int left, double a, int right, double b) = program[i];
            if (operation == Operation.Combine)
            {
                Spread(i, left, a, V.Zero, V.Zero, twice);
                Spread(i, right, b, V.Zero, V.Zero, twice);
            }
            else if (operation == Operation.Multiply)
            {
                Spread(i, left, Value[right], Tangent[right], curve[right], twice);
                Spread(i, right, Value[left], Tangent[left], curve[left], twice);
            }
            else if (operation != Operation.Input)
            {
                V second = V.All(slopes[(3 * i) + 1]), moved = Tangent[left];
                Spread(i, left, slopes[3 * i], second * moved, V.MultiplyAdd(second, curve[left], V.All(slopes[(3 * i) + 2]) * moved * moved), twice);
            }
        }
    }

    // The product rule for adjoint[operand] += partial × adjoint[node], given the partial's own two derivatives.
    [MethodImpl(AggressiveInlining)]
    private void Spread(int node, int operand, double partial, V partialTangent, V partialCurve, bool twice)
    {
        V weight = V.All(Adjoint[node]), moved = AdjointTangent[node];
        AdjointTangent[operand] += V.MultiplyAdd(V.All(partial), moved, weight * partialTangent);
        if (twice)
        {
            AdjointCurve[operand] += V.MultiplyAdd(V.All(partial), AdjointCurve[node], V.MultiplyAdd(weight, partialCurve, V.All(2) * moved * partialTangent));
        }
    }
}
