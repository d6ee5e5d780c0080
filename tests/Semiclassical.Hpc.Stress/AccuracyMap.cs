namespace Semiclassical.Hpc.Stress;

/// <summary>The tables of docs/accuracy.md: the distance of the order-1 holdings from the true optimum, and the rules that rest on it.</summary>
internal static class AccuracyMap
{
    /// <summary>The constants were fitted on the seeds below 1,500, and from 100,000 on.</summary>
    public const int FirstSeed = 1500;

    private const double Warned = 0.01;
    private const double Far = 0.02;
    private const double Near = 0.003;
    private const string FarBand = "Over 2%";

    private static readonly double[] Spreads = [0.05, 0.1, 0.15, 0.2, 0.3];

    public static void Print()
    {
        Console.WriteLine($"| Case | {string.Join(" | ", Spreads.Select(spread => $"{100 * spread}%"))} |");
        Console.WriteLine($"{string.Concat(Enumerable.Repeat("|---", Spreads.Length + 1))}|");
        Row("CIR, the base case");
        Row("CKLS, elasticity 0.75", ProcessKind.Ckls, elasticity: 0.75);
        Row("CKLS, elasticity 1", ProcessKind.Ckls, elasticity: 1);
        Row("CEV, elasticity 0.5", ProcessKind.Cev);
        Row("Speed 0.5", speed: 0.5);
        Row("Speed 10", speed: 10);
        Row("Horizon 0.1", horizon: 0.1);
        Row("Horizon 5", horizon: 5);
        Row("γ = 0.8", gamma: 0.8);
        Row("γ = 1.5", gamma: 1.5);
        Row("γ = 10", gamma: 10);
        Row("γ = 50", gamma: 50);
    }

    /// <summary>Checks the warning, and then on fewer problems the accuracy that it advises. False if either misses its promise.</summary>
    public static bool Check(int problems) =>
        WarnsOfFarProblems(problems) & AccuracyCoverage.Check(problems / 3) & CarriedCorrections.Check(problems / 5);

    // False if the warning misses more than one in twenty of the problems that are far off.
    private static bool WarnsOfFarProblems(int problems)
    {
        ILookup<string, bool> warnings = Enumerable.Range(FirstSeed, problems)
            .Select(ModerateProblem.Draw)
            .Select(problem => problem.CreateSolver().Audit(problem.State, new() { Paths = 4096 }))
            .Where(audit => audit.Solution.Summary.Status == SolveStatus.Converged)
            .ToLookup(Band, audit => audit.Solution.Summary.ExpansionError > Warned);
        Console.WriteLine("\n| Audited distance in risk | Problems | Warned of |\n|---|---|---|");
        foreach (IGrouping<string, bool> band in warnings.OrderBy(band => band.Average(warned => warned ? 1.0 : 0)))
        {
            Console.WriteLine($"| {band.Key} | {band.Count()} | {band.Count(warned => warned)} |");
        }

        return warnings[FarBand].Any() && warnings[FarBand].Average(warned => warned ? 1.0 : 0) >= 0.95;
    }

    private static string Band(AuditResult audit) => audit.RiskDistanceOf(audit.Solution.Holdings) switch
    {
        > Far => FarBand,
        > Near => "0.3% to 2%",
        >= 0 => "Under 0.3%",
        _ => "The audit is unreliable",
    };

    // One asset, one spread above its level.
    private static void Row(
        string name, ProcessKind kind = ProcessKind.Cir, double elasticity = 0.5, double speed = 2, double horizon = 1, double gamma = 3)
    {
        string Cell(double spread)
        {
            var model = new SeparableModel([new("A", ModerateProblem.Process(kind, spread, speed, elasticity))]);
            var problem = new Problem(model, Utility.Crra(gamma), horizon, new MarketState(0, [100 * (1 + spread)], 1));
            Solution expanded = problem.CreateSolver().Solve(problem.State);
            Solution exact = problem.CreateSolver(new() { Accuracy = 2e-4 }).Solve(problem.State);
            string text = Distances.Between(problem, expanded.Holdings, exact.Holdings) switch
            {
                double.NaN => "unknown",
                < 1e-3 => "< 0.1%",
                var distance => $"{100 * distance:0.0}%",
            };
            return expanded.Summary.ExpansionError > Warned ? $"**{text}**" : text;
        }

        Console.WriteLine($"| {name} | {string.Join(" | ", Spreads.Select(Cell))} |");
    }
}
