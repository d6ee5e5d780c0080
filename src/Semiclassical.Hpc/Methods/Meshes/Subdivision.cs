using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>A path at given times: each interval is halved again and again, and the shared nodes are extrapolated.</summary>
internal static class Subdivision<V>
    where V : unmanaged, ILanes<V>
{
    private const int MostSteps = 1 << 15;

    /// <summary>Two estimates can agree by chance, so a path needs at least this many meshes.</summary>
    private const int FewestMeshes = 3;

    /// <summary>The function gives the path on a mesh with these steps, or null if it finds none; the path must last until its next call.</summary>
    public static bool Trace(
        ReadOnlySpan<double> elapsed, double tolerance, Matrix positions, Matrix momenta, Func<double[], (Matrix Positions, Matrix Momenta)?> solve)
    {
        // The positions and then the momenta lie in one block, to be extrapolated together.
        int nodes = elapsed.Length;
        var arena = new Arena();
        Matrix both = arena.Matrix(2 * nodes, positions.Columns);
        Matrix change = arena.Matrix(2 * nodes, positions.Columns);
        var table = new Extrapolation<V>(arena, both.Flat.Length);
        for (int parts = 1; parts * (nodes - 1) <= MostSteps; parts *= 2)
        {
            if (solve(Subdivide(elapsed, parts)) is not { } path)
            {
                table.Reset();
                continue;
            }

            for (int node = 0; node < nodes; node++)
            {
                path.Positions[node * parts].CopyTo(both[node]);
                path.Momenta[node * parts].CopyTo(both[nodes + node]);
            }

            table.Add((double)parts * parts, both.Flat);
            Rows<V>.AddScaled(both.Flat, -1, table.RunnerUp, change.Flat);
            if (table.Depth >= FewestMeshes && IsSettled(0) && IsSettled(nodes))
            {
                both.Slice(0, nodes).CopyTo(positions);
                both.Slice(nodes, nodes).CopyTo(momenta);
                GC.KeepAlive(arena);
                return true;
            }
        }

        return false;

        bool IsSettled(int firstRow) => change.Slice(firstRow, nodes).Largest() <= tolerance * (1 + both.Slice(firstRow, nodes).Largest());
    }

    // The steps that cut each interval into equal parts.
    private static double[] Subdivide(ReadOnlySpan<double> times, int parts)
    {
        double[] steps = new double[(times.Length - 1) * parts];
        for (int interval = 0; interval < times.Length - 1; interval++)
        {
            steps.AsSpan(interval * parts, parts).Fill((times[interval + 1] - times[interval]) / parts);
        }

        return steps;
    }
}
