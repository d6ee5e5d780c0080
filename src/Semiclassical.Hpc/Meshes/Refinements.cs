namespace Semiclassical.Hpc;

/// <summary>The two blocks of an expansion converge apart, so the costly one need not follow the other to its finest mesh.</summary>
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

    /// <summary>Takes a mesh's values of the blocks that are not yet settled, and overwrites them with the best estimates so far.</summary>
    public Outcome Add(in Mesh mesh, int level, Point point, Expansion result, double pathDrift = double.PositiveInfinity, double correctionDrift = double.PositiveInfinity)
    {
        (bool path, bool corrections) = (!Path.IsSettled, !Corrections.IsSettled);
        if (path)
        {
            Path.Extrapolate(mesh, level, result.PathBlock);
        }

        if (corrections)
        {
            Corrections.Extrapolate(mesh, level, result.CorrectionBlock);
        }

        var gauge = new Gauge(frame.Investor, point, result);
        if (path)
        {
            Path.Judge(mesh, level, result.PathBlock, gauge, pathDrift);
        }

        if (corrections)
        {
            Corrections.Judge(mesh, level, result.CorrectionBlock, gauge, correctionDrift);
        }

        return Outcome.Estimated(Math.Max(Path.Error, Corrections.Error), tolerance);
    }

    /// <summary>The same for a method that always computes both blocks, and puts them elsewhere.</summary>
    public Outcome Add(in Mesh mesh, int level, Point point, Expansion onMesh, Expansion result)
    {
        int first = Path.IsSettled ? onMesh.PathLength : 0, end = onMesh.PathLength + (Corrections.IsSettled ? 0 : onMesh.CorrectionLength);
        onMesh.All[first..end].CopyTo(result.All[first..]);
        return Add(mesh, level, point, result);
    }
}
