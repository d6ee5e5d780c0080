using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>Solves the scheme's equations and the corrections on one mesh at a time, up to a fixed number of steps.</summary>
internal sealed class MeshSolver<V, TScheme>
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    private readonly Arena arena = new();
    private readonly SeparableFrame frame;
    private readonly Passes<V, TScheme> passes;
    private readonly AndersonIteration<V, TScheme> anderson;
    private readonly NewtonIteration<V, TScheme> newton;
    private readonly Matrix guess;

    public MeshSolver(SweepForm form, int capacity, bool withSingle = false)
    {
        frame = form.Frame;
        MostSteps = capacity;
        Path = new(arena, frame, capacity);
        guess = arena.Matrix(capacity + 1, frame.Count);
        passes = form.CreatePasses<V, TScheme>(arena, capacity, withSingle);
        anderson = new(arena, frame, passes.Preconditioner, capacity);
        newton = new(arena, frame, passes.Newton, capacity);
    }

    public int MostSteps { get; }

    public SweepPath<V, TScheme> Path { get; }

    /// <summary>The passes that give P, S1 and g along the path that was found.</summary>
    public ICorrections<V, TScheme> Corrections(bool isSingle) => isSingle ? passes.InSingle : passes.InDouble;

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
