namespace Semiclassical.Hpc.Methods;

/// <summary>An estimate of the true gradient of the reduced value, which can be carried to nearby prices and times.</summary>
internal abstract class GradientEstimate(double[] errors)
{
    /// <summary>The gradient's standard errors where it was estimated.</summary>
    public ReadOnlySpan<double> Errors => errors;

    /// <summary>
    /// Adds a share of the gradient at an expansion's point, and of the error that carrying it there adds. It allocates nothing.
    /// </summary>
    /// <param name="share">The weight of this estimate.</param>
    /// <param name="solved">An order-1 expansion, with no remainder.</param>
    /// <param name="timeLeft">Its time to the horizon.</param>
    /// <param name="gradient">The sum of the gradients.</param>
    /// <param name="staleness">The sum of the added errors; infinite out of the estimate's reach.</param>
    public abstract void AddTo(double share, Expander solved, double timeLeft, Span<double> gradient, Span<double> staleness);
}
