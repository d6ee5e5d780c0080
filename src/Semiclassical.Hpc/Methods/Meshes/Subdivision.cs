using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>A path at given times: each interval is halved again and again, and the shared nodes are extrapolated.</summary>
internal static class Subdivision<V>
    where V : unmanaged, ILanes<V>
{
    private const int MostSteps = 1 << 15;

    /// <summary>The function gives the path on a mesh with these steps, or null if it finds none; the path must last until its next call.</summary>
    public static bool Trace(ReadOnlySpan<double> elapsed, double tolerance, Matrix positions, Matrix momenta, Func<double[], (Matrix Positions, Matrix Momenta)?> solve)
    {
        var arena = new Arena();
        int nodes = elapsed.Length, half = nodes * positions.Stride;
        var table = new Extrapolation<V>(arena, 2 * half);
        Matrix both = arena.Matrix(2 * nodes, positions.Columns), change = arena.Matrix(2 * nodes, positions.Columns);
        double[] times = elapsed.ToArray();
        for (int parts = 1; parts * (nodes - 1) <= MostSteps; parts *= 2)
        {
            double[] steps = [.. times.Zip(times.Skip(1)).SelectMany(span => Enumerable.Repeat((span.Second - span.First) / parts, parts))];
            if (solve(steps) is not { } path)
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
            bool Settled(int first) => change.Slice(first, nodes).Largest() <= tolerance * (1 + both.Slice(first, nodes).Largest());
            if (table.Depth > 2 && Settled(0) && Settled(nodes))
            {
                both.Slice(0, nodes).CopyTo(positions);
                both.Slice(nodes, nodes).CopyTo(momenta);
                GC.KeepAlive(arena);
                return true;
            }
        }

        return false;
    }
}
