using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>Neville's table in h² for a flat block of results. It keeps the last row only.</summary>
internal sealed class Extrapolation<V>(Arena arena, int length)
    where V : unmanaged, ILanes<V>
{
    public const int Columns = 6;

    private readonly Matrix row = arena.Matrix(Columns, length);
    private readonly Row weights = arena.Row(Columns);
    private readonly double[] meshes = new double[Columns];

    /// <summary>The number of meshes behind the best estimate.</summary>
    public int Depth { get; private set; }

    /// <summary>The estimate that leaves out the coarsest mesh.</summary>
    public Row RunnerUp => row[Math.Max(Depth - 2, 0)];

    public void Reset() => Depth = 0;

    /// <summary>Takes one mesh's results and its 1/h², and overwrites them with the best estimate at zero step.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(double fineness, Row values)
    {
        int depth = Math.Min(Depth, Columns - 1);
        Row factors = weights;
        for (int column = depth - 1; column >= 0; column--)
        {
            factors[column] = meshes[column] / (fineness - meshes[column]);
            meshes[column + 1] = meshes[column];
        }

        meshes[0] = fineness;
        for (int at = 0; at < length; at += V.Count)
        {
            V value = values.Load<V>(at);
            for (int column = 0; column < depth; column++)
            {
                V coarse = row[column].Load<V>(at);
                row[column].Store(at, value);
                value = V.MultiplyAdd(value - coarse, V.All(factors[column]), value);
            }

            row[depth].Store(at, value);
            values.Store(at, value);
        }

        Depth = depth + 1;
    }
}
