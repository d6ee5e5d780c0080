// Solves random problems, and holds each against a far tighter solve and its ticks against fresh solves.
using System.Globalization;
using Semiclassical.Hpc;
using Semiclassical.Hpc.Stress;

int problems = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 10_000;
var counts = new SortedDictionary<string, int>(StringComparer.Ordinal);
double worstSolve = 0, worstTick = 0;
for (int seed = 0; seed < problems; seed++)
{
    Problem problem = RandomProblem.Draw(seed);
    var policy = new LivePolicy(problem.CreateSolver());
    double[] holdings = new double[problem.Model.Count];
    SolveSummary summary = policy.Refresh(0, problem.State.Prices, problem.State.Wealth, holdings, Deadline());
    Count($"gamma {(problem.Utility.Gamma > 1 ? "above" : "below")} 1: {summary.Reason?.Split(" (")[0] ?? "converged"}");
    if (summary.Status != SolveStatus.Converged)
    {
        continue;
    }

    Solution tight = problem.CreateSolver(new SolverOptions { Tolerance = 1e-9 }).Solve(problem.State, Deadline());
    double error = Distance(tight, holdings, seed, "solves", 1e-6);
    worstSolve = Math.Max(worstSolve, error);

    // Halve a large move until it is accepted, which tests the rule at its edge.
    var random = new Random(seed);
    double[] direction = [.. holdings.Select(_ => (2 * random.NextDouble()) - 1)];
    double share = Math.Pow(10, -3 * random.NextDouble());
    for (double size = 0.2; size > 1e-6; size /= 2)
    {
        var moved = new MarketState(size * share * problem.Horizon, [.. problem.State.Prices.ToArray().Select((price, i) => price * (1 + (size * direction[i])))], 1e6);
        if (policy.Tick(moved.Time, moved.Prices, moved.Wealth, holdings) == TickStatus.Accepted)
        {
            worstTick = Math.Max(worstTick, Distance(policy.Solver.Solve(moved, Deadline()), holdings, seed, "ticks", 1e-3));
            break;
        }
    }
}

foreach ((string what, int count) in counts)
{
    Console.WriteLine($"{count,6}  {what}");
}

Console.WriteLine($"largest error: {worstSolve:E1} in a solve, {worstTick:E1} in a tick");
return worstSolve <= 1e-5 && worstTick <= 1e-3 ? 0 : 1;

// The stiffest problems take minutes; they are cancelled, and counted.
static CancellationToken Deadline() => new CancellationTokenSource(TimeSpan.FromSeconds(0.5)).Token;

void Count(string what) => counts[what] = counts.GetValueOrDefault(what) + 1;

double Distance(Solution reference, double[] holdings, int seed, string kind, double allowed)
{
    if (reference.Summary.Status != SolveStatus.Converged)
    {
        Count($"{kind} with no converged reference");
        return 0;
    }

    double error = reference.Holdings.Zip(holdings, (a, b) => Math.Abs(a - b)).Max() / reference.Holdings.Max(Math.Abs);
    Count($"{kind} {(error <= allowed ? "within" : "outside")} {allowed:0e0}");
    if (!(error <= allowed))
    {
        Problem problem = RandomProblem.Draw(seed);
        Console.WriteLine($"seed {seed} (n = {holdings.Length}, gamma = {problem.Utility.Gamma:G3}, horizon = {problem.Horizon:G3}, {reference.Summary.Steps} steps): {kind} off by {error:E1}");
    }

    return error;
}
