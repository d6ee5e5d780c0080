namespace Semiclassical.Hpc;

/// <summary>The characteristic at given times: each interval is halved again and again, and the shared nodes are extrapolated.</summary>
internal static unsafe class CharacteristicTrace<V>
    where V : unmanaged, ILanes<V>
{
    public static bool Run(SeparableFrame frame, NormalModes modes, ReadOnlySpan<double> elapsed, Point point, (double Path, double Result) tolerance, Matrix positions, Matrix momenta)
    {
        var arena = new Arena();
        int nodes = elapsed.Length, half = nodes * frame.Stride, iterations = 0;
        var table = new Extrapolation<V>(arena, 2 * half);
        Matrix both = arena.Matrix(2 * nodes, frame.Count), change = arena.Matrix(2 * nodes, frame.Count);
        for (int parts = 1; MeshSolver<V>.Fits(frame, (long)parts * (nodes - 1)) && parts <= 1024; parts *= 2)
        {
            int count = parts * (nodes - 1);
            var solver = new MeshSolver<V>(frame, modes, count);
            Matrix path = solver.Path.Positions = arena.Matrix(count + 1, frame.Count);
            new Span<double>(point.Position, frame.Count).CopyTo(path.Row(0));
            MeshSolver<V>.HoldStill(path);
            for (int j = 0; j < count; j++)
            {
                solver.Path.Step[j] = (elapsed[(j / parts) + 1] - elapsed[j / parts]) / parts;
            }

            if (solver.FindPath(tolerance.Path, ref iterations, default) != SolveStatus.Converged)
            {
                table.Reset();
                continue;
            }

            for (int node = 0; node < nodes; node++)
            {
                path.Row(node * parts).CopyTo(both.Row(node));
                solver.Path.Momenta.Row(node * parts).CopyTo(both.Row(nodes + node));
            }

            GC.KeepAlive(solver);
            table.Add(count, both.Data);
            Rows<V>.AddScaled(both.Data, -1, table.RunnerUp, change.Data, 2 * half);
            if (table.Depth > 2
                && Rows<V>.Largest(change.Data, half) <= tolerance.Result * (1 + Rows<V>.Largest(both.Data, half))
                && Rows<V>.Largest(change[nodes], half) <= tolerance.Result * (1 + Rows<V>.Largest(both[nodes], half)))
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
