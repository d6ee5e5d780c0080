using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;

namespace Semiclassical.Hpc.Methods;

/// <summary>Sums over paths with the weights w = e^(m (R − centre)), from which S/κ = centre + log(mean w)/m and its gradient follow.</summary>
internal sealed class Tally(SimulationPlan plan)
{
    private readonly double coupling = plan.Frame.Investor.Coupling;
    private readonly double centre = plan.ExpectedValue;
    private readonly double[] weightedGradients = new double[plan.Frame.Count];
    private readonly double[] edgeWeights = new double[plan.Frame.Count];
    private double weights;
    private double squaredWeights;

    // Σ (w − 1)/m, which keeps its digits as m goes to zero.
    private double excesses;

    public int Paths { get; private set; }

    /// <summary>The paths on which any asset reached an edge.</summary>
    public int EdgePaths { get; private set; }

    /// <summary>The number of equally weighted paths that would be as informative.</summary>
    public double EffectiveSize => weights * weights / squaredWeights;

    /// <summary>The share of the weight on paths where an asset reached an edge.</summary>
    public double EdgeShare(int asset) => edgeWeights[asset] / weights;

    [MethodImpl(AggressiveOptimization)]
    public void Add(PathResults results)
    {
        Paths += Bundle.Paths;
        for (int path = 0; path < Bundle.Paths; path++)
        {
            double excess = results.Reward[path] - centre;
            double weight = Math.Exp(coupling * excess);
            weights += weight;
            squaredWeights += weight * weight;
            excesses += Compounding.Grow(coupling, excess);
            double edges = 0;
            for (int i = 0; i < edgeWeights.Length; i++)
            {
                edges += results.AtEdge[i, path];
                edgeWeights[i] += weight * results.AtEdge[i, path];

                // A path with no weight may have overflowed.
                weightedGradients[i] += weight == 0 ? 0 : weight * results.Gradient[i, path];
            }

            EdgePaths += edges > 0 ? 1 : 0;
        }
    }

    /// <summary>Adds another tally's paths, or with a sign of −1 takes them away.</summary>
    public void Add(Tally other, int sign = 1)
    {
        Paths += sign * other.Paths;
        EdgePaths += sign * other.EdgePaths;
        weights += sign * other.weights;
        squaredWeights += sign * other.squaredWeights;
        excesses += sign * other.excesses;
        TensorPrimitives.MultiplyAdd<double>(other.weightedGradients, sign, weightedGradients, weightedGradients);
        TensorPrimitives.MultiplyAdd<double>(other.edgeWeights, sign, edgeWeights, edgeWeights);
    }

    /// <summary>The gradient of the reduced value, and then the value itself.</summary>
    public double[] Estimate()
    {
        double[] estimate = new double[weightedGradients.Length + 1];
        TensorPrimitives.Divide<double>(weightedGradients, weights, estimate);
        estimate[^1] = centre + Compounding.Shrink(coupling, excesses / Paths, weights / Paths);
        return estimate;
    }
}
