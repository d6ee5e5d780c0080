using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Adds a multiple of a path to one on another mesh of the same family, at every node but the first.
/// Each method guesses a mesh's path from the coarser ones in this way.
/// </summary>
internal static class Interpolation<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>By the parabola through the three nearest nodes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddParabolic(Matrix coarse, double factor, Matrix fine)
    {
        double ratio = (coarse.Rows - 1.0) / (fine.Rows - 1);
        for (int j = 1; j < fine.Rows; j++)
        {
            int middle = Math.Clamp((int)((j * ratio) + 0.5), 1, coarse.Rows - 2);
            double offset = (j * ratio) - middle;
            V before = V.All(factor * offset * (offset - 1) / 2);
            V centre = V.All(factor * (1 - (offset * offset)));
            V after = V.All(factor * offset * (offset + 1) / 2);
            for (int i = 0; i < fine.Columns; i += V.Count)
            {
                V sum = V.MultiplyAdd(before, coarse[middle - 1].Load<V>(i), fine[j].Load<V>(i));
                sum = V.MultiplyAdd(centre, coarse[middle].Load<V>(i), sum);
                fine[j].Store(i, V.MultiplyAdd(after, coarse[middle + 1].Load<V>(i), sum));
            }
        }
    }

    /// <summary>Through five nodes: a whole path needs that, and a small move does not.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddQuartic(in Matrix coarse, double factor, in Matrix fine)
    {
        if (coarse.Rows < 5)
        {
            AddParabolic(coarse, factor, fine);
            return;
        }

        double ratio = (coarse.Rows - 1.0) / (fine.Rows - 1);
        for (int j = 1; j < fine.Rows; j++)
        {
            int middle = Math.Clamp((int)((j * ratio) + 0.5), 2, coarse.Rows - 3);
            double offset = (j * ratio) - middle;
            double inner = (offset * offset) - 1;
            double outer = (offset * offset) - 4;
            double far = factor * offset * inner * (1.0 / 24);
            double near = factor * offset * outer * (-1.0 / 6);
            for (int i = 0; i < fine.Columns; i += V.Count)
            {
                V sum = V.MultiplyAdd(V.All(factor * inner * outer / 4), coarse[middle].Load<V>(i), fine[j].Load<V>(i));
                sum = V.MultiplyAdd(V.All(far * (offset - 2)), coarse[middle - 2].Load<V>(i), sum);
                sum = V.MultiplyAdd(V.All(near * (offset - 1)), coarse[middle - 1].Load<V>(i), sum);
                sum = V.MultiplyAdd(V.All(near * (offset + 1)), coarse[middle + 1].Load<V>(i), sum);
                fine[j].Store(i, V.MultiplyAdd(V.All(far * (offset + 2)), coarse[middle + 2].Load<V>(i), sum));
            }
        }
    }
}
