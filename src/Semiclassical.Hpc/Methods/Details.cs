using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// What a factor solve leaves until it is read, because the holdings do not need it: S1, and P to the full tolerance.
/// Each takes another solve at the same state. It is for one thread, and allocates only when it is first asked for each.
/// </summary>
internal sealed class Details(ValueFunction value)
{
    /// <summary>Entries of P are promised to a hundred tolerances, so this leaves room for what the core magnifies.</summary>
    private const double ShapeThresholdShare = 0.1;
    private const double LeastShapeThreshold = 1e-13;
    private const int MostShapes = 40;

    /// <summary>The most rows of the extrapolated core: half a gigabyte.</summary>
    private const int MostCoreRows = 5600;

    private Expander? forValue;
    private Expander? forHessian;

    /// <summary>S1 at a state, starting from the last state that it was asked at. NaN if it does not meet the tolerance.</summary>
    public double FirstCorrection(double timeLeft, ReadOnlySpan<double> prices)
    {
        forValue ??= new(value, value.Engine.WithValue(), FactoredHessian.ForTicks);
        return forValue.ExpandOver(timeLeft, prices, default).Status == SolveStatus.Converged ? forValue.Expansion.S1 : double.NaN;
    }

    /// <summary>An expander whose factored P meets the tolerance, or null. It lasts until the next call.</summary>
    public Expander? WithHessian(double timeLeft, ReadOnlySpan<double> prices)
    {
        FactorForm factors = value.Engine.Factors!;
        double tolerance = value.Options.Tolerance;
        double threshold = Math.Max(ShapeThresholdShare * tolerance, LeastShapeThreshold);
        forHessian ??= new(value, value.Engine, new(Math.Min(MostShapes, MostCoreRows / factors.Rank), threshold));

        // A warm solve would borrow its diagonal, and leave the rest of P to its coarse meshes.
        forHessian.Reset();
        bool converged = forHessian.ExpandOver(timeLeft, prices, default).Status == SolveStatus.Converged;
        return converged && forHessian.Expansion.Factored!.Truncation <= threshold / ShapeThresholdShare ? forHessian : null;
    }

    /// <summary>Forgets all that came from earlier prices and times.</summary>
    public void Reset() => forValue?.Reset();
}
