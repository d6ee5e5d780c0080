namespace Semiclassical.Hpc.Stress;

/// <summary>Counts how often a solve with an accuracy is really within it, and within the distance that it reports.</summary>
internal static class AccuracyCoverage
{
    private const int AuditPaths = 1 << 15;

    /// <summary>What two standard errors promise.</summary>
    private const double LeastCoverage = 0.95;

    private static readonly double[] Accuracies = [0.02, 0.005, 0.002];

    public static bool Check(int problems)
    {
        int[] seeds = [.. Enumerable.Range(AccuracyMap.FirstSeed, problems)];
        Trial[] trials = [.. seeds.AsParallel().SelectMany(Trials)];
        Console.WriteLine("\n| Held against | Method | Solves | Beyond the distance reported | Beyond the accuracy | Refused |");
        Console.WriteLine("|---|---|---|---|---|---|");
        bool holds = trials.Length > 0;
        foreach (var row in trials.GroupBy(trial => (trial.Reference, trial.Summary.OptimumMethod)).OrderBy(row => row.Key))
        {
            Trial[] solved = [.. row.Where(trial => trial.Summary.Status == SolveStatus.Converged)];
            int beyondReport = solved.Count(trial => trial.Distance > trial.Summary.OptimumDistance);
            int beyondAccuracy = solved.Count(trial => trial.Distance > trial.Accuracy);
            int refused = row.Count() - solved.Length;
            Console.WriteLine($"| {row.Key.Reference} | {row.Key.OptimumMethod} | {row.Count()} | {beyondReport} | {beyondAccuracy} | {refused} |");
            holds &= beyondReport <= Math.Ceiling((1 - LeastCoverage) * solved.Length);
        }

        return holds;
    }

    private static IEnumerable<Trial> Trials(int seed) =>
    [
        .. AgainstAudit(ModerateProblem.Draw(seed)),
        .. AgainstGrids("Fine grids", ModerateProblem.Draw(seed)),
        .. seed % 4 == 0 ? AgainstGrids("Fine grids, a price near zero", WithPriceNearZero(seed)) : [],
    ];

    // Two drawn assets, and an unrelated CIR price whose noise over the horizon is a third to a fifth of its way to zero.
    private static Problem WithPriceNearZero(int seed)
    {
        Problem drawn = ModerateProblem.Draw(seed);
        var random = new Random(seed + 1);
        const double Price = 10;
        double volatility = 2 * Math.Sqrt(Price / drawn.Horizon) / (3 + (2 * random.NextDouble()));
        double fellerRatio = 0.1 * Math.Pow(30, random.NextDouble());
        var penny = new Asset("penny", PriceProcess.Cir(fellerRatio * volatility * volatility / (2 * Price), Price, volatility));
        IReadOnlyList<Asset> assets = ((SeparableModel)drawn.Model).Assets;
        var model = new SeparableModel([assets[0], assets[^1] with { Name = "last" }, penny]);
        var state = new MarketState(0, [drawn.State.Prices[0], drawn.State.Prices[^1], Price], drawn.State.Wealth);
        return new Problem(model, drawn.Utility, drawn.Horizon, state, drawn.Rate);
    }

    // With correlation only within pairs, the value is the sum of the pairs' own, and a fine grid gives each pair's holdings.
    private static IEnumerable<Trial> AgainstGrids(string reference, Problem drawn)
    {
        const double Fine = 5e-5;
        int[] all = [.. Enumerable.Range(0, drawn.Model.Count)];
        Solution[] pairs = [.. all.Chunk(2).Select(pair => Solve(InPairs(drawn, pair), Fine))];
        if (pairs.Any(pair => pair.Summary.Status != SolveStatus.Converged))
        {
            return [];
        }

        return Trials(reference, InPairs(drawn, all), [.. pairs.SelectMany(pair => pair.Holdings)], Fine);
    }

    // The audit has other noise and shorter steps than a solve's simulation, and shares nothing with a grid.
    private static IEnumerable<Trial> AgainstAudit(Problem problem)
    {
        AuditResult audit = problem.CreateSolver().Audit(problem.State, new() { Paths = AuditPaths, Threads = 1 });
        if (audit.Reason is not null)
        {
            return [];
        }

        return Trials("Audits", problem, audit.Holdings, 2 * Distances.Relative(problem, audit.HoldingsStandardError, audit.Holdings));
    }

    // A miss counts only beyond the reference's own doubt, and only accuracies well above that are tried.
    private static IEnumerable<Trial> Trials(string reference, Problem problem, IReadOnlyList<double> exact, double doubt)
    {
        foreach (double accuracy in Accuracies.Where(accuracy => accuracy > 3 * doubt))
        {
            Solution solution = Solve(problem, accuracy);
            yield return new Trial(reference, accuracy, solution.Summary, Distances.Between(problem, solution.Holdings, exact) - doubt);
        }
    }

    private static Solution Solve(Problem problem, double accuracy) => problem.CreateSolver(new() { Accuracy = accuracy }).Solve(problem.State);

    // Some of a problem's assets, correlated only with their neighbour in a pair.
    private static Problem InPairs(Problem problem, int[] assets)
    {
        var model = (SeparableModel)problem.Model;
        double[,] correlation = new double[assets.Length, assets.Length];
        for (int i = 0; i < assets.Length; i++)
        {
            for (int j = 0; j < assets.Length; j++)
            {
                correlation[i, j] = i / 2 == j / 2 ? model.Correlation(assets[i], assets[j]) : 0;
            }
        }

        var state = new MarketState(0, [.. assets.Select(i => problem.State.Prices[i])], problem.State.Wealth);
        var paired = new SeparableModel([.. assets.Select(i => model.Assets[i])], correlation);
        return new Problem(paired, problem.Utility, problem.Horizon, state, problem.Rate);
    }

    private sealed record Trial(string Reference, double Accuracy, SolveSummary Summary, double Distance);
}
