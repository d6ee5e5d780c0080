namespace Semiclassical.Hpc;

/// <summary>
/// Extrapolates one block of the expansion from finer and finer meshes, until its estimated error meets the tolerance.
/// A solve that gets there unaided becomes the anchor. The coarse meshes of a nearby solve make almost the same errors as the
/// anchor's did, so it can borrow the anchor's remedy for them and stop early.
/// </summary>
internal sealed unsafe class Refinement<V>
    where V : unmanaged, ILanes<V>
{
    // The second, third and fourth meshes can borrow.
    private const int Borrowers = 3;

    private readonly Extrapolation<V> table;
    private readonly double tolerance;
    private readonly bool withHessian;
    private readonly int length;

    // Two rows for each borrowing mesh, its best estimate and the runner-up, and then the final result.
    private Matrix anchor, draft;
    private (int Levels, int Unit, double Error, Gauge Gauge) anchored, drafted;
    private double lastDifference, lastChange;

    /// <summary>Only one that keeps anchors can borrow.</summary>
    public Refinement(Arena arena, int count, bool withHessian, double tolerance, bool keepsAnchors)
    {
        (this.withHessian, this.tolerance, length) = (withHessian, tolerance, Simd.Padding + ((withHessian ? 1 + count : 1) * Simd.Pad(count)));
        table = new(arena, length);
        (anchor, draft) = keepsAnchors ? (arena.Matrix((2 * Borrowers) + 1, length), arena.Matrix((2 * Borrowers) + 1, length)) : default;
    }

    public int Depth => table.Depth;

    public double Error { get; private set; }

    public bool IsSettled => Error <= tolerance;

    /// <summary>Starts a new table.</summary>
    public void Restart()
    {
        table.Reset();
        (Error, drafted) = (double.PositiveInfinity, default);
    }

    public void DropAnchor() => anchored = default;

    /// <summary>Overwrites one mesh's block with the best estimate so far.</summary>
    public void Extrapolate(in Mesh mesh, int level, double* block) => table.Add(mesh.Fineness(level), block);

    /// <summary>Estimates that block's error, borrowing from the anchor if it must.</summary>
    /// <param name="mesh">The family of meshes.</param>
    /// <param name="level">The mesh just added.</param>
    /// <param name="block">The best estimate.</param>
    /// <param name="gauge">The measure of errors.</param>
    /// <param name="drift">The share by which the model's coefficients have changed since the anchor.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Judge(in Mesh mesh, int level, double* block, in Gauge gauge, double drift = double.PositiveInfinity)
    {
        // Two extrapolants can agree by chance, so the estimate may fall only so fast from one mesh to the next.
        // A problem that needs more than four meshes converges slowly, and gets a wider margin.
        double difference = table.Depth > 1 ? gauge.Distance(withHessian, block, table.RunnerUp) : double.PositiveInfinity;
        Error = level < 4 ? Math.Max(2 * difference, lastDifference / 400) : Math.Max(5 * difference, lastDifference / 15);
        lastDifference = difference;
        if (draft.Rows == 0 || level == 0 || table.Depth != Math.Min(level + 1, Extrapolation<V>.Columns))
        {
            return;
        }

        if (level <= Borrowers)
        {
            Copy(block, draft[2 * (level - 1)]);
            Copy(table.RunnerUp, draft[(2 * level) - 1]);
        }

        // Where the anchor needed a finer mesh than this, agreement here is chance.
        bool borrows = level <= Borrowers && level < anchored.Levels && mesh.Unit == anchored.Unit && drift < 0.1;
        Error = borrows ? Borrow(level, block, gauge, drift) : Error;
        drafted = IsSettled && !borrows ? (level, mesh.Unit, Error, gauge) : default;
    }

    /// <summary>Makes a finished solve's block the anchor, unless it borrowed. True if it did so.</summary>
    public bool Anchor(double* block)
    {
        if (drafted.Levels > 0)
        {
            Copy(block, draft[2 * Borrowers]);
            (anchor, draft, anchored) = (draft, anchor, drafted);
        }

        return drafted.Levels > 0;
    }

    // Returns the error. The remedy is stale by about as much as the step before it has changed, and at least as much as the coefficients have.
    private double Borrow(int level, double* block, in Gauge gauge, double drift)
    {
        double* estimate = anchor[2 * (level - 1)], runnerUp = anchor[(2 * level) - 1], final = anchor[2 * Borrowers];
        double remedy = gauge.Distance(withHessian, final, estimate), step = gauge.Distance(withHessian, estimate, runnerUp);
        double change = gauge.Distance(withHessian, block, table.RunnerUp, estimate, runnerUp);

        // The momentum follows the prices much more closely than the corrections do, so it gets no discount for a small remedy.
        // A remedy as large as the step before it means meshes too coarse to converge, whose errors change faster.
        double margin = anchored.Levels < 4 ? 2.5 : 6, ratio = remedy / (step + 1e-300);
        double byChange = change * Math.Max(margin * ratio, withHessian ? 0.15 * margin : 2.5), byDrift = margin * remedy * drift * Math.Max(1, 2 * ratio);
        double stale = Math.Max(Math.Max(byChange, byDrift), level > 1 ? lastChange / 400 : 0);
        double error = Math.Max(anchored.Error * gauge.Growth(anchored.Gauge), stale);
        lastChange = change;
        for (int at = 0; at < length && error <= tolerance; at += V.Count)
        {
            (V.Load(block + at) + (V.Load(final + at) - V.Load(estimate + at))).Store(block + at);
        }

        return error;
    }

    [MethodImpl(AggressiveInlining)]
    private void Copy(double* from, double* to) => new Span<double>(from, length).CopyTo(new Span<double>(to, length));
}
