using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The state of the reference solve of a <see cref="DefectCorrection{V}"/>, and how much the model has changed since.</summary>
internal sealed class ReferenceState(Arena arena, Frame frame)
{
    /// <summary>Errors grow as a power of the step, so the relaxation times that have passed count this many times over.</summary>
    private const double AgeingWeight = 3;

    private readonly Row position = arena.Row(frame.Count);
    private readonly Row nonlinearity = arena.Row(frame.Count);
    private double timeLeft;
    private double ageingRate;

    public void Set(Point point, in Mesh mesh)
    {
        timeLeft = mesh.TimeLeft;
        ageingRate = AgeingWeight * (1 + mesh.Stiffness) / mesh.TimeLeft;
        for (int i = 0; i < frame.Count; i++)
        {
            position[i] = point.Position[i];
            nonlinearity[i] = frame.Nonlinearity(i, position[i]);
        }
    }

    /// <summary>The largest relative change of an asset's coefficients, plus the effect of the time that has passed.</summary>
    public double Drift(Point point, in Mesh mesh)
    {
        double bend = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            bend = double.MaxNative(bend, Math.Abs(point.Position[i] - position[i]) * nonlinearity[i]);
        }

        return bend + (Math.Abs(mesh.TimeLeft - timeLeft) * ageingRate);
    }
}
