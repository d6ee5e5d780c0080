using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>An estimate and its 95% interval.</summary>
internal readonly record struct Interval(double Value, double Low, double High);

/// <summary>What one policy earned.</summary>
/// <param name="Advantage">Its certainty equivalent less the myopic policy's, on the same paths.</param>
internal sealed record PolicyResult(string Name, Interval CertaintyEquivalent, Interval Advantage, double EffectiveSampleSize, double[] SortedWealths);

/// <summary>Trades the policies on common paths drawn from the model, within the problem's limits. The result does not depend on the threads.</summary>
internal sealed class Simulation
{
    private const int Groups = 16;
    private const double Normal95 = 1.959964;

    private readonly Solver solver;
    private readonly MarketState state;

    public Simulation(Problem problem, int? paths, int? steps, long seed, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        // A trading error costs only its square, so loose solves do.
        (solver, state) = (problem.CreateSolver(new() { Tolerance = 1e-3, Provider = problem.Options.Provider }), problem.State);
        double timeLeft = problem.Horizon - state.Time, relaxations = timeLeft * problem.Model.FastestSpeed;
        Steps = steps ?? (int)Math.Clamp(50 * relaxations, 100, 5000);
        if (paths is < 2 * Groups or > 10_000_000 || Steps is < 1 or > 1_000_000 || relaxations > Steps / 2.0)
        {
            throw new InvalidProblemException(FormattableString.Invariant($"--paths must be from {2 * Groups} to ten million, and --steps from {Math.Max(1, Math.Ceiling(2 * relaxations))} to a million"));
        }

        double work = Steps * (1 + Math.Pow(problem.Model.Count / 5.0, 2)) * (solver.Policy.Value.Engine is ClosedFormEngine ? 0.05 : 1 + (relaxations / 10));
        int each = ((paths ?? (int)Math.Clamp(2e6 / work, 128, 16384)) + Groups - 1) / Groups, done = 0;
        Paths = each * Groups;
        var groups = new (double[][] Gains, int FailedSolves, int EdgeMoves)[Groups];
        Parallel.For(0, Groups, new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount }, group =>
        {
            var traded = new TradedPaths(solver.Policy, state, each, timeLeft / Steps, new NormalStream(seed, group));
            for (int j = 0; j < Steps; j++)
            {
                cancellation.ThrowIfCancellationRequested();
                traded.Advance(state.Time + (j * timeLeft / Steps), cancellation);
                progress?.Invoke((double)Interlocked.Increment(ref done) / Groups / Steps);
            }

            groups[group] = (traded.Gains, traded.FailedSolves, traded.EdgeMoves);
        });

        (FailedSolves, EdgeMoves) = (groups.Sum(group => (long)group.FailedSolves), groups.Sum(group => (long)group.EdgeMoves));
        double[] Gains(int policy) => [.. groups.SelectMany(group => group.Gains[policy])];
        Policies = [.. ((string[])["myopic", "order 0", "order 1"]).Select((name, policy) => Judge(name, Gains(policy), Gains(0)))];
    }

    public int Paths { get; }

    public int Steps { get; }

    public long FailedSolves { get; }

    public long EdgeMoves { get; }

    public IReadOnlyList<PolicyResult> Policies { get; }

    /// <summary>The share of paths that end below each wealth, without the outer hundredths.</summary>
    public Chart Chart() => new("Paths that end below each wealth, %", "final wealth", [.. Policies.Reverse().Select(policy =>
        new Line(policy.Name, [.. Enumerable.Range(1, 99).Select(percent => (SortedArrayStatistics.Percentile(policy.SortedWealths, percent), (double)percent))]))]);

    private double Wealth(double gain) => solver.Policy.Investment.CertaintyEquivalent(state.Time, state.Wealth, gain);

    // Utility is proportional to e^(κZ), so the sure gain is log(mean e^(κZ))/κ. Each path's first-order effect on it gives the intervals.
    private (double Gain, double[] Effects, double EffectiveSize) SureGain(double[] gains)
    {
        double kappa = solver.Utility.Kappa, centre = kappa < 0 ? gains.Min() : gains.Max();
        double[] grown = [.. gains.Select(gain => Compounding.Grow(kappa, gain - centre))], weights = [.. gains.Select(gain => Math.Exp(kappa * (gain - centre)))];
        double weight = weights.Average();
        return (centre + Compounding.Shrink(kappa, grown.Average(), weight), [.. grown.Select(value => value / weight)], Math.Pow(weights.Sum(), 2) / weights.Sum(value => value * value));
    }

    private PolicyResult Judge(string name, double[] gains, double[] myopicGains)
    {
        var (own, myopic) = (SureGain(gains), SureGain(myopicGains));
        double Reach(IEnumerable<double> effects) => Normal95 * effects.StandardDeviation() / Math.Sqrt(Paths);
        double Slope(double gain) => solver.Utility.RiskTolerance(Wealth(gain));
        double reach = Reach(own.Effects), advantage = Wealth(own.Gain) - Wealth(myopic.Gain), ownSlope = Slope(own.Gain), myopicSlope = Slope(myopic.Gain);
        double spread = Reach(own.Effects.Zip(myopic.Effects, (a, b) => (ownSlope * a) - (myopicSlope * b)));
        return new(name, new(Wealth(own.Gain), Wealth(own.Gain - reach), Wealth(own.Gain + reach)), new(advantage, advantage - spread, advantage + spread), own.EffectiveSize, [.. gains.Select(Wealth).Order()]);
    }
}
