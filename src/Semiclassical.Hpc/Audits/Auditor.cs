using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Policies;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Audits;

/// <summary>
/// Estimates the true optimum, and judges the order-1 holdings by it: e^(kS) solves a linear equation, so it is an expectation over
/// steered paths. The paths fall into fixed groups with their own noise, which makes the result independent of the threads.
/// </summary>
internal static class Auditor
{
    /// <summary>The distance in risk up to which holdings are close.</summary>
    private const double Tolerated = 0.02;

    /// <summary>The standard errors that a verdict allows.</summary>
    private const double VerdictErrors = 3;

    private const int StepsPerRelaxation = 32;
    private const int FewestDefaultSteps = 48;
    private const int MostDefaultSteps = 1 << 14;

    /// <summary>The most relaxation times that one step may take.</summary>
    private const double LongestStep = 0.4;

    /// <summary>About four seconds of one core.</summary>
    private const double DefaultWork = 4e9;

    private const int FewestDefaultPaths = 2048;
    private const int MostDefaultPaths = 1 << 18;
    private const int FewestGroups = 8;
    private const int MostGroups = 64;

    public static AuditResult Run(ValueFunction audited, MarketState state, AuditOptions options, CancellationToken cancellation)
    {
        Investment investment = audited.Investment;
        if (SimulationPlan.Obstacle(investment.Model) is { } obstacle)
        {
            throw new InvalidProblemException(obstacle);
        }

        int n = investment.Model.Count;
        audited = audited.MultipliedOut("an audit");
        var solved = new PolicySolver(new Policy(audited.With(audited.Options with { Order = 1, Accuracy = null })));
        solved.Solve(state.Time, state.Prices, state.Wealth, new double[n], cancellation);
        cancellation.ThrowIfCancellationRequested();
        var result = new AuditResult(new Solution(solved));
        result.Reason = solved.Summary.Reason ?? ChooseSteps(result, solved, options.Steps);
        if (result.Reason is not null)
        {
            return result;
        }

        var guide = new Expander(audited.With(Feedback.GuideOptions));
        var plan = new SimulationPlan(solved.Expander, guide, solved.TimeLeft, result.Steps, cancellation);
        var truth = new SimulatedValue(plan, Simulate(plan, options, cancellation));
        result.Paths = truth.Total.Paths;
        result.EdgePaths = truth.Total.EdgePaths;
        result.EffectiveSampleSize = double.IsFinite(truth.Total.EffectiveSize) ? truth.Total.EffectiveSize : 0;
        result.Reason = Doubt(result, truth, audited);
        if (result.Reason is null)
        {
            WriteEstimates(result, truth, solved);
            result.Verdict = Judge(result);
        }

        GC.KeepAlive(solved);
        return result;
    }

    // Returns why the steps will not do, or null.
    private static string? ChooseSteps(AuditResult result, PolicySolver solved, int? asked)
    {
        double relaxations = SimulationPlan.Relaxations(solved.Expander, solved.TimeLeft);
        int steps = asked ?? (int)Math.Clamp(StepsPerRelaxation * relaxations, FewestDefaultSteps, MostDefaultSteps);
        result.Steps = steps + (steps % 2);
        if (PathSimulator.BytesFor(solved.Holdings.Length, result.Steps) > Capacity.WorkspaceBytes)
        {
            return "the paths need more memory than the limit; use fewer steps";
        }

        return relaxations / steps <= LongestStep ? null : "the time step is too long for the fastest reversion; use more steps";
    }

    private static PathGroup[] Simulate(SimulationPlan plan, AuditOptions options, CancellationToken cancellation)
    {
        int n = plan.Frame.Count;
        double paths = options.Paths ?? Math.Clamp(DefaultWork / PathSimulator.WorkFor(n, plan.Steps), FewestDefaultPaths, MostDefaultPaths);
        int count = (int)Math.Clamp(Math.Ceiling(paths / Bundle.Paths), FewestGroups, MostGroups);
        int bundles = (int)Math.Ceiling(paths / Bundle.Paths / count);
        PathGroup[] groups = [.. Enumerable.Range(0, count).Select(index => new PathGroup(plan, options.Seed, index))];

        long fitInMemory = Capacity.WorkspaceBytes / PathSimulator.BytesFor(n, plan.Steps);
        int threads = (int)Math.Min(fitInMemory, options.Threads == 0 ? Environment.ProcessorCount : options.Threads);
        int taken = -1;
        int done = 0;
        Parallel.For(0, Math.Min(threads, count), new ParallelOptions { CancellationToken = cancellation }, _ =>
        {
            var simulator = PathSimulator.For(plan);
            for (int next = Interlocked.Increment(ref taken); next < count; next = Interlocked.Increment(ref taken))
            {
                simulator.Extend(groups[next], bundles, cancellation);
                options.Progress?.Invoke((double)Interlocked.Increment(ref done) / count);
            }
        });
        cancellation.ThrowIfCancellationRequested();
        return groups;
    }

    private static string? Doubt(AuditResult result, SimulatedValue truth, ValueFunction audited)
    {
        if (truth.IsThin)
        {
            return FormattableString.Invariant(
                $"the effective sample size, {result.EffectiveSampleSize:F0} of {result.Paths} paths, is too small to trust");
        }

        if (truth.DecidingEdge() is not { } asset)
        {
            return null;
        }

        string edge = DomainEdge.Decides(audited.Frame, asset).Describe(audited.Investment.Model);
        return FormattableString.Invariant($"{edge}: paths that get there carry {100 * truth.Total.EdgeShare(asset):F1}% of the weight");
    }

    private static void WriteEstimates(AuditResult result, SimulatedValue truth, PolicySolver solved)
    {
        Investment investment = solved.Policy.Investment;
        Point point = solved.Expander.Point;
        double kappa = investment.Utility.Kappa;
        result.S = kappa * truth.Value;
        result.SStandardError = Math.Abs(kappa) * truth.ValueError;
        result.CertaintyEquivalent = investment.CertaintyEquivalent(solved.Time, solved.Wealth, truth.Value);

        int n = investment.Model.Count;
        double units = investment.UnitsPerGradient(solved.Time, solved.Wealth);
        double[] holdings = new double[n];
        double[] errors = new double[n];
        double[] volatilities = new double[n];
        for (int i = 0; i < n; i++)
        {
            holdings[i] = units * point.InverseScale[i] * (point.Myopic[i] + (kappa * truth.Gradient[i]));
            errors[i] = units * point.InverseScale[i] * Math.Abs(kappa) * truth.GradientError[i];
            volatilities[i] = Math.Sqrt(solved.Expander.Covariance[i, i]) / point.InverseScale[i];
        }

        result.Holdings = holdings;
        result.HoldingsStandardError = errors;
        result.PriceVolatilities = volatilities;
    }

    private static AuditVerdict Judge(AuditResult result)
    {
        double Gap(int asset) => Math.Abs(result.Solution.Holdings[asset] - result.Holdings[asset]);
        double Distance(double errors) => result.RelativeRisk(result.HoldingsStandardError.Select((error, i) => Gap(i) + (errors * error)));

        if (Distance(VerdictErrors) <= Tolerated)
        {
            return AuditVerdict.Close;
        }

        return Distance(-VerdictErrors) > Tolerated ? AuditVerdict.Far : AuditVerdict.Undecided;
    }
}
