using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>Newton's equations for the path, by block elimination: the Riccati sweep is their factorisation.</summary>
internal sealed class RiccatiSystem<V, TScheme>(Arena arena, int count, RiccatiSweep<V, V, TScheme> riccati) : IPathSystem<V, TScheme>
    where V : unmanaged, ILanes<V>
    where TScheme : struct, IScheme
{
    private readonly Row carried = arena.Row(count);
    private readonly Row forced = arena.Row(count);

    public bool Factor(SweepPath<V, TScheme> path, bool convex) => riccati.Run(path, relay: null, convex);

    // The residuals are carried back through the steps, and the moves that they cause forward.
    public void Solve(in Matrix gradient, in Matrix correction)
    {
        carried.Clear();
        for (int j = gradient.Rows - 1; j >= 0; j--)
        {
            Rows<V>.AddScaled(carried, 1, gradient[j], correction[j]);
            riccati.PullBack(j, correction[j], carried);
        }

        carried.Clear();
        for (int j = 0; j < gradient.Rows; j++)
        {
            Kernels.RowTimes(correction[j], riccati.Storage.Noise(j), forced);
            Rows<V>.AddScaled(carried, 1, forced, correction[j]);
            if (j + 1 < gradient.Rows)
            {
                Kernels.RowTimes(correction[j], riccati.Storage.Transition(j + 1), carried);
            }
        }
    }
}
