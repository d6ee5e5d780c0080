namespace Semiclassical.Hpc.Research;

/// <summary>Trades the policies on common paths drawn from the model. The threads do not change the result.</summary>
internal sealed class Simulator
{
    private const int Groups = 16;
    private const int MostDefaultSteps = 5000;

    /// <summary>A trading error costs only its square, so loose solves do.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>Forecasts take exact steps, and so need this many times fewer than a price that reverts as fast.</summary>
    private const double ForecastStepShare = 10;

    private static readonly string[] Names = ["myopic", "order 0", "order 1", PolicyNames.Recommended];

    public Simulator(Problem problem, SimulationOptions options, CancellationToken cancellation = default)
    {
        if (problem.Model is GeneralModel)
        {
            throw new InvalidProblemException("model.type: a general model cannot be simulated, as the paths need a constant correlation");
        }

        double timeLeft = problem.Investment.TimeLeft(problem.State.Time);
        double fastestForecast = problem.Forecasts.Max(forecast => Math.Log(2) / forecast.HalfLife) ?? 0;
        double relaxations = timeLeft * Math.Max(problem.Model.FastestSpeed, fastestForecast / ForecastStepShare);
        double interval = problem.Costs?.Interval ?? 0;
        Steps = options.Steps ?? DefaultSteps(relaxations, interval > 0 ? timeLeft / interval : 0);
        Check(options.Paths, relaxations);

        double step = timeLeft / Steps;
        StepsPerDecision = interval > step ? (int)Math.Min(Math.Round(interval / step), Steps) : 1;
        Policy policy = CreatePolicy(problem, StepsPerDecision * step);
        int each = ((options.Paths ?? DefaultPaths(policy, relaxations)) + Groups - 1) / Groups;
        Paths = each * Groups;

        int done = 0;
        var groups = new Outcomes[Groups];
        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        void Run(int group)
        {
            var traded = new TradedPaths(policy, problem.State, each, step, new NormalStream(options.Seed, group));
            for (int j = 0; j < Steps; j++)
            {
                cancellation.ThrowIfCancellationRequested();
                traded.Advance(problem.State.Time + (j * step), decides: j % StepsPerDecision == 0, cancellation);
                options.Progress?.Invoke((double)Interlocked.Increment(ref done) / Groups / Steps);
            }

            groups[group] = new(traded.Gains, traded.CostsPaid, traded.FailedSolves, traded.EdgeMoves);
        }

        try
        {
            Parallel.For(0, Groups, parallel, Run);
        }
        catch (AggregateException faults) when (faults.InnerException is InvalidProblemException fault)
        {
            throw fault;
        }

        double[] Gains(int kind) => [.. groups.SelectMany(group => group.Gains[kind])];
        double MeanCosts(int kind) => groups.Sum(group => group.CostsPaid[kind]) / Paths;
        double[] myopicGains = Gains((int)SimulatedPolicy.Myopic);
        Policies = [.. Names.Select((name, kind) => new PolicyResult(name, problem, Gains(kind), myopicGains, MeanCosts(kind)))];
        FailedSolves = groups.Sum(group => group.FailedSolves);
        EdgeMoves = groups.Sum(group => group.EdgeMoves);
    }

    public int Paths { get; }

    public int Steps { get; }

    /// <summary>The policies trade once in this many steps: the nearest to the problem's interval between decisions.</summary>
    public int StepsPerDecision { get; }

    public long FailedSolves { get; }

    public long EdgeMoves { get; }

    /// <summary>In the order of <see cref="SimulatedPolicy"/>.</summary>
    public IReadOnlyList<PolicyResult> Policies { get; }

    // Enough for the fastest reversion, and a whole number of them between decisions.
    private static int DefaultSteps(double relaxations, double decisions)
    {
        double needed = Math.Clamp(50 * relaxations, 100, MostDefaultSteps);
        double whole = Math.Round(decisions);
        return (int)(whole < 1 ? needed : whole > MostDefaultSteps ? MostDefaultSteps : whole * Math.Ceiling(needed / whole));
    }

    // The trading rule is told the interval at which it really decides.
    private static Policy CreatePolicy(Problem problem, double interval)
    {
        Investment investment = problem.Investment.FixedAt(problem.State.Time);
        var value = new ValueFunction(investment, new() { Tolerance = Tolerance, Provider = problem.Options.Provider });
        Costs? costs = problem.Costs is { } given ? given with { Interval = interval } : null;
        return Policy.For(problem, value, costs);
    }

    // A few seconds' worth: each state is solved afresh.
    private int DefaultPaths(Policy policy, double relaxations)
    {
        double forAssets = 1 + Math.Pow(policy.Value.Frame.Count / 5.0, 2);
        double forMethod = policy.Value.Engine.Method == SolveMethod.ClosedForm ? 0.1 : 1 + (relaxations / 10);
        double ofOneSolve = forAssets * forMethod;
        return (int)Math.Clamp(2e6 * StepsPerDecision / (Steps * ofOneSolve), 128, 16384);
    }

    private void Check(int? paths, double relaxations)
    {
        double fewestSteps = Math.Max(1, Math.Ceiling(2 * relaxations));
        if (paths is < 2 * Groups or > 10_000_000 || Steps > 1_000_000 || Steps < fewestSteps)
        {
            throw Require.Invalid($"--paths must be from {2 * Groups} to ten million, and --steps from {fewestSteps} to a million");
        }
    }

    private readonly record struct Outcomes(double[][] Gains, double[] CostsPaid, long FailedSolves, long EdgeMoves);
}
