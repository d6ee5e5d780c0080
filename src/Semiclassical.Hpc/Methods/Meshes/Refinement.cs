using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>Extrapolates one block of the expansion from finer and finer meshes, until its estimated error meets the tolerance.</summary>
internal sealed class Refinement<V>
    where V : unmanaged, ILanes<V>
{
    private readonly Extrapolation<V> table;
    private readonly DefectCorrection<V>? defects;
    private readonly double tolerance;
    private readonly bool isPath;

    // How far the last estimate was from its runner-up.
    private (double Value, double Derivatives) last;

    public Refinement(Arena arena, int length, bool isPath, double tolerance, bool borrows)
    {
        this.isPath = isPath;
        this.tolerance = tolerance;
        table = new(arena, length);
        defects = borrows ? new(arena, length, tolerance) : null;
    }

    public int Depth => table.Depth;

    public double Error { get; private set; }

    /// <summary>Whether the value met the tolerance on the last mesh, judged or not.</summary>
    public bool HasValue { get; private set; }

    public bool IsSettled
    {
        [MethodImpl(AggressiveInlining)]
        get => Error <= tolerance;
    }

    /// <summary>Starts a new table.</summary>
    public void Restart()
    {
        table.Reset();
        defects?.Restart();
        Error = double.PositiveInfinity;
        last = (Error, Error);
    }

    /// <summary>Lets a settled table go on to finer meshes.</summary>
    public void Reopen() => Error = double.PositiveInfinity;

    public void ForgetReference() => defects?.Forget();

    /// <summary>Makes a finished solve's block the reference for later ones, unless it borrowed. True if it did so.</summary>
    public bool AdoptReference(Row block) => defects?.Adopt(block) ?? false;

    /// <summary>Overwrites one mesh's block with the best estimate so far.</summary>
    public void Extrapolate(in Mesh mesh, double fineness, Row block, double rounding = 0) =>
        table.Add(fineness, block, rounding, mesh.Columns);

    /// <summary>Estimates that block's error from the second mesh on, borrowing from the reference solve if it must.</summary>
    /// <param name="mesh">The family of meshes.</param>
    /// <param name="level">The mesh just added.</param>
    /// <param name="block">The best estimate.</param>
    /// <param name="norm">The measure of errors.</param>
    /// <param name="drift">The share by which the model's coefficients have changed since the reference solve.</param>
    /// <param name="judged">The entries that count.</param>
    public void Judge(in Mesh mesh, int level, Row block, in ErrorNorm norm, double drift, Judged judged)
    {
        (double value, double derivatives) = (norm.OfValue(block[0] - table.RunnerUp[0]), norm.OfDerivatives.Distance(block, table.RunnerUp));
        (double whole, double lastWhole) = (Math.Max(value, derivatives), Math.Max(last.Value, last.Derivatives));
        (double difference, double lastDifference) = judged switch
        {
            Judged.Value => (value, last.Value),
            Judged.Derivatives when !isPath => (derivatives, last.Derivatives),
            _ => (whole, lastWhole),
        };
        Error = ErrorRule.Combine(ErrorRule.Estimate(mesh, level, judged, difference, lastDifference), table.Rounding);
        HasValue = judged != Judged.Derivatives
            || ErrorRule.Combine(ErrorRule.Estimate(mesh, level, Judged.All, whole, lastWhole), table.Rounding) <= tolerance;
        last = (value, derivatives);

        bool noMeshFailed = table.Depth == Math.Min(level + 1, mesh.Columns);
        if (defects is null || !noMeshFailed)
        {
            return;
        }

        ErrorNorm judging = judged == Judged.Derivatives && !isPath ? norm.OfDerivatives : norm;
        defects.Note(level, block, table.RunnerUp);
        if (defects.Applies(mesh, level, drift))
        {
            Error = defects.Borrow(mesh, level, block, table.RunnerUp, judging, drift, table.Rounding, isPath);
            HasValue = judged == Judged.All;
        }
        else if (IsSettled)
        {
            defects.Nominate(mesh, level, Error, judging);
        }
    }
}
