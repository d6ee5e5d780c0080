using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Lets a warm solve skip the fine meshes. The last solve that converged unaided is the reference. A coarse mesh's defect is what
/// the finer ones went on to add to it there. At a nearby state the defect is almost the same, so it is borrowed and added.
/// </summary>
internal sealed class DefectCorrection<V>(Arena arena, int length, double tolerance)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The second, third and fourth meshes can borrow.</summary>
    private const int LastLevel = 3;

    // The borrowing rule. Fitted to random problems; the stress project's `random` command checks them in its row for warm solves.
    private const double LargestDrift = 0.1;
    private const double QuickMargin = 2.5;
    private const double SlowMargin = 6;
    private const double FastestFall = 400;

    /// <summary>The momentum follows the prices far more closely than the corrections do, so a small defect earns it no discount.</summary>
    private const double PathFloor = 2.5;
    private const double CorrectionFloorShare = 0.15;

    /// <summary>A defect as large as the step before it means meshes too coarse to converge, whose errors change faster.</summary>
    private const double CoarseWidening = 2;

    private Record reference = new(arena, length);
    private Record draft = new(arena, length);
    private double lastChange;

    public void Restart() => draft.Level = 0;

    public void Forget() => reference.Level = 0;

    /// <summary>Notes a mesh's estimates, in case this solve becomes the reference.</summary>
    public void Note(int level, Row estimate, Row runnerUp)
    {
        if (level <= LastLevel)
        {
            estimate.CopyTo(draft.Estimate(level));
            runnerUp.CopyTo(draft.RunnerUp(level));
        }
    }

    /// <summary>Marks this solve as having converged unaided.</summary>
    public void Nominate(in Mesh mesh, int level, double error, in ErrorNorm norm)
    {
        draft.Level = level;
        draft.Unit = mesh.Unit;
        draft.Error = error;
        draft.Norm = norm;
    }

    /// <summary>Makes a finished solve the reference, if it was nominated. True if it did so.</summary>
    public bool Adopt(Row result)
    {
        if (draft.Level == 0)
        {
            return false;
        }

        result.CopyTo(draft.Final);
        (reference, draft) = (draft, reference);
        return true;
    }

    /// <summary>Whether a mesh must borrow. Where the reference needed a finer one, agreement on this one would be chance.</summary>
    /// <param name="mesh">The family of meshes.</param>
    /// <param name="level">The mesh just solved.</param>
    /// <param name="drift">The share by which the model's coefficients have changed since the reference.</param>
    public bool Applies(in Mesh mesh, int level, double drift) =>
        level <= LastLevel && level < reference.Level && mesh.Unit == reference.Unit && drift < LargestDrift;

    /// <summary>
    /// The error of borrowing; if that meets the tolerance, the defect is added to the estimate.
    /// The defect is stale by about as much as the step before it has changed, and at least as much as the coefficients have.
    /// </summary>
    public double Borrow(in Mesh mesh, int level, Row estimate, Row runnerUp, in ErrorNorm norm, double drift, double rounding, bool isPath)
    {
        Row oldEstimate = reference.Estimate(level);
        Row oldRunnerUp = reference.RunnerUp(level);
        Row final = reference.Final;
        double defect = norm.Distance(final, oldEstimate);
        double step = norm.Distance(oldEstimate, oldRunnerUp);
        double change = norm.Distance(estimate, runnerUp, oldEstimate, oldRunnerUp);

        double margin = mesh.Caution * (reference.Level < ErrorRule.QuickMeshes ? QuickMargin : SlowMargin);
        double ratio = defect / (step + 1e-300);
        double byChange = change * Math.Max(margin * ratio, isPath ? PathFloor : CorrectionFloorShare * margin);
        double byDrift = margin * defect * drift * Math.Max(1, CoarseWidening * ratio);
        double byLastMesh = level > 1 ? lastChange / FastestFall : 0;
        double inherited = reference.Error * norm.Growth(reference.Norm);

        // The estimate and the old one that it is compared with have each been rounded.
        double error = ErrorRule.Combine(Math.Max(inherited, Math.Max(Math.Max(byChange, byDrift), byLastMesh)), Math.Sqrt(2) * rounding);
        lastChange = change;

        for (int at = 0; at < estimate.Length && error <= tolerance; at += V.Count)
        {
            estimate.Store(at, estimate.Load<V>(at) + (final.Load<V>(at) - oldEstimate.Load<V>(at)));
        }

        return error;
    }

    /// <summary>One solve's estimates on the meshes that can borrow, and its result.</summary>
    private sealed class Record(Arena arena, int length)
    {
        private readonly Matrix rows = arena.Matrix((2 * LastLevel) + 1, length);

        /// <summary>The mesh on which it converged; 0 if it did not.</summary>
        public int Level { get; set; }

        public double Unit { get; set; }

        public double Error { get; set; }

        public ErrorNorm Norm { get; set; }

        public Row Final => rows[2 * LastLevel];

        public Row Estimate(int level) => rows[2 * (level - 1)];

        public Row RunnerUp(int level) => rows[(2 * level) - 1];
    }
}
