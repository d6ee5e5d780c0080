using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Each mesh's path in this solve and in the last one that used it, from which the iterations start.
/// A path becomes the last only when it is kept, so a mesh that is solved and then not needed leaves no trace.
/// </summary>
internal sealed class WarmPaths<V>(int count)
    where V : unmanaged, ILanes<V>
{
    private readonly Level[] levels = [.. Enumerable.Range(0, Mesh.Levels).Select(_ => new Level())];

    public void Forget()
    {
        foreach (Level level in levels)
        {
            level.LastSteps = 0;
        }
    }

    public void Reserve(int level, int steps) => levels[level].Reserve(steps, count);

    /// <summary>A mesh's first guess, for the iteration to overwrite. The mesh before must have been started in this solve.</summary>
    public Matrix Start(int level, int steps, Row position)
    {
        Level own = levels[level];
        Level? coarser = level > 0 && levels[level - 1].IsFound ? levels[level - 1] : null;
        own.Steps = steps;
        own.IsFound = false;
        own.IsWarm = own.LastSteps == steps && (coarser?.IsWarm ?? level == 0);

        Matrix path = own.Current;
        if (own.IsWarm)
        {
            own.Last.Flat.CopyTo(path.Flat);
        }
        else
        {
            path.Flat.Clear();
        }

        position.CopyTo(path[0]);
        if (coarser is null)
        {
            if (!own.IsWarm)
            {
                path.RepeatFirstRow();
            }
        }
        else if (own.IsWarm)
        {
            // Its own last path moves as the coarser one has just moved.
            Interpolation<V>.AddParabolic(coarser.Current, 1, path);
            Interpolation<V>.AddParabolic(coarser.Last, -1, path);
        }
        else
        {
            AddExtrapolated(level, path);
        }

        return path;
    }

    /// <summary>Marks a mesh's path as solved, so that the next mesh starts from it.</summary>
    public void MarkFound(int level) => levels[level].IsFound = true;

    /// <summary>Keeps the paths of a solve's first meshes for the next solve.</summary>
    public void Keep(int meshes)
    {
        for (int level = 0; level < meshes; level++)
        {
            levels[level].Keep();
        }
    }

    // From cold, a mesh continues the line in h² through the two paths before it.
    private void AddExtrapolated(int level, in Matrix path)
    {
        Level coarser = levels[level - 1];
        double overshoot = 0;
        if (level > 1 && levels[level - 2] is { IsFound: true } coarsest)
        {
            overshoot = (coarser.SquaredStep - levels[level].SquaredStep) / (coarsest.SquaredStep - coarser.SquaredStep);
            Interpolation<V>.AddQuartic(coarsest.Current, -overshoot, path);
        }

        Interpolation<V>.AddQuartic(coarser.Current, 1 + overshoot, path);
    }

    private sealed class Level
    {
        private Arena? owner;
        private Matrix current;
        private Matrix last;

        public int Steps { get; set; }

        /// <summary>The steps of the last path; 0 if there is none.</summary>
        public int LastSteps { get; set; }

        public bool IsFound { get; set; }

        public bool IsWarm { get; set; }

        public double SquaredStep => 1 / ((double)Steps * Steps);

        public Matrix Current => current.Slice(0, Steps + 1);

        public Matrix Last => last.Slice(0, LastSteps + 1);

        // The last path stays as it is, since the room may be for a mesh that is never needed.
        public void Reserve(int steps, int count)
        {
            if (current.Rows <= steps)
            {
                var larger = new Arena();
                int nodes = 3 * (steps + 1) / 2;
                Matrix moved = larger.Matrix(nodes, count);
                last.CopyTo(moved);
                GC.KeepAlive(owner);
                owner = larger;
                last = moved;
                current = larger.Matrix(nodes, count);
            }
        }

        public void Keep()
        {
            (current, last) = (last, current);
            LastSteps = IsFound ? Steps : 0;
        }
    }
}
