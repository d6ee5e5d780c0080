using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The characteristic at given times. Those leave no choice of mesh, so it takes leapfrog steps, which resolve every transient.</summary>
internal sealed class PathTracer<V>(SweepForm form, Point point, double pathTolerance)
    where V : unmanaged, ILanes<V>
{
    private readonly Arena arena = new();
    private MeshSolver<V, Leapfrog>? solver;

    /// <summary>The path on a mesh with these steps, or null if none is found. It lasts until the next call.</summary>
    public (Matrix Positions, Matrix Momenta)? Solve(double[] steps)
    {
        if (!form.Fits(steps.Length))
        {
            return null;
        }

        Matrix positions = arena.Matrix(steps.Length + 1, form.Frame.Count);
        point.Position.CopyTo(positions[0]);
        positions.RepeatFirstRow();
        solver = new(form, steps.Length);
        solver.Path.Positions = positions;
        steps.CopyTo(solver.Path.StepLengths);

        int iterations = 0;
        return solver.FindPath(pathTolerance, ref iterations, default) == SolveStatus.Converged ? (positions, solver.Path.Momenta) : null;
    }
}
