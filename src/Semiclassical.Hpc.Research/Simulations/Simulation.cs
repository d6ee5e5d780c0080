namespace Semiclassical.Hpc.Research;

/// <summary>What each policy earns if the model is true: all trade on the same paths, under the problem's limits and costs.</summary>
public sealed class Simulation
{
    // An interval from fewer effective paths than this is too narrow.
    private const double FewestEffective = 200;

    // Beyond this, the squares in a standard error overflow.
    private const double LargestWealth = 1e150;

    private Simulation(string reason) => Reason = reason;

    private Simulation(Simulator run, Problem problem, double? predicted)
    {
        Predicted = predicted;
        Paths = run.Paths;
        Steps = run.Steps;
        Policies = run.Policies;
        FailedSolves = run.FailedSolves;
        EdgeMoves = run.EdgeMoves;
        Warnings = [.. Doubts(problem)];
    }

    /// <summary>Why there are no results, or null if there are.</summary>
    public string? Reason { get; }

    /// <summary>The certainty equivalent that a solve gives, which assumes no limits or costs. Null where it overflows.</summary>
    public double? Predicted { get; }

    /// <summary>The paths drawn.</summary>
    public int Paths { get; }

    /// <summary>The time steps of each.</summary>
    public int Steps { get; }

    /// <summary>
    /// The policies named <c>myopic</c>, <c>order 0</c> and <c>order 1</c>, which choose as if trading were free,
    /// and then <c>recommended</c>, which is <c>Solver.Trade</c>.
    /// </summary>
    public IReadOnlyList<PolicyResult> Policies { get; } = [];

    /// <summary>Reasons to doubt the results.</summary>
    public IReadOnlyList<string> Warnings { get; } = [];

    internal long FailedSolves { get; }

    internal long EdgeMoves { get; }

    /// <summary>Simulates from the problem's state to its horizon, on every core.</summary>
    /// <exception cref="InvalidProblemException">An option is out of range, the limits cannot be met, or the model is a general one.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static Simulation Run(Problem problem, SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Solution solution = problem.CreateSolver().Solve(problem.State, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (solution.Summary.Reason is { } reason)
        {
            return solution.Summary.Status == SolveStatus.InvalidInput ? throw new InvalidProblemException(reason) : new(reason);
        }

        var run = new Simulator(problem, options ?? new(), cancellation);
        return run.Policies.All(policy => policy.FinalWealths.All(wealth => Math.Abs(wealth) < LargestWealth))
            ? new(run, problem, solution.CertaintyEquivalent)
            : new("the simulated wealth overflows; add limits, or shorten the horizon");
    }

    /// <summary>What <c>semiclassical simulate --json</c> prints, but for the name of its chart.</summary>
    public string ToJson() => SimulationReport.Json(this).ToJsonString();

    /// <summary>An SVG chart of the share of paths that end below each wealth.</summary>
    /// <exception cref="InvalidOperationException">There is a <see cref="Reason"/>.</exception>
    public string ToSvg() => Reason is null ? SimulationReport.Svg(this) : throw new InvalidOperationException(Reason);

    /// <summary>Tables of the results, within 80 columns; or why there are none.</summary>
    public override string ToString() => Reason ?? SimulationReport.Text(this);

    private IEnumerable<string> Doubts(Problem problem)
    {
        string[] thin = [.. Policies.Where(policy => policy.EffectiveSampleSize < FewestEffective).Select(policy => PolicyNames.Of(policy.Name))];
        if (thin.Length > 0)
        {
            yield return $"a few paths decide the certainty equivalent of {Wording.List(thin)}, so its interval is too narrow; use more --paths";
        }

        if (FailedSolves + EdgeMoves > 0)
        {
            yield return $"{FailedSolves} states had no solution and were traded myopically, "
                + $"and {EdgeMoves} moves out of a price's domain were not made";
        }

        if (problem.Limits is not null || problem.Costs is not null)
        {
            yield return "the policies meet any limits and pay any costs, but the predicted value is that without either";
        }

        if (problem.Forecasts.Count > 0)
        {
            yield return "the forecasts are taken to be true, and only the recommended policy trades on them";
        }

        if (problem.Benchmark is not null)
        {
            yield return "each policy's wealth is relative to the benchmark, which only the recommended one follows";
        }
    }
}
