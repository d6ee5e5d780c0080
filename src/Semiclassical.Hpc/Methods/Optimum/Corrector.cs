using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Methods;

/// <summary>
/// Brings one thread's expansions within an accuracy of the true optimum, by filling their remainder. It adds nothing where the
/// expansion is safely inside, reuses its last correction while that holds, and otherwise finds a new one. Only that allocates.
/// </summary>
internal sealed class Corrector
{
    /// <summary>The share of the accuracy that the expansion's numerical error may take.</summary>
    private const double ToleranceShare = 0.05;

    /// <summary>How far a reused correction may be from a new one. It leaves ticks at least half of their tolerance.</summary>
    private const double MostStaleness = 5e-4;

    private readonly Expander owner;
    private readonly double accuracy;

    // The order-1 expansion that is judged and corrected: the owner's, unless its options are too rough for that.
    private readonly Expander solved;
    private readonly double[] gradient;
    private readonly double[] errors;
    private readonly double[] staleness;
    private Expander? guide;
    private Blend? correction;

    public Corrector(Expander owner, double accuracy)
    {
        this.owner = owner;
        this.accuracy = accuracy;
        SolverOptions options = owner.Value.Options;
        double tolerance = Math.Min(options.Tolerance, Math.Max(ToleranceShare * accuracy, double.Epsilon));
        bool isRough = options.Order == 0 || options.Tolerance > tolerance;
        solved = isRough ? new Expander(owner.Value.With(options with { Order = 1, Tolerance = tolerance, Accuracy = null })) : owner;
        gradient = new double[owner.Value.Frame.Count];
        errors = new double[gradient.Length];
        staleness = new double[gradient.Length];
    }

    /// <summary>Corrects the owner's converged expansion, whose remainder is zero, or turns its outcome into a failure.</summary>
    public Outcome Correct(Outcome outcome, double timeLeft, ReadOnlySpan<double> prices, CancellationToken cancellation)
    {
        // At the horizon, and for log utility, the myopic holdings are the optimum of any model.
        if (timeLeft <= 0 || owner.Value.Frame.Investor.Kappa == 0)
        {
            return outcome with { Approach = new(0, OptimumMethod.Expansion) };
        }

        Outcome firstOrder = solved == owner ? outcome : solved.ExpandOver(timeLeft, prices, cancellation);
        if (firstOrder.Status != SolveStatus.Converged)
        {
            return firstOrder;
        }

        double bound = ExpansionWarning.Estimate(solved, timeLeft).Bound + firstOrder.Error;
        double trust = Blend.Fade(bound / accuracy);
        Approach approach = new(bound, OptimumMethod.Expansion);
        if (trust < 1)
        {
            Outcome found = Reuse(timeLeft) ?? Find(timeLeft, cancellation);
            if (found.Status != SolveStatus.Converged)
            {
                return found with { Error = outcome.Error, Iterations = outcome.Iterations, Steps = outcome.Steps };
            }

            approach = trust > 0 ? found.Approach with { Distance = double.Lerp(found.Approach.Distance, bound, trust) } : found.Approach;
        }

        WriteRemainder(trust);
        return outcome with { Approach = approach };
    }

    /// <summary>Forgets the last correction.</summary>
    public void Reset()
    {
        correction = null;
        if (solved != owner)
        {
            solved.Reset();
        }
    }

    private void WriteRemainder(double trust)
    {
        for (int i = 0; i < gradient.Length; i++)
        {
            double expanded = solved.Expansion.Gradient(i);
            double corrected = trust < 1 ? double.Lerp(gradient[i], expanded, trust) : expanded;
            owner.Expansion.Remainder[i] = corrected - owner.Expansion.Gradient(i);
        }
    }

    // Null where there is no correction, or it no longer holds.
    private Outcome? Reuse(double timeLeft)
    {
        if (correction is null)
        {
            return null;
        }

        (double distance, double stale) = Read(correction, timeLeft);
        bool holds = stale <= Math.Min(MostStaleness, owner.Value.Options.TickTolerance / 2) && distance <= accuracy;
        return holds ? new Outcome(SolveStatus.Converged) { Approach = new(distance, correction.Method, IsReused: true) } : null;
    }

    private (double Distance, double Stale) Read(Blend blend, double timeLeft)
    {
        blend.Read(solved, timeLeft, gradient, errors, staleness);
        var scale = new HoldingScale(solved, gradient);
        double stale = scale.Distance(staleness);
        return (HoldingScale.FromTruth(scale.Uncertainty(errors) + stale), stale);
    }

    // A grid is the faster for one or two assets. Where it fails, simulation has its turn.
    private Outcome Find(double timeLeft, CancellationToken cancellation)
    {
        correction = null;
        if (SimulationPlan.Obstacle(owner.Value.Investment.Model) is { } obstacle)
        {
            return Outcome.Failed(obstacle) with { Approach = new(double.PositiveInfinity, OptimumMethod.Expansion) };
        }

        Outcome? onGrid = null;
        if (gradient.Length <= GridSearch.MostAssets)
        {
            var grids = new Blend(accuracy, OptimumMethod.Grid);
            onGrid = Conclude(grids, new GridSearch(solved, timeLeft, accuracy).Run(grids, cancellation), timeLeft, cancellation);
            if (onGrid is { Status: not SolveStatus.NotConverged } settled)
            {
                return settled;
            }
        }

        guide ??= new Expander(owner.Value.With(Feedback.GuideOptions));
        var samples = new Blend(accuracy, OptimumMethod.Simulation);
        Outcome simulated = Conclude(samples, new SimulationSearch(solved, guide, timeLeft, samples).Run(cancellation), timeLeft, cancellation);
        return simulated.Status == SolveStatus.NotConverged && onGrid is { } missed ? MoreTelling(missed, simulated) : simulated;
    }

    private static Outcome MoreTelling(Outcome onGrid, Outcome simulated) =>
        onGrid.Approach.Distance < simulated.Approach.Distance || (onGrid.Asset >= 0 && simulated.Asset < 0) ? onGrid : simulated;

    private Outcome Conclude(Blend blend, Outcome? failure, double timeLeft, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
        {
            return Outcome.Cancelled;
        }

        // Where an asset's edge decides the answer, standard errors say nothing of the distance.
        double distance = failure switch
        {
            null => Read(blend, timeLeft).Distance,
            { Asset: >= 0 } => double.PositiveInfinity,
            _ => blend.NearestDistance,
        };
        var approach = new Approach(distance, blend.Method);
        if (failure is not null || !(distance <= accuracy))
        {
            return (failure ?? Outcome.Failed("the correction does not reach solver.accuracy")) with { Approach = approach };
        }

        correction = blend;
        return new Outcome(SolveStatus.Converged) { Approach = approach };
    }
}
