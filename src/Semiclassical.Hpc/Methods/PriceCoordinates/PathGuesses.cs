using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Keeps the path of each mesh, and gives each solve its first guess: the same mesh's last solution moved to the new prices,
/// or else the coarser mesh's, or else a path that stands still.
/// </summary>
internal sealed class PathGuesses<V>(Arena arena, int count, bool warmStarts)
    where V : unmanaged, ILanes<V>
{
    /// <summary>An old path serves if no price has moved by more standard deviations than this, over a relaxation time.</summary>
    private const double LargestMove = 1;

    /// <summary>The same for the time left, as a share of it.</summary>
    private const double LargestAgeing = 0.25;

    private readonly PhasePath?[] paths = new PhasePath?[Mesh.Levels];
    private readonly bool[] isSolved = new bool[Mesh.Levels];
    private readonly Row startMove = arena.Row(count);

    public PhasePath this[int level] => paths[level]!;

    public void Forget() => Array.Clear(isSolved);

    /// <summary>Notes that a level's path is now a solution, in these units.</summary>
    public void Keep(int level, Row units)
    {
        units.CopyTo(this[level].Units);
        isSolved[level] = warmStarts;
    }

    /// <summary>A level's path with its mesh and its guess. The coarser level is used only if this solve has just solved it.</summary>
    public PhasePath Prepare(in Mesh mesh, int level, Row start, Row units, double relaxationTime, bool hasCoarser)
    {
        bool isWarm = isSolved[level]
            && this[level].Steps == mesh.Steps(level)
            && IsNear(this[level], mesh.TimeLeft, start, units, relaxationTime);
        PhasePath path = PhasePath.OnMesh(mesh, level, count, paths[level]);
        paths[level] = path;
        isSolved[level] = false;
        if (isWarm)
        {
            Follow(path, start, units);
        }
        else if (hasCoarser)
        {
            path.Interpolate<V>(this[level - 1]);
        }
        else
        {
            start.CopyTo(path.Positions[0]);
            path.HoldStill();
        }

        return path;
    }

    // Also writes the move of the start, in the old path's units.
    private bool IsNear(PhasePath old, double timeLeft, Row start, Row units, double relaxationTime)
    {
        for (int i = 0; i < count; i++)
        {
            startMove[i] = (start[i] * units[i] / old.Units[i]) - old.Positions[0, i];
        }

        return Rows<V>.Largest(startMove) <= LargestMove * Math.Sqrt(relaxationTime)
            && Math.Abs(timeLeft - old.Duration) <= LargestAgeing * timeLeft;
    }

    // Moves an old solution by its own linearisation, and changes it to the new units.
    private void Follow(PhasePath path, Row start, Row units)
    {
        path.PredictMove<V>(startMove);
        path.Unknowns.Set(path.Unknowns, 1, path.Move);
        Matrix positions = path.Positions;
        Matrix halfMomenta = path.HalfMomenta;
        for (int i = 0; i < count; i++)
        {
            double growth = units[i] / path.Units[i];
            for (int node = 0; node <= path.Steps; node++)
            {
                positions[node, i] /= growth;
                halfMomenta[node, i] *= growth;
            }
        }

        start.CopyTo(positions[0]);
    }
}
