using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>The two blocks of an expansion converge apart, so the corrections, which cost n³ a step, need not follow the path to its finest mesh.</summary>
internal sealed class Refinements<V>(Arena arena, Frame frame, double tolerance, bool borrows = false)
    where V : unmanaged, ILanes<V>
{
    private readonly Row volatilities = ErrorNorm.Volatilities(arena, frame);

    public Refinement<V> Path { get; } = new(arena, frame.Count, withHessian: false, tolerance, borrows);

    public Refinement<V> Corrections { get; } = new(arena, frame.Count, withHessian: true, tolerance, borrows);

    public void Restart()
    {
        Path.Restart();
        Corrections.Restart();
    }

    public ErrorNorm Norm(Point point, Expansion result) => new(frame.Investor, point, volatilities, result);

    public void ForgetReferences()
    {
        Path.ForgetReference();
        Corrections.ForgetReference();
    }

    /// <summary>Takes a mesh's path block, and its corrections if it has any, and overwrites them with the best estimates so far.</summary>
    /// <remarks>A drift is the share by which the model has changed since that block's reference solve. The rounding is that of the corrections.</remarks>
    public Outcome Add(
        in Mesh mesh,
        int level,
        Point point,
        Expansion result,
        bool withCorrections = true,
        double pathDrift = double.PositiveInfinity,
        double correctionDrift = double.PositiveInfinity,
        double rounding = 0)
    {
        double fineness = mesh.Fineness(level);
        Path.Extrapolate(mesh, fineness, result.PathBlock);
        if (withCorrections)
        {
            Corrections.Extrapolate(mesh, fineness, result.CorrectionBlock, rounding);
        }

        // One mesh has nothing to be compared with.
        if (Path.Depth > 1)
        {
            var norm = new ErrorNorm(frame.Investor, point, volatilities, result);
            Path.Judge(mesh, level, result.PathBlock, norm, pathDrift);
            if (withCorrections)
            {
                Corrections.Judge(mesh, level, result.CorrectionBlock, norm, correctionDrift);
            }
        }

        return Outcome.Estimated(Math.Max(Path.Error, Corrections.Error), tolerance);
    }
}
