namespace Semiclassical.Hpc;

/// <summary>A path at given times: each interval is halved again and again, and the shared nodes are extrapolated.</summary>
internal static unsafe class Subdivision<V>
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
                path.Positions.Row(node * parts).CopyTo(both.Row(node));
                path.Momenta.Row(node * parts).CopyTo(both.Row(nodes + node));
            }

            table.Add((double)parts * parts, both.Data);
            Rows<V>.AddScaled(both.Data, -1, table.RunnerUp, change.Data, 2 * half);
            if (table.Depth > 2
                && Rows<V>.Largest(change.Data, half) <= tolerance * (1 + Rows<V>.Largest(both.Data, half))
                && Rows<V>.Largest(change[nodes], half) <= tolerance * (1 + Rows<V>.Largest(both[nodes], half)))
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
