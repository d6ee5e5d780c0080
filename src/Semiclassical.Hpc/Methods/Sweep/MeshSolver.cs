using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Methods;

/// <summary>Solves the scheme's equations and the corrections on one mesh at a time, up to a fixed number of steps.</summary>
internal sealed class MeshSolver<V, TScheme>
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    // Storage besides the step matrices: vectors for each node, and square matrices for the passes and the extrapolation.
    private const int OtherVectors = 10;
    private const int OtherMatrices = 32;

    private readonly Arena arena = new();
    private readonly SeparableFrame frame;
    private readonly AndersonIteration<V, TScheme> anderson;
    private readonly NewtonIteration<V, TScheme> newton;
    private readonly IMatrixPasses<V, TScheme> inDouble;
    private readonly IMatrixPasses<V, TScheme> inSingle;
    private readonly Matrix guess;

    public MeshSolver(SeparableFrame frame, NormalModes modes, int capacity, bool withSingle = false)
    {
        this.frame = frame;
        MostSteps = capacity;
        Path = new(arena, frame, capacity);
        guess = arena.Matrix(capacity + 1, frame.Count);

        var storage = new StepMatrices(arena, frame.Count, capacity);
        var riccati = new RiccatiSweep<V, V, TScheme>(arena, frame, storage);
        anderson = new(arena, frame, modes, capacity);
        newton = new(arena, frame, riccati, capacity);
        inDouble = new MatrixPasses<V, V, TScheme>(arena, frame, riccati, capacity);
        inSingle = !withSingle ? inDouble : Simd.Bits switch
        {
            512 => CreatePasses<Singles512>(storage),
            256 => CreatePasses<Singles256>(storage),
            _ => CreatePasses<Singles128>(storage),
        };
    }

    public int MostSteps { get; }

    public SweepPath<V, TScheme> Path { get; }

    /// <summary>Whether a mesh is within the limits on steps and memory.</summary>
    public static bool Fits(Frame frame, long steps)
    {
        int vectors = SweepPath<V, TScheme>.Matrices + AndersonIteration<V, TScheme>.Matrices + OtherVectors;
        long rows = ((steps + 1) * ((StepMatrices.PerStep * frame.Count) + vectors)) + (OtherMatrices * frame.Count);
        return steps <= Capacity.Steps && rows * frame.Stride * sizeof(double) <= Capacity.WorkspaceBytes;
    }

    /// <summary>The passes that give P, S1 and g along the path that was found.</summary>
    public IMatrixPasses<V, TScheme> Passes(bool isSingle) => isSingle ? inSingle : inDouble;

    /// <summary>Finds the characteristic and its momenta, from the guess that the path holds.</summary>
    public SolveStatus FindPath(double tolerance, ref int iterations, CancellationToken cancellation)
    {
        Matrix positions = Path.Positions;
        positions.Flat.CopyTo(guess.Flat);
        if (!anderson.Solve(Path, tolerance, ref iterations, cancellation))
        {
            guess.Slice(0, positions.Rows).CopyTo(positions);
            if (!Path.Evaluate(higherDerivatives: false))
            {
                positions.RepeatFirstRow();
            }

            SolveStatus status = newton.Solve(Path, tolerance, ref iterations, cancellation);
            if (status != SolveStatus.Converged)
            {
                return status;
            }
        }

        Path.RecoverMomenta();
        return TScheme.SamplesMidpoints && !EndsInDomain() ? SolveStatus.NotConverged : SolveStatus.Converged;
    }

    /// <summary>S0 and π along the path that was found.</summary>
    public void WritePath(Expansion result)
    {
        result.S0 = Path.Value();
        Path.Momenta[0].CopyTo(result.Momentum);
    }

    private MatrixPasses<V, M, TScheme> CreatePasses<M>(StepMatrices storage)
        where M : unmanaged, IRegister<M> => new(arena, frame, new(arena, frame, storage), MostSteps);

    // The midpoint rule never evaluates the model at the last node.
    private bool EndsInDomain()
    {
        Row last = Path.Positions[Path.Steps];
        bool inside = true;
        for (int i = 0; i < last.Length; i++)
        {
            inside &= frame.Room(i, last[i]) > 0;
        }

        return inside;
    }
}
