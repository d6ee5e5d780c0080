using System.Runtime.InteropServices;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// A straight-line program, recorded by running a model once on <see cref="Symbol"/>s. Solves then never call the user's
/// code, so it cannot throw, allocate or change under them. Once sealed it is immutable.
/// </summary>
internal sealed class Formula
{
    private readonly List<Instruction> instructions = [default];
    private Dictionary<Instruction, int>? known = [];

    public ReadOnlySpan<Instruction> Instructions => CollectionsMarshal.AsSpan(instructions);

    /// <summary>New inputs, in consecutive nodes.</summary>
    public Symbol[] Inputs(int count)
    {
        var inputs = new Symbol[count];
        for (int i = 0; i < count; i++)
        {
            inputs[i] = Record(new(Operation.Input, instructions.Count));
        }

        return inputs;
    }

    /// <summary>An instruction's node. One that was recorded before is shared.</summary>
    public Symbol Record(Instruction instruction)
    {
        if (known is null)
        {
            throw new InvalidProblemException("a model must not keep scalars between calls");
        }

        ref int node = ref CollectionsMarshal.GetValueRefOrAddDefault(known, instruction, out bool exists);
        if (!exists)
        {
            if (instructions.Count >= Capacity.FormulaNodes)
            {
                throw Require.Invalid($"the model needs more than {Capacity.FormulaNodes} operations in price coordinates");
            }

            node = instructions.Count;
            instructions.Add(instruction);
        }

        return new(this, node, 1);
    }

    public void Seal() => known = null;

    /// <summary>Runs the program on another kind of scalar, and gives the values of the symbols asked for.</summary>
    public T[] Replay<T>(ReadOnlySpan<T> inputs, IEnumerable<Symbol> outputs)
        where T : IScalar<T>
    {
        var nodes = new T[instructions.Count];
        nodes[0] = 1;
        int nextInput = 0;
        for (int i = 1; i < nodes.Length; i++)
        {
            (Operation operation, int left, double a, int right, double b) = instructions[i];
            nodes[i] = operation switch
            {
                Operation.Input => inputs[nextInput++],
                Operation.Combine => (a * nodes[left]) + (b * nodes[right]),
                Operation.Multiply => nodes[left] * nodes[right],
                Operation.Exp => T.Exp(a * nodes[left]),
                Operation.Log => T.Log(a * nodes[left]),
                Operation.Sin => T.Sin(a * nodes[left]),
                Operation.Cos => T.Cos(a * nodes[left]),
                Operation.Tanh => T.Tanh(a * nodes[left]),
                _ => T.Pow(a * nodes[left], b),
            };
        }

        return [.. outputs.Select(output => output.Factor * nodes[output.Node])];
    }
}
