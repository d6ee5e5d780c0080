using Semiclassical.Hpc.Methods;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Policies;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Audits;

/// <summary>
/// Estimates the true optimum: e^(kS) solves a linear equation, so it is an expectation over steered paths. Each path is run
/// at two step lengths on the same noise, which removes the leading bias and measures it. The paths fall into fixed groups with
/// their own random streams, which makes the result independent of the threads, and gives its sampling error by the jackknife.
/// </summary>
internal static class Auditor
{
    public const double Tolerated = 0.02;

    private const int FewestGroups = 8, MostGroups = 64;
    private const double FewestEffective = 200, MostEdgeShare = 0.01;

    public static AuditResult Run(ValueFunction audited, MarketState state, AuditOptions options, CancellationToken cancellation)
    {
        if (audited.Frame is PriceFrame)
        {
            throw new InvalidProblemException("a general model cannot be audited: the simulation needs a constant correlation");
        }

        Investment investment = audited.Investment;
        var solved = new PolicySolver(new Policy(audited.With(audited.Options with { Order = 1 })));
        solved.Solve(state.Time, state.Prices, state.Wealth, new double[investment.Model.Count], cancellation);
        cancellation.ThrowIfCancellationRequested();
        var result = new AuditResult(new Solution(solved)) { Reason = solved.Summary.Reason };
        if (result.Reason is not null)
        {
            return result;
        }

        int n = investment.Model.Count;
        (result.Steps, double stiffness) = SimulationPlan.ChooseSteps(solved.Expander, investment.Horizon - state.Time, options.Steps);
        long room = Capacity.WorkspaceBytes / SteeredPaths<Lanes128>.BytesFor(n, result.Steps);
        if (!(stiffness <= 0.4) || room == 0)
        {
            result.Reason = room == 0 ? "the paths need more memory than the limit; use fewer steps" : "the time step is too long for the fastest reversion; use more steps";
            return result;
        }

        // The default is about four seconds of one core's work.
        double paths = options.Paths ?? Math.Clamp(4e9 / (result.Steps * n * (12 + (0.25 * n))), 2048, 1 << 18);
        int groups = (int)Math.Clamp(Math.Ceiling(paths / Bundle.Paths), FewestGroups, MostGroups), bundles = (int)Math.Ceiling(paths / Bundle.Paths / groups);
        result.Paths = groups * bundles * Bundle.Paths;
        var plan = new SimulationPlan(solved.Expander, state, result.Steps, cancellation);
        Tally Empty() => new(n, investment.Investor.Coupling, solved.Expander.Expansion.S0 + solved.Expander.Expansion.S1);
        (Tally Fine, Tally Coarse)[] tallies = [.. Enumerable.Range(0, groups).Select(_ => (Empty(), Empty()))];
        int threads = (int)Math.Min(room, options.Threads == 0 ? Environment.ProcessorCount : options.Threads), next = -1, done = 0;
        Parallel.For(0, Math.Min(threads, groups), new ParallelOptions { CancellationToken = cancellation }, _ =>
        {
            SteeredPaths simulator = Simd.Bits switch { 512 => new SteeredPaths<Lanes512>(plan), 256 => new SteeredPaths<Lanes256>(plan), _ => new SteeredPaths<Lanes128>(plan) };
            for (int group; (group = Interlocked.Increment(ref next)) < groups;)
            {
                var normals = new NormalStream(options.Seed, group);
                for (int bundle = 0; bundle < bundles && !cancellation.IsCancellationRequested; bundle++)
                {
                    simulator.Draw(ref normals);
                    simulator.Run(span: 1);
                    tallies[group].Fine.Add(simulator.Results);
                    simulator.Run(span: 2);
                    tallies[group].Coarse.Add(simulator.Results);
                }

                options.Progress?.Invoke((double)Interlocked.Increment(ref done) / groups);
            }

            GC.KeepAlive(simulator);
        });
        cancellation.ThrowIfCancellationRequested();
        Conclude(result, solved, tallies, Empty);
        return result;
    }

    private static void Conclude(AuditResult result, PolicySolver solved, (Tally Fine, Tally Coarse)[] tallies, Func<Tally> empty)
    {
        (double[] Value, double[] Bias) Extrapolate(int leftOut)
        {
            var kept = tallies.Where((_, group) => group != leftOut).ToArray();
            double[] fine = Tally.Sum(kept.Select(group => group.Fine), empty()).Estimate(), coarse = Tally.Sum(kept.Select(group => group.Coarse), empty()).Estimate();
            return ([.. fine.Zip(coarse, (f, c) => f + ((f - c) / 3))], [.. fine.Zip(coarse, (f, c) => (f - c) / 3)]);
        }

        (double[] value, double[] bias) = Extrapolate(-1);
        double[][] jackknife = [.. tallies.Select((_, group) => Extrapolate(group).Value)];
        double[] error = [.. value.Select((centre, i) => Math.Sqrt((bias[i] * bias[i]) + jackknife.Sum(sample => Math.Pow(sample[i] - centre, 2))))];
        var total = Tally.Sum(tallies.Select(group => group.Fine), empty());
        (result.EffectiveSampleSize, result.EdgePaths) = (double.IsFinite(total.EffectiveSize) ? total.EffectiveSize : 0, total.EdgePaths);
        result.Reason = !(result.EffectiveSampleSize >= Math.Max(FewestEffective, 0.01 * result.Paths)) || !double.IsFinite(error.Sum())
            ? FormattableString.Invariant($"the effective sample size, {result.EffectiveSampleSize:F0} of {result.Paths} paths, is too small to trust")
            : total.EdgeShare > MostEdgeShare ? FormattableString.Invariant($"paths that reach the edge of a price's domain carry {100 * total.EdgeShare:F1}% of the weight")
            : null;
        if (result.Reason is not null)
        {
            return;
        }

        Investment investment = solved.Policy.Investment;
        Point point = solved.Expander.Point;
        double kappa = investment.Utility.Kappa, units = investment.UnitsPerGradient(solved.Time, solved.Wealth);
        (result.S, result.SStandardError) = (kappa * value[0], Math.Abs(kappa) * error[0]);
        result.CertaintyEquivalent = investment.CertaintyEquivalent(solved.Time, solved.Wealth, value[0]);
        result.Holdings = [.. value.Skip(1).Select((gradient, i) => units * point.InverseScale[i] * (point.Myopic[i] + (kappa * gradient)))];
        result.HoldingsStandardError = [.. error.Skip(1).Select((spread, i) => units * point.InverseScale[i] * Math.Abs(kappa) * spread)];
        double Distance(double errors) => result.Relative(result.Holdings.Select((exact, i) => Math.Abs(result.Solution.Holdings[i] - exact) + (errors * result.HoldingsStandardError[i])));
        result.Verdict = Distance(3) <= Tolerated ? AuditVerdict.Close : Distance(-3) > Tolerated ? AuditVerdict.Far : AuditVerdict.Undecided;
        GC.KeepAlive(solved);
    }
}
