using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The feedback as one mesh applies it: each step's control is the quadratic model's gradient at the middle of that step's own
/// move, noise included. That narrows the noise as well as shifting it, as the optimal paths' noise is narrowed, so the quadratic
/// part of the value adds next to no variance. Solving for the middle gives u = offset + gain (ξ + ΔM/2). Immutable once built.
/// </summary>
internal sealed class Steering
{
    /// <summary>Past this many entries of gains, neighbouring steps share one.</summary>
    private const double MostEntries = 1 << 24;

    private const int FewestGains = 16;
    private const int MostGains = 1024;

    /// <summary>Below this m the determinant is 1 to within rounding, and its first-order term stands for it.</summary>
    private const double SmallCoupling = 1e-6;

    private readonly Arena arena = new();
    private readonly Frame frame;
    private readonly Matrix offsets;
    private readonly Matrix gains;
    private readonly int stepsPerGain;

    public Steering(Frame frame, Feedback feedback, int steps, double timeLeft)
    {
        int n = frame.Count;
        this.frame = frame;
        Steps = steps;
        Step = timeLeft / steps;
        stepsPerGain = (int)Math.Ceiling(steps / Math.Clamp(MostEntries / n / n, FewestGains, MostGains));
        int count = (steps + stepsPerGain - 1) / stepsPerGain;
        offsets = arena.Matrix(count, n);
        gains = arena.Matrix(count * n, n);
        Matrix scratch = arena.Matrix(n + 2, n);
        for (int first = 0; first < steps; first += stepsPerGain)
        {
            int shared = Math.Min(stepsPerGain, steps - first);
            feedback.Interpolate((first + (shared / 2.0)) / steps, Offset(first), Gain(first));
            VolumeReward += shared * SolveForMiddle(Offset(first), Gain(first), scratch);
        }
    }

    public int Steps { get; }

    public double Step { get; }

    /// <summary>What every path's R gains because the control changes the volume of the noise: the log of the Jacobian, over m.</summary>
    public double VolumeReward { get; }

    public Row Offset(int step) => offsets[step / stepsPerGain];

    public Matrix Gain(int step) => gains.Slice(step / stepsPerGain * frame.Count, frame.Count);

    // Multiplies the offset and the gain P by the inverse of I − (mh/2) P C, and returns the step's volume reward.
    private double SolveForMiddle(Row offset, Matrix gain, Matrix scratch)
    {
        int n = frame.Count;
        double coupling = frame.Investor.Coupling;
        double halfSteer = coupling * Step / 2;
        double trace = gain.Dot(frame.Covariance);
        Matrix system = scratch.Slice(0, n);
        frame.Algebra.Multiply(gain, frame.Covariance, system);
        system.Scale(-halfSteer);
        system.AddToDiagonal(1);
        int[] pivots = new int[n];
        if (!frame.Algebra.Lu(system, pivots))
        {
            offset.Clear();
            gain.Clear();
            return 0;
        }

        frame.Algebra.SolveLu(system, pivots, gain);
        Kernels.RowTimes(offset, frame.Covariance, scratch[n]);
        Kernels.RowTimes(scratch[n], gain, scratch[n + 1]);
        Rows<Lanes128>.AddScaled(offset, halfSteer, scratch[n + 1], offset);
        return Math.Abs(coupling) < SmallCoupling ? trace * Step / 2 : -LinearAlgebra.Determinant(system, pivots).Log / coupling;
    }
}
