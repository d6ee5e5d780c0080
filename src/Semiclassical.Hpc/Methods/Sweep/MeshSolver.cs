using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Methods;

/// <summary>Solves the leapfrog equations and the corrections on one mesh at a time, up to a fixed number of steps.</summary>
internal sealed class MeshSolver<V>
    where V : unmanaged, ILanes<V>
{
    private readonly Arena arena = new();
    private readonly AndersonIteration<V> anderson;
    private readonly NewtonIteration<V> newton;
    private readonly RiccatiSweep<V> riccati;
    private readonly AdjointPass<V> adjoint;
    private readonly Matrix guess;

    public MeshSolver(SeparableFrame frame, NormalModes modes, int capacity)
    {
        MostSteps = capacity;
        Path = new(arena, frame, capacity);
        anderson = new(arena, frame, modes, capacity);
        newton = new(arena, frame, capacity);
        riccati = new(arena, frame, capacity);
        adjoint = new(arena, frame, capacity);
        guess = arena.Matrix(capacity + 1, frame.Count);
    }

    public int MostSteps { get; }

    public LeapfrogPath<V> Path { get; }

    /// <summary>Whether a mesh is within the limits on steps and memory.</summary>
    public static bool Fits(Frame frame, long steps)
    {
        // Besides P and the propagator at each node: the path's vectors, and the fixed matrices of the passes and the extrapolation.
        long rows = ((steps + 1) * ((2 * frame.Count) + LeapfrogPath<V>.Matrices + AndersonIteration<V>.Matrices + 10)) + (26 * frame.Count);
        return steps <= Capacity.Steps && rows * frame.Stride * sizeof(double) <= Capacity.WorkspaceBytes;
    }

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

            SolveStatus status = newton.Solve(Path, riccati, tolerance, ref iterations, cancellation);
            if (status != SolveStatus.Converged)
            {
                return status;
            }
        }

        Path.RecoverMomenta();
        return SolveStatus.Converged;
    }

    /// <summary>S0 and π along the path that was found.</summary>
    public void WritePath(Expansion result)
    {
        result.S0 = Path.Value();
        Path.Momenta[0].CopyTo(result.Momentum);
    }

    /// <summary>P, S1 and g along it. False where a factorisation fails.</summary>
    public bool WriteCorrections(int order, Expansion result)
    {
        if (!riccati.Run(Path))
        {
            return false;
        }

        result.ClearCorrections();
        riccati.Hessian(0).CopyTo(result.Hessian);
        if (order > 0)
        {
            double sum = riccati.TraceIntegral;
            for (int j = 0; j < Path.Steps; j++)
            {
                sum -= Path.Weight(j) * Rows<V>.Dot(Path.Model.Slope[j], Path.Momenta[j]);
            }

            result.S1 = sum / 2;
            adjoint.Run(Path, riccati, result.Correction);
        }

        return true;
    }
}
