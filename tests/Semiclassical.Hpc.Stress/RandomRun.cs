using System.Collections.Concurrent;

namespace Semiclassical.Hpc.Stress;

/// <summary>Solves random problems cold, warm, in batches and by ticks, and holds each answer against a far tighter solve.</summary>
internal sealed class RandomRun
{
    private const double Tolerance = 1e-6, TickTolerance = 1e-3;

    private readonly ConcurrentBag<string> outcomes = [];
    private readonly ConcurrentBag<(string Kind, double Error, double Allowed)> errors = [];

    /// <summary>False if a solve is off by ten times its tolerance, a tick by more than its own, or under 99% converge above γ = 1.</summary>
    public bool Run(int problems, int firstSeed)
    {
        Parallel.ForEach(Partitioner.Create(firstSeed, firstSeed + problems, 1), new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, range => Try(range.Item1));
        foreach ((string outcome, int count) in outcomes.CountBy(outcome => outcome).OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            Console.WriteLine($"{count,6}  {outcome}");
        }

        foreach (var kind in errors.GroupBy(entry => entry.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal))
        {
            Console.WriteLine($"{kind.Count(),6}  {kind.Key}: {kind.Count(entry => !(entry.Error <= entry.Allowed))} outside {kind.First().Allowed:0e0}, the worst {kind.Max(entry => entry.Error):0.0e0}");
        }

        return errors.All(entry => entry.Error <= (entry.Allowed == Tolerance ? 10 * Tolerance : entry.Allowed))
            && outcomes.Count(outcome => outcome == "gamma above 1: converged") >= 0.99 * outcomes.Count(outcome => outcome.StartsWith("gamma above", StringComparison.Ordinal));
    }

    // Turns a hang into a counted outcome.
    private static CancellationToken Deadline() => new CancellationTokenSource(TimeSpan.FromSeconds(60)).Token;

    private void Try(int seed)
    {
        Problem problem = RandomProblem.Draw(seed);
        var policy = new LivePolicy(problem.CreateSolver());
        Solver tight = problem.CreateSolver(new() { Tolerance = 1e-9 });
        double[] holdings = new double[problem.Model.Count];
        SolveSummary summary = policy.Refresh(0, problem.State.Prices, 1e6, holdings, Deadline());
        outcomes.Add($"gamma {(problem.Utility.Gamma > 1 ? "above" : "below")} 1: {summary.Reason?.Split(" (")[0] ?? "converged"}");
        if (summary.Status != SolveStatus.Converged)
        {
            return;
        }

        Solution reference = tight.Solve(problem.State, Deadline());
        Compare(seed, "cold solves", reference, holdings, policy.GetSolution());
        if (holdings.Length <= 4)
        {
            policy.Solver.SolveBatch([0], problem.State.Prices, [1e6], holdings, new SolveSummary[1]);
            Compare(seed, "batch solves", reference, holdings);
        }

        if (holdings.Length <= 6 && seed % 4 == 0)
        {
            Solution shot = problem.CreateSolver(new() { Method = SolveMethod.Shooting }).Solve(problem.State, Deadline());
            outcomes.Add($"shooting: {shot.Summary.Status}");
            if (shot.Summary.Status == SolveStatus.Converged)
            {
                Compare(seed, "shooting solves", reference, [.. shot.Holdings], shot);
            }
        }

        // Halve a large move until a tick is accepted, which tests the rule at its edge. A warm solve then makes the same move.
        var random = new Random(seed);
        double[] direction = [.. holdings.Select(_ => (2 * random.NextDouble()) - 1)];
        double share = Math.Pow(10, -3 * random.NextDouble());
        for (double size = 0.2; size > 1e-6; size /= 2)
        {
            var moved = new MarketState(size * share * problem.Horizon, [.. problem.State.Prices.ToArray().Select((price, i) => price * (1 + (size * direction[i])))], 1e6);
            if (policy.Tick(moved.Time, moved.Prices, moved.Wealth, holdings) == TickStatus.Accepted)
            {
                Compare(seed, "ticks", reference = tight.Solve(moved, Deadline()), holdings, allowed: TickTolerance);
                if (policy.Refresh(moved.Time, moved.Prices, moved.Wealth, holdings, Deadline()).Status == SolveStatus.Converged)
                {
                    Compare(seed, "warm solves", reference, holdings, policy.GetSolution());
                }

                return;
            }
        }
    }

    private void Compare(int seed, string kind, Solution reference, double[] holdings, Solution? solution = null, double allowed = Tolerance)
    {
        if (reference is not { S0: { } s0, S1: { } s1 })
        {
            outcomes.Add($"{kind} with no converged reference");
            return;
        }

        double error = reference.Holdings.Zip(holdings, (a, b) => Math.Abs(a - b)).Max() / reference.Holdings.Max(Math.Abs);
        error = Math.Max(error, solution is null ? 0 : Math.Abs(solution.S0!.Value + solution.S1!.Value - s0 - s1) / (1 + Math.Abs(s0) + Math.Abs(s1)));
        errors.Add((kind, error, allowed));
        if (!(error <= allowed))
        {
            Console.WriteLine($"seed {seed}: one of the {kind} is off by {error:0.0e0}");
        }
    }
}
