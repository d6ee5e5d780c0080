using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>All that a simulation's threads share: where the paths start, where they may go, and how they are steered. Immutable.</summary>
internal sealed class SimulationPlan
{
    /// <summary>The share of the way from the edge of a domain to the start, or to the level, at which a path has reached the edge.</summary>
    private const double EdgeMargin = 0.02;

    private const int PowerIterations = 20;

    private readonly Arena arena = new();

    /// <param name="solved">A converged expansion at the start.</param>
    /// <param name="guide">An expander for <see cref="Feedback"/> to use.</param>
    /// <param name="timeLeft">The time left at the start.</param>
    /// <param name="steps">An even number of steps.</param>
    /// <param name="cancellation">Once it is cancelled, the plan means nothing.</param>
    public SimulationPlan(Expander solved, Expander guide, double timeLeft, int steps, CancellationToken cancellation)
    {
        Frame = solved.Value.Frame;
        Start = solved.Point.Position.ToArray();
        Domain = [.. Start.Select((start, i) => WithinMargins(Frame.Domain(i), start))];
        InverseMargins = [.. Domain.Select((inner, i) => InverseMargin(inner, Frame.Domain(i)))];
        SingularEdges = SingularEdge.Find(Frame, Start, Domain, timeLeft);
        NoiseRoot = Frame.NoiseRoot(arena, timeLeft / steps);
        ExpectedValue = solved.Expansion.S0 + solved.Expansion.S1;
        var feedback = new Feedback(guide, timeLeft, solved.Point.Prices, steps, cancellation);
        Fine = new Steering(Frame, feedback, steps, timeLeft);
        Coarse = new Steering(Frame, feedback, steps / 2, timeLeft);
    }

    public Frame Frame { get; }

    public double[] Start { get; }

    /// <summary>Each asset's bounds in ξ, past which the model's coefficients are held constant.</summary>
    public (double Lower, double Upper)[] Domain { get; }

    /// <summary>One over the distance from each bound to the edge itself; 1 where there is no edge.</summary>
    public (double Lower, double Upper)[] InverseMargins { get; }

    public SingularEdge?[] SingularEdges { get; }

    /// <summary>The root of the noise's covariance over a fine step.</summary>
    public Matrix NoiseRoot { get; }

    /// <summary>The expansion's reduced value. Weights are taken relative to it, so that they do not overflow.</summary>
    public double ExpectedValue { get; }

    public Steering Fine { get; }

    /// <summary>The mesh with steps twice as long.</summary>
    public Steering Coarse { get; }

    public int Steps => Fine.Steps;

    /// <summary>Why a model's true optimum cannot be simulated, or null if it can.</summary>
    public static string? Obstacle(MarketModel model) => model switch
    {
        { Signals.Length: > 0 } => "a model with untraded signals has no audit or solver.accuracy: its equation cannot be made linear",
        SeparableModel or LinearModel => null,
        _ => "a general model has no audit or solver.accuracy: their simulation needs a constant correlation",
    };

    /// <summary>How many relaxation times of the fastest steered motion fit in the time left.</summary>
    public static double Relaxations(Expander solved, double timeLeft)
    {
        Frame frame = solved.Value.Frame;
        double speed = solved.Value.Investment.Model.FastestSpeed;
        for (int i = 0; i < frame.Count; i++)
        {
            speed = Math.Max(speed, frame.LocalSpeed(i, solved.Point.Position[i]));
        }

        double feedback = Math.Abs(frame.Investor.Coupling) * LargestEigenvalue(solved.Expansion.Hessian, frame.Covariance);
        return timeLeft * ((frame.Investor.K * speed) + feedback + frame.LargestFinancingRate);
    }

    // The size of the largest eigenvalue of P C, by power iteration.
    private static double LargestEigenvalue(Matrix hessian, Matrix covariance)
    {
        var scratch = new Arena();
        Row vector = scratch.Row(hessian.Rows);
        Row image = scratch.Row(hessian.Rows);
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] = Math.Sin(1 + (i * i));
        }

        double size = 0;
        for (int pass = 0; pass < PowerIterations; pass++)
        {
            Kernels.RowTimes(vector, hessian, image);
            Kernels.RowTimes(image, covariance, vector);
            size = vector.AsMatrix.Largest() + 1e-200;
            vector.AsMatrix.Scale(1 / size);
        }

        GC.KeepAlive(scratch);
        return size;
    }

    private static (double Lower, double Upper) InverseMargin((double Lower, double Upper) inner, (double Lower, double Upper) domain)
    {
        static double Inverse(double margin) => margin > 0 ? 1 / margin : 1;

        return (Inverse(inner.Lower - domain.Lower), Inverse(domain.Upper - inner.Upper));
    }

    private static (double Lower, double Upper) WithinMargins((double Lower, double Upper) domain, double start)
    {
        static double Margin(double room) => Math.Min(EdgeMargin * room, 1);

        double lower = domain.Lower + Margin(Math.Min(start, 0) - domain.Lower);
        double upper = domain.Upper - Margin(domain.Upper - Math.Max(start, 0));
        return (lower, upper);
    }
}
