namespace Semiclassical.Hpc.Numerics;

/// <summary>One thread's evaluation of a formula: values forward, and the gradient backward.</summary>
internal sealed class Tape(Arena arena, Formula formula)
{
    /// <summary>A function's node keeps its first three derivatives.</summary>
    public const int SlopesPerNode = 3;

    public Formula Formula => formula;

    /// <summary>Each node's value. The caller sets the inputs'.</summary>
    public Row Value { get; } = arena.Row(formula.Instructions.Length);

    /// <summary>The derivative of the seeded outputs in each node.</summary>
    public Row Adjoint { get; } = arena.Row(formula.Instructions.Length);

    public Row Slopes { get; } = arena.Row(SlopesPerNode * formula.Instructions.Length);

    [MethodImpl(AggressiveInlining)]
    public double ValueOf(Symbol symbol) => symbol.Factor * Value[symbol.Node];

    /// <summary>Evaluates a range of nodes, from the inputs' values.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Forward(int first, int end)
    {
        ReadOnlySpan<Instruction> program = formula.Instructions;
        Row value = Value;
        Row slopes = Slopes;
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
                int at = SlopesPerNode * i;
                (value[i], slopes[at], slopes[at + 1], slopes[at + 2]) = step.Differentiate(value[step.Left]);
            }
        }
    }

    public void ClearAdjoints() => Adjoint.Clear();

    /// <summary>Adds a multiple of an output to what <see cref="Reverse"/> differentiates.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Seed(Symbol output, double weight) => Adjoint[output.Node] += weight * output.Factor;

    /// <summary>Carries the seeds, which lie on nodes before the end, back to the inputs.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Reverse(int end)
    {
        ReadOnlySpan<Instruction> program = formula.Instructions;
        Row adjoint = Adjoint;
        Row value = Value;
        Row slopes = Slopes;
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
                adjoint[step.Left] += slopes[SlopesPerNode * i] * weight;
            }
        }
    }
}
