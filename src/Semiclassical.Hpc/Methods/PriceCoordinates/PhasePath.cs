using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Methods;

/// <summary>A characteristic on one mesh, in price coordinates, with its linearisation and the room that its solvers need.</summary>
internal sealed class PhasePath
{
    private const int SquaresPerNode = 3;

    /// <summary>The coarser meshes are kept too, and together take at most this many times the finest's storage.</summary>
    private const int KeptMeshes = 3;

    private readonly Arena arena = new();
    private readonly Matrix rows;
    private readonly Matrix squares;
    private readonly Row scratch;
    private readonly int count;

    public PhasePath(int count, int mostSteps)
    {
        this.count = count;
        MostSteps = mostSteps;
        Steps = mostSteps;
        rows = arena.Matrix((int)Part.Count * (mostSteps + 1), count);
        squares = arena.Matrix(SquaresPerNode * (mostSteps + 1) * count, count);
        scratch = arena.Row(count);
        Step = arena.Row(mostSteps + 1);
        Elapsed = arena.Row(mostSteps + 1);
        Units = arena.Row(count);
    }

    // Each part has a row for each node.
    private enum Part
    {
        Positions,
        HalfMomenta,
        PositionMoves,
        MomentumMoves,
        TrialPositions,
        TrialMomenta,
        CheckpointPositions,
        CheckpointMomenta,
        Momenta,
        Gaps,
        Jumps,
        Sources,
        Count,
    }

    public int MostSteps { get; }

    public int Steps { get; set; }

    /// <summary>The step lengths, with a zero after the last.</summary>
    public Row Step { get; }

    /// <summary>Each node's time, from the first.</summary>
    public Row Elapsed { get; }

    public double Duration => Elapsed[Steps];

    /// <summary>The size in prices of one unit of each position, for a path that outlasts its solve.</summary>
    public Row Units { get; }

    public Matrix Positions => Block(Part.Positions);

    /// <summary>The momenta in the middle of each step.</summary>
    public Matrix HalfMomenta => Block(Part.HalfMomenta);

    public Matrix Momenta => Block(Part.Momenta);

    /// <summary>The positions and then the half momenta: all that an iteration changes.</summary>
    public Matrix Unknowns => Block(Part.Positions, parts: 2);

    /// <summary>Newton's move of the unknowns. This and the next two are laid out as they are.</summary>
    public Matrix Move => Block(Part.PositionMoves, parts: 2);

    /// <summary>Where a line search starts.</summary>
    public Matrix Trial => Block(Part.TrialPositions, parts: 2);

    /// <summary>The solution of the last shortened horizon.</summary>
    public Matrix Checkpoint => Block(Part.CheckpointPositions, parts: 2);

    public Matrix PositionMoves => Block(Part.PositionMoves);

    public Matrix MomentumMoves => Block(Part.MomentumMoves);

    /// <summary>Each step's residual in position.</summary>
    public Matrix Gaps => Block(Part.Gaps);

    /// <summary>The residual in momentum at each step's end.</summary>
    public Matrix Jumps => Block(Part.Jumps);

    /// <summary>Twice the source of ∇S1 at each node.</summary>
    public Matrix Sources => Block(Part.Sources);

    /// <summary>Whether a mesh is within the limits on steps and memory.</summary>
    public static bool Fits(Frame frame, long steps)
    {
        long rowsPerNode = (SquaresPerNode * frame.Count) + (int)Part.Count;
        return steps <= Capacity.Steps && KeptMeshes * (steps + 1) * rowsPerNode * frame.Stride * sizeof(double) <= Capacity.WorkspaceBytes;
    }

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

    /// <summary>A path on one mesh of a family. It is the kept one if that has the room.</summary>
    public static PhasePath OnMesh(in Mesh mesh, int level, int count, PhasePath? kept)
    {
        int steps = (int)mesh.Steps(level);
        PhasePath path = kept is not null && kept.MostSteps >= steps ? kept : new PhasePath(count, steps);
        path.Steps = steps;
        mesh.WriteSteps(steps, path.Step);
        path.Stretch(1);
        return path;
    }

    /// <summary>P at a node.</summary>
    public Matrix Hessian(int node) => Square(node, 0);

    /// <summary>The derivative of a step's end position in its start, along the optimal path.</summary>
    public Matrix Transition(int step) => Square(step, 1);

    /// <summary>The derivative of a step's half momentum in its start position. Only the sweep fills it.</summary>
    public Matrix Gain(int step) => Square(step, 2);

    /// <summary>Stretches the steps, and sums them into the nodes' times.</summary>
    public void Stretch(double factor)
    {
        Step[Steps] = 0;
        for (int j = 0; j < Steps; j++)
        {
            Step[j] *= factor;
            Elapsed[j + 1] = Elapsed[j] + Step[j];
        }
    }

    /// <summary>The cold guess: no momentum, and no move from the first position.</summary>
    public void HoldStill()
    {
        Positions.RepeatFirstRow();
        HalfMomenta.Clear();
    }

    /// <summary>The guess from a solution on another mesh of the same family.</summary>
    public void Interpolate<V>(PhasePath coarse)
        where V : unmanaged, ILanes<V>
    {
        Unknowns.Clear();
        Momenta.Clear();
        coarse.Positions[0].CopyTo(Positions[0]);
        coarse.Momenta[0].CopyTo(Momenta[0]);
        Interpolation<V>.AddParabolic(coarse.Positions, 1, Positions);
        Interpolation<V>.AddParabolic(coarse.Momenta, 1, Momenta);
        Matrix halfMomenta = HalfMomenta.Slice(0, Steps);
        halfMomenta.Set(Momenta, 1, Momenta.Slice(1, Steps));
        halfMomenta.Scale(0.5);
    }

    /// <summary>Takes another path's mesh and unknowns. It must have as many steps.</summary>
    public void CopyFrom(PhasePath other)
    {
        other.Step.Slice(0, Steps).CopyTo(Step);
        other.Unknowns.CopyTo(Unknowns);
        Stretch(1);
    }

    /// <summary>Adds to each step's moves what the move of its start brings about.</summary>
    public void CarryMoveForward<V>()
        where V : unmanaged, ILanes<V>
    {
        Matrix positionMoves = PositionMoves;
        Matrix momentumMoves = MomentumMoves;
        for (int step = 0; step < Steps; step++)
        {
            Kernels.TimesColumn(Transition(step), positionMoves[step], scratch);
            Rows<V>.AddScaled(positionMoves[step + 1], 1, scratch, positionMoves[step + 1]);
            Kernels.TimesColumn(Gain(step), positionMoves[step], scratch);
            Rows<V>.AddScaled(momentumMoves[step], 1, scratch, momentumMoves[step]);
        }
    }

    /// <summary>Writes the move of a swept path that answers a move of its start, to first order.</summary>
    public void PredictMove<V>(Row startMove)
        where V : unmanaged, ILanes<V>
    {
        Move.Clear();
        startMove.CopyTo(PositionMoves[0]);
        CarryMoveForward<V>();
    }

    private Matrix Block(Part first, int parts = 1) => rows.Slice((int)first * (Steps + 1), parts * (Steps + 1));

    private Matrix Square(int node, int index) => squares.Slice(((SquaresPerNode * node) + index) * count, count);
}
