namespace Semiclassical.Hpc;

/// <summary>The state at which a refinement was last anchored, and how much the model has changed since.</summary>
internal sealed unsafe class Anchorage(Arena arena, Frame frame)
{
    private readonly Matrix rows = arena.Matrix(2, frame.Count);
    private double timeLeft, rate;

    public void Set(Point point, in Mesh mesh)
    {
        (timeLeft, rate) = (mesh.TimeLeft, 3 * (1 + mesh.Stiffness) / mesh.TimeLeft);
        for (int i = 0; i < frame.Count; i++)
        {
            (rows[0, i], rows[1, i]) = (point.Position[i], frame.Nonlinearity(i, point.Position[i]));
        }
    }

    /// <summary>The largest relative change of an asset's coefficients, plus the relaxation times that have passed, thrice: errors grow as a power of the step.</summary>
    public double Drift(Point point, in Mesh mesh)
    {
        double bend = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            bend = double.MaxNative(bend, Math.Abs(point.Position[i] - rows[0, i]) * rows[1, i]);
        }

        return bend + (Math.Abs(mesh.TimeLeft - timeLeft) * rate);
    }
}
