namespace Semiclassical.Hpc.Research;

/// <summary>The definitions of the options that say which model to fit and for whom, and all of a fit's tables together.</summary>
internal sealed class FitDefinitions : Definitions<FitOptions>
{
    public static OptionTable<FitOptions> Model { get; } = new("Model", new(model: ""),
    [
        Define("model", "--model", Forms.Text,
            "lognormal, ornstein-uhlenbeck, exponential-ou, cir, cev, ckls, linear or log-linear; or random-walk, which fits risk alone.",
            fit => fit.Model, (fit, model) => fit with { Model = model! })
            with { IsRequired = true },

        Define("estimator", "--estimator", Forms.Choice<Estimator>(),
            "pooled, which shrinks what may be noise, or least-squares.",
            fit => fit.Estimator, (fit, estimator) => fit with { Estimator = estimator }),

        Define("process", "--process", new ProcessesForm(),
            "Assets with another process, as A=cir,B=lognormal.",
            fit => fit.Processes, (fit, processes) => fit with { Processes = processes }),

        Define("factors", "--factors", new CountOrWordForm("auto", FitOptions.AutoFactors).OrNone(),
            "The number of statistical factors that give the correlation, or auto. Without it the correlation is a full matrix.",
            fit => fit.Factors, (fit, count) => fit with { Factors = count }),

        Define("rank", "--rank", Forms.Count.OrAuto(),
            "The number of cointegrating relations, or auto to test for it.",
            fit => fit.Rank, (fit, rank) => fit with { Rank = rank }),

        Define("group", "--group", new NameListsForm(),
            "Assets to test for relations apart from the rest, as A,B. Repeat it for each group.",
            fit => fit.Groups, (fit, groups) => fit with { Groups = groups }),

        Define("shrinkage", "--shrinkage", Forms.Share.OrAuto(),
            "The identity's weight in the correlation, from 0 to 1, or auto. With least-squares the default is 0.",
            fit => fit.Shrinkage, (fit, weight) => fit with { Shrinkage = weight }),

        Define("yield", "--yield", Forms.ShareByAsset,
            "What holding an asset pays, as a yearly share of its price.",
            fit => new(fit.Yield, fit.Yields), (fit, shares) => fit with { Yield = shares.Others, Yields = shares.Named }),

        Define("stepsPerYear", "--steps-per-year", Forms.Number.OrAuto(),
            "The rows in a year; auto infers them from the dates.",
            fit => fit.StepsPerYear, (fit, steps) => fit with { StepsPerYear = steps }),

        Define("sessionHours", "--session-hours", Forms.Number.OrAuto(),
            "The length of the trading day, for intraday prices.",
            fit => fit.SessionHours, (fit, hours) => fit with { SessionHours = hours }),

        Define("asIs", "--as-is", Forms.Switch,
            "Name bad prints, stale runs and bounce, but fit the prices as they stand.",
            fit => fit.AsIs, (fit, asIs) => fit with { AsIs = asIs }),
    ]);

    public static OptionTable<FitOptions> Investor { get; } = new("Investor", new(model: ""),
    [
        ProblemDefinitions.Gamma.In<FitOptions>("gamma", fit => fit.Gamma, (fit, gamma) => fit with { Gamma = gamma }),
        ProblemDefinitions.Horizon.In<FitOptions>("horizon", fit => fit.Horizon, (fit, years) => fit with { Horizon = years }),
        ProblemDefinitions.RollingHorizon.In<FitOptions>(
            "rollingHorizon", fit => fit.RollingHorizon, (fit, rolls) => fit with { RollingHorizon = rolls }),
        ProblemDefinitions.Rate.In<FitOptions>("rate", fit => fit.Rate, (fit, rate) => fit with { Rate = rate }),
        ProblemDefinitions.Wealth.In<FitOptions>("wealth", fit => fit.Wealth, (fit, money) => fit with { Wealth = money }),

        Define("benchmark", "--benchmark", new BenchmarkForm(),
            "The weights from which risk and results are measured: shares by asset, a file of them, or equal.",
            fit => (Weights: fit.Benchmark, IsEqual: fit.HasEqualBenchmark),
            (fit, given) => fit with { Benchmark = given.Weights, HasEqualBenchmark = given.IsEqual }),
    ]);

    /// <summary>Those that a backtest has too.</summary>
    public static IReadOnlyList<OptionTable> SharedTables { get; } = [Model, ReadDefinitions.Table, Investor, LimitDefinitions.Table, CostDefinitions.Table];

    public static IReadOnlyList<OptionTable> Tables { get; } = [.. SharedTables, RiskDefinitions.Table];

    /// <param name="assets">The names that a value may use; null to leave them for the fit to check.</param>
    /// <param name="usualCosts">The costs that the options change; null for none.</param>
    public static FitOptions Read(Field root, IReadOnlySet<string>? assets = null, Costs? usualCosts = null) =>
        Investor.Change(Model.Change(null, root, assets), root, assets) with
        {
            RiskModel = RiskDefinitions.Read(root),
            Limits = LimitDefinitions.Table.ChangeIfGiven(null, root, assets),
            Costs = CostDefinitions.Table.ChangeIfGiven(usualCosts, root, assets),
        };

    /// <summary>A warning for each share that was probably meant as a percentage.</summary>
    public static IEnumerable<string> Warnings(FitOptions fit) =>
        [.. Investor.Warnings(fit), .. LimitDefinitions.Table.Warnings(fit.Limits), .. CostDefinitions.Table.Warnings(fit.Costs)];
}
