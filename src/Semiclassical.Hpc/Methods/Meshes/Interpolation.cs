using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>How every method guesses a mesh's path from those on other meshes of the same family.</summary>
internal static class Interpolation<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Adds a multiple of one path to another, at every node but the first, by the parabola through the three nearest nodes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Add(Matrix coarse, double factor, Matrix fine)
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
}
