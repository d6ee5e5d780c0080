using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Methods;

/// <summary>A characteristic on one mesh, in price coordinates, with its linearisation.</summary>
internal sealed class PhasePath
{
    private readonly Arena arena = new();
    private readonly Matrix rows, squares;
    private readonly int count;

    public PhasePath(int count, int mostSteps)
    {
        (this.count, MostSteps, Steps) = (count, mostSteps, mostSteps);
        rows = arena.Matrix(12 * (mostSteps + 1), count);
        squares = arena.Matrix(3 * (mostSteps + 1) * count, count);
        Step = arena.Row(mostSteps + 1);
        Elapsed = arena.Row(mostSteps + 1);
    }

    public int MostSteps { get; }

    public int Steps { get; set; }

    /// <summary>The step lengths, with a zero after the last.</summary>
    public Row Step { get; }

    /// <summary>Each node's time, from the first.</summary>
    public Row Elapsed { get; }

    public Matrix Positions => Block(0, 1);

    /// <summary>The momenta in the middle of each step.</summary>
    public Matrix HalfMomenta => Block(1, 1);

    public Matrix Momenta => Block(2, 1);

    /// <summary>The positions and then the half momenta: all that an iteration changes.</summary>
    public Matrix Unknowns => Block(0, 2);

    /// <summary>This and the next three are spare, and laid out as the unknowns.</summary>
    public Matrix Trial => Block(3, 2);

    public Matrix Move => Block(5, 2);

    public Matrix Checkpoint => Block(7, 2);

    public Matrix Residuals => Block(9, 2);

    public Matrix Sources => Block(11, 1);

    /// <summary>Whether a mesh is within the limits on steps and memory; the coarser ones are kept too.</summary>
    public static bool Fits(Frame frame, long steps) =>
        steps <= Capacity.Steps && 3 * (steps + 1) * ((3 * frame.Count) + 12) * frame.Stride * sizeof(double) <= Capacity.WorkspaceBytes;

    /// <summary>A path on a mesh with these steps, or null if it does not fit.</summary>
    public static PhasePath? WithSteps(Frame frame, ReadOnlySpan<double> steps)
    {
        if (!Fits(frame, steps.Length))
        {
            return null;
        }

        var path = new PhasePath(frame.Count, steps.Length);
        steps.CopyTo(path.Step);
        path.Stretch(1);
        return path;
    }

    /// <summary>P at a node.</summary>
    public Matrix Hessian(int node) => squares.Slice(3 * node * count, count);

    /// <summary>The derivative of a step's end position in its start, along the optimal path.</summary>
    public Matrix Transition(int step) => squares.Slice(((3 * step) + 1) * count, count);

    /// <summary>The derivative of a step's half momentum in its start position.</summary>
    public Matrix Gain(int step) => squares.Slice(((3 * step) + 2) * count, count);

    /// <summary>Stretches the steps, and sums them into the nodes' times.</summary>
    public void Stretch(double factor)
    {
        Step[Steps] = 0;
        for (int j = 0; j < Steps; j++)
        {
            Elapsed[j + 1] = Elapsed[j] + (Step[j] *= factor);
        }
    }

    /// <summary>The cold guess: no momentum, and no move from the first position.</summary>
    public void HoldStill()
    {
        Positions.RepeatFirstRow();
        HalfMomenta.Clear();
    }

    private Matrix Block(int first, int blocks) => rows.Slice(first * (Steps + 1), blocks * (Steps + 1));
}
