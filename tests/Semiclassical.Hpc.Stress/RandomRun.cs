using System.Collections.Concurrent;

namespace Semiclassical.Hpc.Stress;

/// <summary>Solves random problems in every way that the library can, and holds each answer against a far tighter solve.</summary>
internal sealed class RandomRun
{
    private const double Tolerance = 1e-6;
    private const double LooseTolerance = 1e-4;
    private const double Wealth = 1e6;

    /// <summary>One seed in this many also draws a stiff problem.</summary>
    private const int SeedsPerStiffProblem = 25;

    /// <summary>One in this many draws a wide book with factors.</summary>
    private const int SeedsPerFactorProblem = 10;

    /// <summary>The default, which every seed tries, and then those that the seeds take in turn.</summary>
    private static readonly double[] TickTolerances = [1e-3, 1e-4, 1e-2, 5e-2];

    private readonly ConcurrentBag<string> outcomes = [];
    private readonly ConcurrentBag<Check> checks = [];

    /// <summary>False if a solve is off by ten times its tolerance, a tick by more than its own, or under 99% converge above γ = 1.</summary>
    public bool Run(int problems, int firstSeed)
    {
        var onEveryCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(Partitioner.Create(firstSeed, firstSeed + problems, 1), onEveryCore, range => Try(range.Item1));
        foreach ((string outcome, int count) in outcomes.CountBy(outcome => outcome).OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            Console.WriteLine($"{count,6}  {outcome}");
        }

        foreach (IGrouping<string, Check> kind in checks.GroupBy(check => check.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal))
        {
            int outside = kind.Count(check => !(check.Error <= check.Allowed));
            double worst = kind.Max(check => check.Error);
            Console.WriteLine($"{kind.Count(),6}  {kind.Key}: {outside} outside {kind.First().Allowed:0e0}, the worst {worst:0.0e0}");
        }

        int riskAverse = outcomes.Count(outcome => outcome.StartsWith("gamma above", StringComparison.Ordinal));
        int converged = outcomes.Count(outcome => outcome == "gamma above 1: converged");
        return checks.All(check => check.Error <= (IsTick(check.Kind) ? 1 : 10) * check.Allowed) && converged >= 0.99 * riskAverse;
    }

    private static bool IsTick(string kind) => kind.Contains("ticks", StringComparison.Ordinal);

    // Turns a hang into a counted outcome.
    private static CancellationToken Deadline() => new CancellationTokenSource(TimeSpan.FromSeconds(60)).Token;

    // The largest error in the holdings against the largest holding, when each asset's units are scaled as given.
    private static double Distance(IReadOnlyList<double> exact, IReadOnlyList<double> holdings, Func<int, double> scale)
    {
        IEnumerable<int> assets = Enumerable.Range(0, exact.Count);
        return assets.Max(i => Math.Abs(holdings[i] - exact[i]) * scale(i)) / assets.Max(i => Math.Abs(exact[i]) * scale(i));
    }

    private void Try(int seed)
    {
        Try(seed, stiff: false);
        if (seed % SeedsPerStiffProblem == 0)
        {
            Try(seed, stiff: true);
        }

        if (seed % SeedsPerFactorProblem == 0)
        {
            TryFactors(seed / SeedsPerFactorProblem);
        }

        Problem correlated = CorrelatedProblem.Draw(seed);
        double otherTolerance = TickTolerances[1 + (seed % (TickTolerances.Length - 1))];
        TryTicks(seed, correlated, "correlated ticks", TickTolerances[0]);
        TryTicks(seed, correlated, $"correlated ticks at {otherTolerance:0e0}", otherTolerance);
        TryTicks(seed, RandomProblem.Draw(seed), $"ticks at {otherTolerance:0e0}", otherTolerance);
    }

    // The reference is the dense solve. Its own default, on books as wide as these, is held against it too.
    private void TryFactors(int seed)
    {
        Problem problem = FactorProblem.Draw(seed);
        Problem inFull = FactorProblem.InFull(problem);
        Solver tight = inFull.CreateSolver(new() { Tolerance = 1e-8 });
        var atStart = new Reference(seed, problem, problem.State, tight.Solve(problem.State, Deadline()));
        Solver solver = problem.CreateSolver();
        Solution solution = solver.Solve(problem.State, Deadline());
        outcomes.Add($"factor books: {solution.Summary.Status}, and in full {atStart.Solution.Summary.Status}");
        if (solution.Summary.Status != SolveStatus.Converged)
        {
            return;
        }

        Compare(atStart, "factor solves", solution);
        Compare(atStart, "wide solves", inFull.CreateSolver().Solve(problem.State, Deadline()));
        TryTicks(seed, problem, "factor ticks", TickTolerances[0]);

        var policy = new LivePolicy(solver);
        double[] holdings = new double[problem.Model.Count];
        policy.Refresh(0, problem.State.Prices, Wealth, holdings, Deadline());
        if (Move.AtRandom(seed, problem).LargestAccepted(problem, policy, holdings) is { } moved)
        {
            var afterMove = new Reference(seed, problem, moved, tight.Solve(moved, Deadline()));
            policy.Refresh(moved.Time, moved.Prices, moved.Wealth, holdings, Deadline());
            Compare(afterMove, "factor warm solves", policy.GetSolution());

            // A warm solve's P comes from fewer meshes.
            if (policy.Tick(0, problem.State.Prices, Wealth, holdings) == TickStatus.Accepted)
            {
                Compare(atStart, "factor ticks from a warm solve", holdings, allowed: TickTolerances[0]);
            }
        }
    }

    private void TryTicks(int seed, Problem problem, string kind, double tolerance)
    {
        var policy = new LivePolicy(problem.CreateSolver(new() { TickTolerance = tolerance }));
        double[] holdings = new double[problem.Model.Count];
        if (policy.Refresh(0, problem.State.Prices, Wealth, holdings, Deadline()).Status != SolveStatus.Converged)
        {
            outcomes.Add($"{kind} with no solve to start from");
            return;
        }

        Solver tight = problem.CreateSolver(new() { Tolerance = 1e-7 });
        Move[] moves = [Move.AtRandom(seed, problem), Move.Together(seed, problem), Move.OfSpread(seed, problem, holdings)];
        foreach (Move move in moves)
        {
            if (move.LargestAccepted(problem, policy, holdings) is { } moved)
            {
                Compare(new Reference(seed, problem, moved, tight.Solve(moved, Deadline())), kind, holdings, allowed: tolerance);
            }
        }
    }

    private void Try(int seed, bool stiff)
    {
        Problem problem = RandomProblem.Draw(seed, stiff);
        string family = stiff ? "stiff " : "";
        var policy = new LivePolicy(problem.CreateSolver());
        double[] holdings = new double[problem.Model.Count];
        SolveSummary summary = policy.Refresh(0, problem.State.Prices, Wealth, holdings, Deadline());
        outcomes.Add($"{family}gamma {(problem.Utility.Gamma > 1 ? "above" : "below")} 1: {summary.Reason?.Split(" (")[0] ?? "converged"}");
        if (summary.Status != SolveStatus.Converged)
        {
            return;
        }

        Solver tight = problem.CreateSolver(new() { Tolerance = stiff ? 1e-8 : 1e-9 });
        var atStart = new Reference(seed, problem, problem.State, tight.Solve(problem.State, Deadline()));
        Compare(atStart, family + "cold solves", policy.GetSolution());
        if (!stiff)
        {
            TryOtherWays(atStart, policy.Solver);
        }

        // A warm solve makes the same move as the tick.
        if (Move.AtRandom(seed, problem).LargestAccepted(problem, policy, holdings) is { } moved)
        {
            var afterMove = new Reference(seed, problem, moved, tight.Solve(moved, Deadline()));
            Compare(afterMove, family + "ticks", holdings, allowed: TickTolerances[0]);
            policy.Refresh(moved.Time, moved.Prices, moved.Wealth, holdings, Deadline());
            Compare(afterMove, family + "warm solves", policy.GetSolution());

            // Reading the value, as above, makes later solves refine it.
            Workspace unread = policy.Solver.CreateWorkspace();
            unread.Solve(0, problem.State.Prices, Wealth, holdings, Deadline());
            unread.Solve(moved.Time, moved.Prices, moved.Wealth, holdings, Deadline());
            Compare(afterMove, family + "warm solves", unread.GetSolution());
        }
    }

    // Leapfrog and shooting share no scheme with the reference, so their rows check it too.
    private void TryOtherWays(Reference reference, Solver solver)
    {
        Problem problem = reference.Problem;
        Solution By(SolverOptions options) => problem.CreateSolver(options).Solve(problem.State, Deadline());
        Compare(reference, "leapfrog solves", By(new() { Method = SolveMethod.Sweep }));
        Compare(reference, "loose solves", By(new() { Tolerance = LooseTolerance }), LooseTolerance);
        if (problem.Model.Count <= 4)
        {
            double[] holdings = new double[problem.Model.Count];
            solver.SolveBatch([0], problem.State.Prices, [Wealth], holdings, new SolveSummary[1]);
            Compare(reference, "batch solves", holdings);
        }

        if (problem.Model.Count <= 6 && reference.Seed % 4 == 0)
        {
            Compare(reference, "shooting solves", By(new() { Method = SolveMethod.Shooting }));
        }
    }

    private void Compare(Reference reference, string kind, Solution solution, double allowed = Tolerance)
    {
        if (solution is { S0: { } s0, S1: { } s1 })
        {
            Compare(reference, kind, solution.Holdings, s0 + s1, allowed);
        }
        else
        {
            outcomes.Add($"{kind} with no answer");
        }
    }

    // Solves are judged both in units and in risk, and ticks in risk alone.
    private void Compare(Reference reference, string kind, IReadOnlyList<double> holdings, double? value = null, double allowed = Tolerance)
    {
        if (reference.Solution is not { S0: { } s0, S1: { } s1, Holdings: var exact })
        {
            outcomes.Add($"{kind} with no converged reference");
            return;
        }

        double inRisk = Distance(exact, holdings, reference.Volatility);
        double inUnits = IsTick(kind) ? 0 : Distance(exact, holdings, _ => 1);
        double inValue = value is null ? 0 : Math.Abs(value.Value - s0 - s1) / (1 + Math.Abs(s0) + Math.Abs(s1));
        double error = Math.Max(Math.Max(inRisk, inUnits), inValue);
        checks.Add(new(kind, error, allowed));
        if (!(error <= allowed))
        {
            Console.WriteLine($"seed {reference.Seed}: one of the {kind} is off by {error:0.0e0}");
        }
    }

    private sealed record Check(string Kind, double Error, double Allowed);

    private sealed record Reference(int Seed, Problem Problem, MarketState State, Solution Solution)
    {
        public double Volatility(int asset) => ((SeparableModel)Problem.Model).Assets[asset].Process.VolatilityAt(State.Prices[asset]);
    }
}
