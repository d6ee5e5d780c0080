namespace Semiclassical.Hpc.Stress;

/// <summary>Holds warm solves that reuse a correction, and ticks that carry one, against fresh solves with the same accuracy.</summary>
internal static class CarriedCorrections
{
    private const double Accuracy = 0.005;
    private const double TickTolerance = 1e-3;
    private const double Minute = 1.0 / (252 * 390);

    private static readonly int[] BasisPoints = [3, 10, 50];

    /// <summary>False if more than one in a hundred is further from the fresh solve than a tick may be.</summary>
    public static bool Check(int problems)
    {
        Trial[] trials = [.. Enumerable.Range(AccuracyMap.FirstSeed, problems).AsParallel().SelectMany(Trials)];
        Console.WriteLine("\n| Carried by | Correction | Largest move | Tried | Carried | Beyond 1e-3 | Furthest |\n|---|---|---|---|---|---|---|");
        foreach (var row in trials.GroupBy(trial => (trial.Carrier, trial.Method, trial.Move)).OrderBy(row => row.Key))
        {
            double[] carried = [.. row.Select(trial => trial.Distance).Where(double.IsFinite)];
            string counts = $"{row.Count()} | {carried.Length} | {carried.Count(distance => distance > TickTolerance)}";
            Console.WriteLine($"| {row.Key.Carrier} | {row.Key.Method} | {row.Key.Move} bp | {counts} | {carried.DefaultIfEmpty().Max():0.0e0} |");
        }

        return trials.Count(trial => trial.Distance > TickTolerance) <= trials.Count(trial => trial.Distance >= 0) / 100;
    }

    private static IEnumerable<Trial> Trials(int seed)
    {
        Problem problem = ModerateProblem.Draw(seed);
        Solver solver = problem.CreateSolver(new() { Accuracy = Accuracy });
        var random = new Random(seed);
        double wealth = problem.State.Wealth;
        double[] holdings = new double[problem.Model.Count];
        foreach (int move in BasisPoints)
        {
            var policy = new LivePolicy(solver);
            SolveSummary first = policy.Refresh(0, problem.State.Prices, wealth, holdings);
            if (first is not { Status: SolveStatus.Converged, OptimumMethod: OptimumMethod.Grid or OptimumMethod.Simulation })
            {
                yield break;
            }

            double[] prices = [.. problem.State.Prices.ToArray().Select(price => price * (1 + (1e-4 * move * ((2 * random.NextDouble()) - 1))))];
            IReadOnlyList<double> fresh = solver.Solve(new MarketState(Minute, prices, wealth)).Holdings;
            Trial Judge(string carrier, bool carried) =>
                new(carrier, first.OptimumMethod, move, carried ? Distances.Between(problem, holdings, fresh) : double.NaN);

            yield return Judge("Tick", policy.Tick(Minute, prices, wealth, holdings) == TickStatus.Accepted);
            yield return Judge("Warm solve", policy.Refresh(Minute, prices, wealth, holdings).ReusedCorrection);
        }
    }

    private sealed record Trial(string Carrier, OptimumMethod Method, int Move, double Distance);
}
