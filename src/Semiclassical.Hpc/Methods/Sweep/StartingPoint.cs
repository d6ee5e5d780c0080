using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>The model at the point that a solve starts from, and what follows from it alone.</summary>
internal sealed class StartingPoint<V>(Arena arena, SweepForm form, SolverOptions options)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The share of the tolerance that the error of the path's iteration may take.</summary>
    private const double PathShare = 0.1;

    /// <summary>How much more an error in the path moves the holdings, through g, for each unit of the expansion's parameter.</summary>
    private const double CorrectionLeverage = 60;

    private const double PathRounding = 1e-13;

    /// <summary>A solve is repeated if its path was found this many times less closely than its holdings turn out to need.</summary>
    private const double MostSlack = 3;

    private readonly SeparableFrame frame = form.Frame;
    private readonly Coefficients model = new(arena, 1, form.Frame.Count);
    private readonly Matrix vectors = arena.Matrix(2, form.Frame.Count);

    // The largest myopic holding in units, and how far an error of 1 in the path can move a holding.
    private double myopicUnits;
    private double unitsPerError;

    // The expansion's parameter: the largest c² times the variance of an asset's path.
    private double noise;

    // The largest holding of the last solve, as a share of the largest myopic one, if the hedge left less than that.
    private double shareHeld = 1;

    public Point Point { get; private set; }

    /// <summary>ω: the fastest rate at which the path or P relaxes, here or at the assets' levels.</summary>
    public double FastestRate { get; private set; }

    /// <summary>How closely the path must be found, in ξ.</summary>
    public double PathTolerance { get; private set; }

    public void Forget() => shareHeld = 1;

    [MethodImpl(AggressiveOptimization)]
    public void MoveTo(double timeLeft, Point point)
    {
        Point = point;
        frame.Evaluate(point.Position.AsMatrix, model, higherDerivatives: true);
        double rootK = Math.Sqrt(frame.Investor.K);
        double curvature = 0;
        double growth = 0;
        myopicUnits = 0;
        noise = 0;
        double largestInverseScale = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            double slope = double.MaxNative(Math.Abs(model.Sharpe1[0, i]), Math.Abs(form.LevelSharpe1[i]));
            curvature = double.MaxNative(curvature, slope * slope * frame.PrecisionDiagonal[i]);
            growth = double.MaxNative(growth, model.Drift1[0, i] * timeLeft);
            myopicUnits = double.MaxNative(myopicUnits, Math.Abs(point.Myopic[i] * point.InverseScale[i]));
            double variance = timeLeft / (1 + (rootK * slope * timeLeft));
            noise = double.MaxNative(noise, point.Slope[i] * point.Slope[i] * variance);
            largestInverseScale = double.MaxNative(largestInverseScale, point.InverseScale[i]);
        }

        FastestRate = Math.Max(form.FastestRate, Math.Sqrt(frame.Investor.K * curvature));

        // An error in the path moves the holdings in ξ by about the sensitivity times as much. The measure in units is the stricter.
        // Where the drift spreads paths apart, the error grows on its way out and again in the momentum on its way back.
        double sensitivity = frame.Investor.ValueWeight * curvature * timeLeft / (1 + (FastestRate * timeLeft));
        sensitivity *= 1 + (2 * growth * (1 + (2 * growth)));
        unitsPerError = (largestInverseScale * sensitivity) + 1e-300;
        PathTolerance = ToleranceFor(shareHeld * myopicUnits);
    }

    /// <summary>Notes how much of the myopic holdings a solve's hedge left. True if so little that the path must be found more closely.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Tighten(Expansion result)
    {
        Point point = Point;
        double units = 0;
        for (int i = 0; i < frame.Count; i++)
        {
            units = double.MaxNative(units, Math.Abs(point.Myopic[i] + (frame.Investor.Kappa * result.Gradient(i))) * point.InverseScale[i]);
        }

        double used = PathTolerance;
        shareHeld = units < myopicUnits ? units / myopicUnits : 1;
        PathTolerance = ToleranceFor(shareHeld * myopicUnits);
        return MostSlack * PathTolerance < used;
    }

    /// <summary>Completes a converged expansion: −(H_ξ + P H_π) for π, and −(Aᵀg + f) for g, where Σ = 0.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteGradientRate(Expansion result)
    {
        Point point = Point;
        Row gradient = vectors[0];
        Row velocity = vectors[1];
        Row rate = result.GradientRate;
        double ito = options.Order > 0 ? 0.5 : 0;
        Rows<V>.AddScaled(result.Momentum, 1, result.Correction, gradient);
        frame.Correlate(gradient, velocity);
        for (int i = 0; i < frame.Count; i++)
        {
            velocity[i] = (frame.Investor.Coupling * velocity[i]) + model.Drift[0, i] - (ito * point.Slope[i]);
        }

        result.MultiplyHessian(velocity, rate);
        for (int i = 0; i < frame.Count; i++)
        {
            double force = (gradient[i] * model.Drift1[0, i]) + (model.Sharpe1[0, i] * point.Myopic[i]);
            rate[i] = (ito * result.Momentum[i] * model.Slope1[0, i]) - rate[i] - force;
        }
    }

    private double ToleranceFor(double unitsHeld)
    {
        double rounding = PathRounding * (1 + Rows<V>.Largest(Point.Position));
        double forMomentum = unitsHeld / unitsPerError;
        double forCorrection = 1 / (1 + (CorrectionLeverage * noise));
        return Math.Max(PathShare * options.Tolerance * Math.Min(forMomentum, forCorrection), rounding);
    }
}
