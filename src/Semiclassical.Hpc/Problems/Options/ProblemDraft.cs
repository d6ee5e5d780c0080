namespace Semiclassical.Hpc.Problems;

/// <summary>The parts of a problem but its model, not yet checked together. A problem is changed by changing its draft.</summary>
internal sealed record ProblemDraft
{
    public Utility Utility { get; init; } = Utility.Log;

    public double Horizon { get; init; } = double.NaN;

    public bool RollingHorizon { get; init; }

    public double Rate { get; init; }

    public double Time { get; init; }

    public double[] Prices { get; init; } = [];

    public double Wealth { get; init; } = double.NaN;

    public double[] Holdings { get; init; } = [];

    public IReadOnlyList<string> Frozen { get; init; } = [];

    public IReadOnlyList<Forecast> Forecasts { get; init; } = [];

    public AssetValues? Benchmark { get; init; }

    public Limits? Limits { get; init; }

    public Costs? Costs { get; init; }

    public SolverOptions Options { get; init; } = new();

    public static ProblemDraft Of(Problem problem) => new()
    {
        Utility = problem.Utility,
        Horizon = problem.Horizon,
        RollingHorizon = problem.RollingHorizon,
        Rate = problem.Rate,
        Time = problem.State.Time,
        Prices = problem.State.Prices.ToArray(),
        Wealth = problem.State.Wealth,
        Holdings = problem.State.Holdings.ToArray(),
        Frozen = problem.State.Frozen,
        Forecasts = problem.Forecasts,
        Benchmark = problem.Benchmark,
        Limits = problem.Limits,
        Costs = problem.Costs,
        Options = problem.Options,
    };

    /// <exception cref="InvalidProblemException">The parts do not suit the model, or each other.</exception>
    public Problem Build(MarketModel model)
    {
        var state = new MarketState(Time, Prices, Wealth) { Holdings = Holdings, Frozen = Frozen };

        // A cap on participation is checked against the volumes, so the costs come first.
        return new(model, Utility, Horizon, RollingHorizon, state, Rate, Options)
        {
            Costs = Costs,
            Limits = Limits,
            Forecasts = Forecasts,
            Benchmark = Benchmark,
        };
    }
}
