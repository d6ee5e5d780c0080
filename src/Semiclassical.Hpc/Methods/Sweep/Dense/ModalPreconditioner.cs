using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>Solves the path's equations as they would be at the assets' levels. In the normal modes they are tridiagonal in time.</summary>
internal sealed class ModalPreconditioner<V, TScheme>(Arena arena, SeparableFrame frame, NormalModes modes, int capacity)
    : IPathSystem<V, TScheme>
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    private readonly Matrix modal = arena.Matrix(capacity, frame.Count);
    private readonly Matrix inversePivots = arena.Matrix(capacity, frame.Count);
    private readonly Matrix multipliers = arena.Matrix(capacity, frame.Count);

    /// <summary>Eliminates each mode's equations on the path's mesh, from the horizon backward.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Factor(SweepPath<V, TScheme> path, bool convex)
    {
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            V squaredRate = modes.SquaredRate.Load<V>(i);
            V averaged = TScheme.SamplesMidpoints ? squaredRate : modes.AveragedPart.Load<V>(i);
            V fromLater = modes.Damping.Load<V>(i);
            for (int j = path.Steps - 1; j >= 0; j--)
            {
                double h = path.Step(j);
                V link = V.All(1 / h) - (V.All(h / 4) * averaged);
                V own = V.MultiplyAdd(V.All(h / 2), squaredRate, link);
                V inversePivot = V.All(1) / (own + fromLater);
                inversePivots[j].Store(i, inversePivot);
                multipliers[j].Store(i, link * inversePivot);
                fromLater = own - (link * link * inversePivot);
            }
        }

        return true;
    }

    [MethodImpl(AggressiveOptimization)]
    public void Solve(in Matrix gradient, in Matrix correction)
    {
        int steps = gradient.Rows;
        frame.Algebra.Multiply(gradient, modes.ToModes, modal.Slice(0, steps));
        for (int i = 0; i < frame.Count; i += V.Count)
        {
            V fromLater = V.Zero;
            for (int j = steps - 1; j >= 0; j--)
            {
                V sum = modal[j].Load<V>(i) + fromLater;
                modal[j].Store(i, sum * inversePivots[j].Load<V>(i));
                fromLater = sum * multipliers[j].Load<V>(i);
            }

            V solved = V.Zero;
            for (int j = 0; j < steps; j++)
            {
                solved = V.MultiplyAdd(solved, multipliers[j].Load<V>(i), modal[j].Load<V>(i));
                modal[j].Store(i, solved);
            }
        }

        frame.Algebra.Multiply(modal.Slice(0, steps), modes.FromModes, correction);
    }
}
