using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The one way to refine, which every method follows: solve on the mesh at <see cref="Level"/>, hand in the result or the failure, and go
/// on until <see cref="IsFinished"/>. It extrapolates, judges the error, and lets a warm solve borrow from an earlier one.
/// The two blocks of an expansion converge apart, so the costly corrections need not follow the path to its finest mesh.
/// </summary>
internal sealed class Refinements<V>(Arena arena, Frame frame, double tolerance, Expansion shape, bool borrows = false)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A mesh may fail for being too coarse. This many failures mean that the problem is at fault.</summary>
    private const int FailuresThatOutlastRefinement = 6;

    private readonly Refinement<V> path = new(arena, shape.PathBlock.Length, isPath: true, tolerance, borrows);
    private readonly Refinement<V> corrections = new(arena, shape.CorrectionBlock.Length, isPath: false, tolerance, borrows);
    private Mesh mesh;
    private (double Path, double Corrections) drift;
    private int failures;

    /// <summary>The next mesh of the family.</summary>
    public int Level { get; private set; }

    /// <summary>The first mesh since the last one that failed.</summary>
    public int CoarsestLevel { get; private set; }

    /// <summary>How the solve stands after the meshes so far.</summary>
    public Outcome Outcome { get; private set; }

    /// <summary>The steps of those meshes.</summary>
    public int Steps { get; private set; }

    public bool IsFinished { get; private set; }

    /// <summary>How many of the latest meshes with corrections their estimate draws on.</summary>
    public int CorrectionMeshes => corrections.Depth;

    /// <summary>Which of the corrections count. A short family of meshes leaves S1 out.</summary>
    public Judged Judged { get; private set; }

    /// <summary>Whether a converged solve's S1 meets the tolerance too.</summary>
    public bool HasValue => corrections.HasValue;

    public bool NeedsCorrections => !corrections.IsSettled;

    /// <summary>Starts a solve. A drift is the share by which the model has changed since that block's reference solve.</summary>
    public void Begin(in Mesh family, double pathDrift = double.PositiveInfinity, double correctionDrift = double.PositiveInfinity)
    {
        Judged judged = family.Breadth > 0 ? Judged.Derivatives : Judged.All;
        if (judged != Judged)
        {
            ForgetReferences();
        }

        (mesh, Judged) = (family, judged);
        drift = (pathDrift, correctionDrift);
        Outcome = Outcome.TooStiff;
        (Level, Steps, failures, IsFinished) = (0, 0, 0, false);
        Restart();
    }

    /// <summary>Lets a solve that converged without S1 go on from its next mesh, for S1 alone.</summary>
    public void ResumeForValue()
    {
        ForgetReferences();
        corrections.Reopen();
        Judged = Judged.Value;
        Outcome = Outcome.TooStiff;
        IsFinished = Level == Mesh.Levels;
    }

    /// <summary>Takes a mesh's path block, and its corrections if it has any, and overwrites them with the best estimates so far.</summary>
    /// <remarks>The rounding is that of the corrections.</remarks>
    public void Accept(Point point, Expansion result, bool withCorrections = true, double rounding = 0)
    {
        double fineness = mesh.Fineness(Level);
        path.Extrapolate(mesh, fineness, result.PathBlock);
        if (withCorrections)
        {
            corrections.Extrapolate(mesh, fineness, result.CorrectionBlock, rounding);
        }

        // One mesh has nothing to be compared with.
        if (path.Depth > 1)
        {
            var norm = new ErrorNorm(frame, point, result);
            path.Judge(mesh, Level, result.PathBlock, norm, drift.Path, Judged == Judged.Value ? Judged.Derivatives : Judged);
            if (withCorrections)
            {
                corrections.Judge(mesh, Level, result.CorrectionBlock, norm, drift.Corrections, Judged);
            }
        }

        Outcome = Outcome.Estimated(Math.Max(path.Error, corrections.Error), tolerance);
        Advance(isLast: Outcome.Status == SolveStatus.Converged);
    }

    /// <summary>Takes the reason why a mesh gave no result. The extrapolation starts again from the next.</summary>
    public void Reject(in Outcome failure)
    {
        Outcome = failure;
        Advance(isLast: failure.Status == SolveStatus.Cancelled || ++failures == FailuresThatOutlastRefinement);
        ForgetReferences();
        Restart();
    }

    /// <summary>Makes a converged solve the reference for later ones, in each block that did not borrow. Returns which those are.</summary>
    public (bool Path, bool Corrections) AdoptReferences(Expansion result) =>
        (path.AdoptReference(result.PathBlock), corrections.AdoptReference(result.CorrectionBlock));

    public void ForgetReferences()
    {
        path.ForgetReference();
        corrections.ForgetReference();
    }

    private void Advance(bool isLast)
    {
        Steps += (int)mesh.Steps(Level);
        Level++;
        IsFinished = isLast || Level == Mesh.Levels;
    }

    private void Restart()
    {
        CoarsestLevel = Level;
        path.Restart();
        corrections.Restart();
    }
}
