using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Finds the true gradient by simulation, doubling the paths while sampling is the larger error, and the steps while the step is.
/// The noise is always the same, so the result repeats exactly and moves smoothly with the prices.
/// </summary>
/// <param name="solved">A converged order-1 expansion.</param>
/// <param name="guide">An expander for <see cref="Feedback"/> to use.</param>
/// <param name="timeLeft">The time left at the expansion.</param>
/// <param name="blend">What the estimates are offered to.</param>
internal sealed class SimulationSearch(Expander solved, Expander guide, double timeLeft, Blend blend)
{
    private const long Seed = 0;
    private const int Groups = 16;
    private const int FewestBundles = 4;
    private const int FewestSteps = 16;

    /// <summary>The most relaxation times that one fine step may take.</summary>
    private const double LongestStep = 0.25;

    /// <summary>About twenty seconds of one core.</summary>
    private const double MostWork = 2e10;

    /// <summary>At best, the work grows as this power of the reduction in sampling error; without Sobol points it would be 2.</summary>
    private const double WorkPower = 1.5;

    /// <summary>Long steps jump over edges that short ones turn back from, so an edge is not blamed with fewer steps than this.</summary>
    private const int FewestStepsToBlameEdge = 64;

    /// <summary>Paths at one asset's edge may carry this many times the target of the weight.</summary>
    private const double EdgeAllowance = 2;

    /// <summary>More work is of no use once the edges' error is this many times the rest.</summary>
    private const double EdgeDominance = 2;

    /// <summary>Where the work runs out, an edge is blamed if its error is this share of the whole.</summary>
    private const double SuspectEdge = 0.25;

    private readonly int n = solved.Value.Frame.Count;
    private double workLeft = MostWork;
    private Outcome? failure;

    private static Outcome OutOfWork => Outcome.Failed("the most simulation allowed does not reach solver.accuracy");

    /// <summary>Fills the blend, or returns why it could not.</summary>
    public Outcome? Run(CancellationToken cancellation)
    {
        double relaxations = SimulationPlan.Relaxations(solved, timeLeft);
        double weight = 1;
        for (int steps = FewestSteps; weight > 0 && failure is null; steps *= 2)
        {
            if (Work(steps, FewestBundles) > workLeft || PathSimulator.BytesFor(n, steps) > Capacity.WorkspaceBytes)
            {
                bool hasRun = workLeft < MostWork;
                failure = hasRun ? OutOfWork : Outcome.Failed("the horizon holds too many relaxation times to simulate for solver.accuracy");
                break;
            }

            double share = weight * Blend.Fade(relaxations / steps / LongestStep);
            if (share > 0)
            {
                weight = weight - share + AddPaths(steps, share, cancellation);
            }
        }

        return weight == 0 || blend.Settle(weight) ? null : failure;
    }

    private double Work(int steps, int bundles) => PathSimulator.WorkFor(n, steps) * bundles * Groups * Bundle.Paths;

    // Offers weight to ever more paths of this many steps, and returns what is left for shorter steps.
    private double AddPaths(int steps, double weight, CancellationToken cancellation)
    {
        var plan = new SimulationPlan(solved, guide, timeLeft, steps, cancellation);
        var simulator = PathSimulator.For(plan);
        PathGroup[] groups = [.. Enumerable.Range(0, Groups).Select(index => new PathGroup(plan, Seed, index))];
        double passedOn = 0;
        for (int bundles = FewestBundles; weight > 0 && failure is null; bundles *= 2)
        {
            workLeft -= Work(steps, bundles - groups[0].Bundles);
            Array.ForEach(groups, group => simulator.Extend(group, bundles, cancellation));
            var truth = new SimulatedValue(plan, groups);
            if (cancellation.IsCancellationRequested)
            {
                failure = Outcome.Cancelled;
                break;
            }

            if (truth.DecidingEdge(EdgeAllowance * blend.Target) is { } asset)
            {
                failure = steps >= FewestStepsToBlameEdge ? DomainEdge.Decides(plan.Frame, asset) : null;
                break;
            }

            var scale = new HoldingScale(solved, truth.Gradient);
            double distance = truth.IsThin ? double.PositiveInfinity : HoldingScale.FromTruth(scale.Uncertainty(truth.GradientError));
            double sampling = scale.Uncertainty(truth.GradientSamplingError);
            double bias = scale.Uncertainty(truth.GradientBias);
            double refused = blend.Offer(new SimulatedEstimate(solved, timeLeft, truth), distance, weight);
            if (refused > 0 && scale.Uncertainty(truth.GradientEdgeError) > EdgeDominance * double.Hypot(bias, sampling))
            {
                failure = DomainEdge.Decides(plan.Frame, scale.Furthest(truth.GradientEdgeError));
                return passedOn + refused;
            }

            weight = refused * Blend.Fade(bias / sampling);
            passedOn += refused - weight;

            double moreWork = Work(steps, bundles) * Math.Max(Math.Pow(sampling / blend.Target, WorkPower) - 1, 1);
            if (weight > 0 && moreWork > workLeft)
            {
                failure = Blame(truth, scale);
            }
        }

        return passedOn + weight;
    }

    // Paths that come near an edge make the noise heavy-tailed long before many reach it.
    private Outcome Blame(SimulatedValue truth, HoldingScale scale)
    {
        if (truth.IsThin)
        {
            return Outcome.Failed("too few simulated paths carry the weight to reach solver.accuracy");
        }

        int noisiest = scale.Furthest(truth.GradientError);
        bool isAtEdge = truth.GradientEdgeError[noisiest] > SuspectEdge * truth.GradientError[noisiest];
        return isAtEdge ? DomainEdge.Decides(solved.Value.Frame, noisiest) : OutOfWork;
    }
}
