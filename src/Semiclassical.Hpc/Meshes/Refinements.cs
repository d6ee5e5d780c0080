namespace Semiclassical.Hpc;

/// <summary>The two blocks of an expansion converge apart, so the corrections, which cost n³ a step, need not follow the path to its finest mesh.</summary>
internal sealed unsafe class Refinements<V>(Arena arena, Frame frame, double tolerance, bool keepsAnchors = false)
    where V : unmanaged, ILanes<V>
{
    public Refinement<V> Path { get; } = new(arena, frame.Count, withHessian: false, tolerance, keepsAnchors);

    public Refinement<V> Corrections { get; } = new(arena, frame.Count, withHessian: true, tolerance, keepsAnchors);

    public void Restart()
    {
        Path.Restart();
        Corrections.Restart();
    }

    public void DropAnchors()
    {
        Path.DropAnchor();
        Corrections.DropAnchor();
    }

    /// <summary>Takes a mesh's path block, and its corrections if it has any, and overwrites them with the best estimates so far.</summary>
    public Outcome Add(in Mesh mesh, int level, Point point, Expansion result, bool withCorrections = true, double pathDrift = double.PositiveInfinity, double correctionDrift = double.PositiveInfinity)
    {
        Path.Extrapolate(mesh, level, result.PathBlock);
        if (withCorrections)
        {
            Corrections.Extrapolate(mesh, level, result.CorrectionBlock);
        }

        var gauge = new Gauge(frame.Investor, point, result);
        Path.Judge(mesh, level, result.PathBlock, gauge, pathDrift);
        if (withCorrections)
        {
            Corrections.Judge(mesh, level, result.CorrectionBlock, gauge, correctionDrift);
        }

        return Outcome.Estimated(Math.Max(Path.Error, Corrections.Error), tolerance);
    }
}
