namespace Semiclassical.Hpc.Problems;

/// <summary>The definitions of a problem's own options, and all its tables together.</summary>
internal sealed class ProblemDefinitions : Definitions<ProblemDraft>
{
    // Benchmark weights that sum to this much were probably meant as percentages.
    private const double DoubtfulBenchmark = 10;

    public static OptionDefinition<ProblemDraft, double> Gamma { get; } = Define("utility.gamma", "--gamma", Forms.Number,
        "Risk aversion. It is relative, unless a problem file gives another kind of utility.",
        draft => draft.Utility.Kind == UtilityKind.Log ? double.NaN : draft.Utility.Gamma,
        (draft, gamma) => draft with { Utility = WithGamma(draft.Utility, gamma) });

    public static OptionDefinition<ProblemDraft, double> Horizon { get; } = Define("horizon", "--horizon", Forms.Years,
        "The time at which wealth is judged.",
        draft => draft.Horizon, (draft, years) => draft with { Horizon = years });

    public static OptionDefinition<ProblemDraft, bool> RollingHorizon { get; } = Define("rollingHorizon", "--rolling-horizon", Forms.Switch,
        "Keep the horizon that far ahead, whatever the time.",
        draft => draft.RollingHorizon, (draft, rolls) => draft with { RollingHorizon = rolls });

    public static OptionDefinition<ProblemDraft, double> Rate { get; } = Define("rate", "--rate", Forms.Share,
        "The yearly rate on cash.",
        draft => draft.Rate, (draft, rate) => draft with { Rate = rate }) with
    {
        IsAlwaysWritten = true,
        DoubtfulFrom = 1,
    };

    public static OptionDefinition<ProblemDraft, double> Wealth { get; } = Define("state.wealth", "--wealth", Forms.Number,
        "The value of cash and holdings together.",
        draft => draft.Wealth, (draft, money) => draft with { Wealth = money });

    public static OptionTable<ProblemDraft> Investor { get; } = new("Investor", new(), [Gamma, Horizon, RollingHorizon, Rate]);

    public static OptionTable<ProblemDraft> State { get; } = new("State", new(),
    [
        Define("state.time", "--time", Forms.Years,
            "The time now, on the horizon's clock.",
            draft => draft.Time, (draft, years) => draft with { Time = years })
            with { IsAlwaysWritten = true },

        Wealth,

        Define("state.frozen", "--frozen", Forms.Names,
            "The assets that must not be traded now.",
            draft => draft.Frozen, (draft, names) => draft with { Frozen = names })
            with { IsForTrades = true },
    ]);

    public static OptionTable<ProblemDraft> Outlook { get; } = new("Forecasts", new(),
    [
        Define("forecasts", "--forecast", new ForecastsForm(),
            $"Yearly returns that add to the model's, as {ForecastsForm.Pattern}. "
                + "On the command line a CSV file of assets and returns may stand for the first two parts.",
            draft => draft.Forecasts, (draft, forecasts) => draft with { Forecasts = forecasts })
            with { Aliases = ["--forecasts"], DoubtfulFrom = 1, IsForTrades = true },

        // Zero, unlike null, is what an asset that is not named has, so a file need not write it out.
        Define("benchmark", "--benchmark", Forms.ShareByAsset,
            "The weights from which risk, and the limit on volatility, are measured.",
            draft => draft.Benchmark is { Others: 0, Named.Count: > 0 } named ? new(null, named.Named) : (ByAsset)draft.Benchmark,
            (draft, weights) => draft with { Benchmark = weights.ToValuesIfAny() })
            with { IsForTrades = true },
    ]);

    public static IReadOnlyList<OptionTable> Tables { get; } =
        [Investor, State, Outlook, LimitDefinitions.Table, CostDefinitions.Table, SolverDefinitions.Table];

    /// <summary>The draft, with what a JSON object gives. All that the object does not name stays as it is.</summary>
    /// <remarks>The assets are the names that a value may use; null to leave them for the problem to check.</remarks>
    public static ProblemDraft Change(ProblemDraft draft, Field root, IReadOnlySet<string>? assets = null)
    {
        draft = Investor.Change(draft, root, assets);
        draft = State.Change(draft, root, assets);
        draft = Outlook.Change(draft, root, assets);
        return draft with
        {
            Limits = LimitDefinitions.Table.ChangeIfGiven(draft.Limits, root, assets),
            Costs = CostDefinitions.Table.ChangeIfGiven(draft.Costs, root, assets),
            Options = SolverDefinitions.Table.Change(draft.Options, root, assets),
        };
    }

    /// <summary>A warning for each share that was probably meant as a percentage.</summary>
    public static IEnumerable<string> Warnings(Problem problem)
    {
        var draft = ProblemDraft.Of(problem);
        return
        [
            .. Investor.Warnings(draft),
            .. Outlook.Warnings(draft),
            .. BenchmarkWarnings(problem),
            .. LimitDefinitions.Table.Warnings(draft.Limits),
            .. CostDefinitions.Table.Warnings(draft.Costs),
        ];
    }

    private static IEnumerable<string> BenchmarkWarnings(Problem problem) =>
        problem.Benchmark?.For(problem.Model, "benchmark").Sum(Math.Abs) is >= DoubtfulBenchmark and var total
            ? [$"benchmark sums to {Unit.Share.Show(total)} of wealth; if its weights are percentages, write 5% as 0.05 or 5%"]
            : [];

    // The log utility is that of constant relative risk aversion, with a gamma of 1.
    private static Utility WithGamma(Utility utility, double gamma) => utility.Kind switch
    {
        UtilityKind.Cara => Utility.Cara(gamma),
        UtilityKind.Hara => Utility.Hara(utility.A, utility.B, gamma),
        _ => Utility.Crra(gamma),
    };
}
