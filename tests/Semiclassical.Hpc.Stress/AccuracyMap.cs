namespace Semiclassical.Hpc.Stress;

/// <summary>The tables of docs/accuracy.md: the distance of the order-1 holdings from the audited optimum.</summary>
internal static class AccuracyMap
{
    private const double Warned = 0.01, Far = 0.02, Near = 0.003;

    // The warning's constants were fitted on the seeds before this.
    private const int FirstSeed = 1500;

    private static readonly double[] Spreads = [0.05, 0.1, 0.15, 0.2, 0.3];

    public static void Print()
    {
        Console.WriteLine($"| Case | {string.Join(" | ", Spreads.Select(spread => $"{100 * spread}%"))} |\n{string.Concat(Enumerable.Repeat("|---", Spreads.Length + 1))}|");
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

    /// <summary>False if the warning misses more than one in twenty of the problems that are far off.</summary>
    public static bool CheckWarning(int problems)
    {
        var audits = Enumerable.Range(FirstSeed, problems).Select(ModerateProblem.Draw).Select(problem => problem.CreateSolver().Audit(problem.State, new() { Paths = 8192 }))
            .Where(audit => audit.Solution.Summary.Status == SolveStatus.Converged)
            .Select(audit => (Distance: audit.DistanceOf(audit.Solution.Holdings), Warns: audit.Solution.Summary.ExpansionError > Warned))
            .ToLookup(audit => audit.Distance switch { > Far => "over 2%", > Near => "0.3% to 2%", >= 0 => "under 0.3%", _ => "audit unreliable" });
        Console.WriteLine("\n| Audited distance | Problems | Warned of |\n|---|---|---|");
        foreach (var band in audits.OrderBy(band => band.Average(audit => audit.Distance)))
        {
            Console.WriteLine($"| {band.Key} | {band.Count()} | {band.Count(audit => audit.Warns)} |");
        }

        return audits["over 2%"].Any() && audits["over 2%"].Average(audit => audit.Warns ? 1.0 : 0) >= 0.95;
    }

    // One asset, one spread above its level.
    private static void Row(string name, ProcessKind kind = ProcessKind.Cir, double elasticity = 0.5, double speed = 2, double horizon = 1, double gamma = 3)
    {
        string Cell(double spread)
        {
            var solver = new Solver(new SeparableModel([new("A", ModerateProblem.Process(kind, spread, speed, elasticity))]), Utility.Crra(gamma), horizon);
            AuditResult audit = solver.Audit(new MarketState(0, [100 * (1 + spread)], 1));
            double distance = audit.DistanceOf(audit.Solution.Holdings);
            string text = audit.Reason is not null ? "unknown" : distance < 1e-3 ? "< 0.1%" : $"{100 * distance:0.0}%";
            return audit.Solution.Summary.ExpansionError > Warned ? $"**{text}**" : text;
        }

        Console.WriteLine($"| {name} | {string.Join(" | ", Spreads.Select(Cell))} |");
    }
}
