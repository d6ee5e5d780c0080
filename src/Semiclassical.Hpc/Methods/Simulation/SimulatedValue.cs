using System.Numerics.Tensors;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// The true reduced value S/κ and its gradient in ξ, from groups of paths. The fine and coarse meshes are extrapolated to a step of
/// zero, and the whole of that correction counts as error. The sampling error comes from leaving out each group in turn.
/// </summary>
internal sealed class SimulatedValue
{
    /// <summary>Paths at one asset's edge may carry this share of the weight. The model does not say what happens there.</summary>
    private const double MostEdgeShare = 0.01;

    /// <summary>The share of a singular edge's shift that counts as a standard error, so that two of them cover its being needless.</summary>
    private const double EdgeDoubt = 0.5;

    private const double FewestEffectivePaths = 200;
    private const double LeastEffectiveShare = 0.01;

    private readonly SimulationPlan plan;

    // Each has the gradient, and then the value.
    private readonly double[] estimates;
    private readonly double[] biases;
    private readonly double[] samplingErrors;
    private readonly double[] edgeErrors;
    private readonly double[] errors;

    public SimulatedValue(SimulationPlan plan, PathGroup[] groups)
    {
        this.plan = plan;
        Total = new Tally(plan);
        var coarse = new Tally(plan);
        foreach (PathGroup group in groups)
        {
            Total.Add(group.Fine);
            coarse.Add(group.Coarse);
        }

        estimates = Extrapolate(Total.Estimate(), coarse.Estimate());
        biases = Total.Estimate();
        TensorPrimitives.Subtract<double>(biases, estimates, biases);
        samplingErrors = Jackknife(coarse, groups);
        edgeErrors = new double[estimates.Length];
        AllowForSingularEdges();
        errors = new double[estimates.Length];
        TensorPrimitives.Hypot<double>(biases, samplingErrors, errors);
        TensorPrimitives.Hypot<double>(errors, edgeErrors, errors);
    }

    /// <summary>The sums over all the paths, on the fine mesh.</summary>
    public Tally Total { get; }

    public double Value => estimates[^1];

    public double ValueError => errors[^1];

    public ReadOnlySpan<double> Gradient => estimates.AsSpan(..^1);

    /// <summary>The gradient's standard errors, from the step, the sampling and the edges together.</summary>
    public ReadOnlySpan<double> GradientError => errors.AsSpan(..^1);

    /// <summary>The part that more steps would remove.</summary>
    public ReadOnlySpan<double> GradientBias => biases.AsSpan(..^1);

    /// <summary>The part that more paths would remove.</summary>
    public ReadOnlySpan<double> GradientSamplingError => samplingErrors.AsSpan(..^1);

    /// <summary>The part that neither would remove.</summary>
    public ReadOnlySpan<double> GradientEdgeError => edgeErrors.AsSpan(..^1);

    /// <summary>Whether so few paths carry the weight that the standard errors mean nothing.</summary>
    public bool IsThin => !(Total.EffectiveSize >= Math.Max(FewestEffectivePaths, LeastEffectiveShare * Total.Paths))
        || !double.IsFinite(TensorPrimitives.Sum<double>(errors));

    /// <summary>The asset whose edge decides the answer, if there is one. A caller may allow edges less than their usual share.</summary>
    public int? DecidingEdge(double allowedShare = MostEdgeShare)
    {
        int asset = Enumerable.Range(0, plan.Frame.Count).MaxBy(Total.EdgeShare);
        return Total.EdgeShare(asset) > Math.Min(allowedShare, MostEdgeShare) ? asset : null;
    }

    private static double[] Extrapolate(double[] fine, double[] coarse)
    {
        for (int i = 0; i < fine.Length; i++)
        {
            fine[i] += (fine[i] - coarse[i]) / 3;
        }

        return fine;
    }

    private void AllowForSingularEdges()
    {
        Investor investor = plan.Frame.Investor;
        for (int i = 0; i < plan.Frame.Count; i++)
        {
            if (plan.SingularEdges[i] is not { } edge)
            {
                continue;
            }

            double valueShift = SingularEdge.ValueShift(investor, Total.EdgeShare(i));
            estimates[^1] += valueShift;
            edgeErrors[^1] += EdgeDoubt * Math.Abs(valueShift);

            double slopeShift = SingularEdge.SlopeShift(investor, Total.EdgeShare(i), edge.Room);
            estimates[i] += slopeShift;
            edgeErrors[i] = EdgeDoubt * Math.Abs(slopeShift);

            // The sample shows nothing of arrivals that are rarer than one of its paths.
            double unseen = Math.Min(edge.Chance, 1.0 / Total.Paths);
            samplingErrors[i] = double.Hypot(samplingErrors[i], SingularEdge.SlopeShift(investor, unseen, edge.Room));
        }
    }

    private double[] Jackknife(Tally coarse, PathGroup[] groups)
    {
        double[] squares = new double[estimates.Length];
        foreach (PathGroup group in groups)
        {
            double[] others = Extrapolate(EstimateWithout(Total, group.Fine), EstimateWithout(coarse, group.Coarse));
            TensorPrimitives.Subtract<double>(others, estimates, others);
            TensorPrimitives.MultiplyAdd<double>(others, others, squares, squares);
        }

        TensorPrimitives.Sqrt<double>(squares, squares);
        return squares;
    }

    private double[] EstimateWithout(Tally all, Tally part)
    {
        var rest = new Tally(plan);
        rest.Add(all);
        rest.Add(part, sign: -1);
        return rest.Estimate();
    }
}
