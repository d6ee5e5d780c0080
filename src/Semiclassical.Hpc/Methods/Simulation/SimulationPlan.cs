using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>All that an audit's threads share, from a converged solve.</summary>
internal sealed class SimulationPlan
{
    private const int MostDefaultSteps = 1 << 14;

    // The share of the way from the edge of a domain to the start, or to the level, at which a path has reached the edge.
    private const double Margin = 0.02;

    private readonly Arena arena = new();

    public SimulationPlan(Expander solved, MarketState state, int steps, CancellationToken cancellation)
    {
        (Frame, Steps, Step) = (solved.Value.Frame, steps, (solved.Value.Investment.Horizon - state.Time) / steps);
        Start = solved.Point.Position.ToArray();
        Domain = [.. Start.Select((start, i) => Inside(Frame.Domain(i), start))];
        NoiseRoot = Frame.NoiseRoot(arena, Step);
        Feedback = new Feedback(solved.Value, state, steps, cancellation);
    }

    public Frame Frame { get; }

    public int Steps { get; }

    public double Step { get; }

    public double[] Start { get; }

    public (double Lower, double Upper)[] Domain { get; }

    public Matrix NoiseRoot { get; }

    public Feedback Feedback { get; }

    /// <summary>The number of steps, and the share of a relaxation time of the steered paths that each takes.</summary>
    public static (int Steps, double Stiffness) ChooseSteps(Expander solved, double timeLeft, int? asked)
    {
        // The feedback's own rate is the largest eigenvalue of m C P.
        Frame frame = solved.Value.Frame;
        var scratch = new Arena();
        Matrix vectors = scratch.Matrix(2, frame.Count);
        double size = 0, speed = solved.Value.Investment.Model.FastestSpeed;
        for (int i = 0; i < frame.Count; i++)
        {
            (vectors[0, i], speed) = (Math.Sin(1 + (i * i)), Math.Max(speed, frame.LocalSpeed(i, solved.Point.Position[i])));
        }

        for (int pass = 0; pass < 20; pass++)
        {
            Kernels.RowTimes(vectors[0], solved.Expansion.Hessian, vectors[1]);
            Kernels.RowTimes(vectors[1], frame.Covariance, vectors[0]);
            vectors.Scale(1 / (size = vectors.Slice(0, 1).Largest() + 1e-200));
        }

        GC.KeepAlive(scratch);
        double relaxations = timeLeft * ((frame.Investor.K * speed) + (Math.Abs(frame.Investor.Coupling) * size) + frame.LargestFinancingRate);
        int steps = asked ?? (int)Math.Clamp(32 * relaxations, 48, MostDefaultSteps);
        return (steps + (steps % 2), relaxations / steps);
    }

    private static (double, double) Inside((double Lower, double Upper) domain, double start) =>
        (domain.Lower + (double.IsFinite(domain.Lower) ? Math.Min(Margin * (Math.Min(start, 0) - domain.Lower), 1) : 0),
         domain.Upper - (double.IsFinite(domain.Upper) ? Math.Min(Margin * (domain.Upper - Math.Max(start, 0)), 1) : 0));
}
