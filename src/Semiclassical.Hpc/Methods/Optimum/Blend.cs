using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// A weighted mean of ever finer estimates. To stop at the first that is good enough would make the holdings jump wherever a price
/// changed which one that is. So an estimate that is only just good enough takes part of the weight, and finer ones take the rest.
/// </summary>
internal sealed class Blend(double accuracy, OptimumMethod method)
{
    /// <summary>The share of the accuracy that estimates may use. The rest is room for warm solves to reuse them.</summary>
    private const double TargetShare = 0.85;

    /// <summary>The share of a limit from which weight starts to fade.</summary>
    private const double FadeStart = 0.8;

    private readonly List<(GradientEstimate Estimate, double Share)> parts = [];
    private GradientEstimate? nearest;

    public OptimumMethod Method => method;

    public double Target => TargetShare * accuracy;

    /// <summary>The least distance of any estimate offered.</summary>
    public double NearestDistance { get; private set; } = double.PositiveInfinity;

    /// <summary>Falls smoothly from 1 to 0 as a quantity, given as a share of its limit, nears the limit. It is 0 for NaN.</summary>
    public static double Fade(double load)
    {
        double left = load < 1 ? Math.Min((1 - load) / (1 - FadeStart), 1) : 0;
        return left * left * (3 - (2 * left));
    }

    /// <summary>Offers some weight to an estimate, and returns what it does not take.</summary>
    public double Offer(GradientEstimate estimate, double distance, double weight)
    {
        if (distance < NearestDistance)
        {
            nearest = estimate;
            NearestDistance = distance;
        }

        double share = weight * Fade(distance / Target);
        if (share > 0)
        {
            parts.Add((estimate, share));
        }

        return weight - share;
    }

    /// <summary>Gives weight that no finer estimate can take to the nearest one. False if that is not within the accuracy.</summary>
    public bool Settle(double weight)
    {
        if (nearest is null || NearestDistance > accuracy)
        {
            return false;
        }

        parts.Add((nearest, weight));
        return true;
    }

    /// <summary>Writes the true gradient at an expansion's point, its standard errors, and the error of carrying it there.</summary>
    public void Read(Expander solved, double timeLeft, Span<double> gradient, Span<double> errors, Span<double> staleness)
    {
        gradient.Clear();
        errors.Clear();
        staleness.Clear();
        foreach ((GradientEstimate estimate, double share) in parts)
        {
            estimate.AddTo(share, solved, timeLeft, gradient, staleness);
            TensorPrimitives.MultiplyAdd(estimate.Errors, share, errors, errors);
        }
    }
}
