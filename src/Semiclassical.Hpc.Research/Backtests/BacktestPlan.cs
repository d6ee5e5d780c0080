using static Semiclassical.Hpc.Research.OptionCheck;

namespace Semiclassical.Hpc.Research;

/// <summary>All that a backtest goes by, with its defaults filled in.</summary>
internal sealed record BacktestPlan
{
    private const double DearestCost = 0.1;

    // A volatility from fewer rows is too often far too low.
    private const int FewestRowsToEnter = 40;

    public BacktestPlan(FitOptions fit, BacktestOptions? schedule = null)
    {
        Fit = fit;
        Utility = fit.Utility;
        Horizon = fit.Horizon;
        Rate = fit.Rate;
        Wealth = fit.Wealth;
        Limits = fit.Limits;
        Costs = fit.Costs ?? new() { Proportional = BacktestOptions.DefaultCost };

        schedule ??= new();
        Window = schedule.Window;
        MinHistory = schedule.MinHistory;
        Refit = schedule.Refit;
        Rebalance = schedule.Rebalance;
        Delay = schedule.Delay;
        Forecasts = [.. schedule.Forecasts];
        Volumes = schedule.Volumes;
        DelistingPayout = schedule.DelistingPayout;
    }

    /// <summary>
    /// What the recommended account keeps to until a volatility or gross limit is given. A volatility alone allows any amount of a
    /// pegged price, whose risk is a jump that no window shows. With these weights, one price must move by half to ruin the account.
    /// </summary>
    public static Limits DefaultLimits { get; } = new() { Volatility = 0.2, MinWeight = -2, MaxWeight = 2 };

    public FitOptions Fit { get; init; }

    /// <summary>What was guessed or left out in reading the prices.</summary>
    public IReadOnlyList<string> ReadWarnings { get; init; } = [];

    /// <summary>Of constant relative risk aversion, so that holdings are in proportion to wealth.</summary>
    public Utility Utility { get; init; }

    /// <summary>In years. It rolls: each decision looks this far ahead.</summary>
    public double Horizon { get; init; }

    public double Rate { get; init; }

    public double Wealth { get; init; }

    /// <summary>They may name any traded asset, whenever it enters or leaves.</summary>
    public Limits? Limits { get; init; }

    /// <summary>Every account pays them. Only the recommended one trades in lots. An interval of 0 stands for the time between rows.</summary>
    public Costs Costs { get; init; }

    public int Window { get; init; }

    public int? MinHistory { get; init; }

    /// <summary>The rows before the first trade.</summary>
    public int WarmUp => Window == BacktestOptions.AllRows ? MinHistory ?? BacktestOptions.UsualWindow : Window;

    /// <summary>The rows that an asset needs in order to enter. Without factors, the shortest history sets the dates of the correlation.</summary>
    public int RowsToEnter => MinHistory ?? (Fit.HasFactors ? Math.Min(Math.Max(WarmUp / 4, FewestRowsToEnter), WarmUp) : WarmUp);

    public int Refit { get; init; }

    public int Rebalance { get; init; }

    public int Delay { get; init; }

    public IReadOnlyList<ForecastHistory> Forecasts { get; init; }

    public AssetTable? Volumes { get; init; }

    /// <summary>The limits of the accounts that trade as if that were free. They have no caps on trading.</summary>
    public Limits? LimitsOnHoldings => Limits is null
        ? null
        : Limits with { Turnover = null, Participation = null, Participations = new Dictionary<string, double>(), Slack = 0 };

    public AssetValues DelistingPayout { get; init; }

    /// <summary>Whether the limits that were given bound the whole book's risk, so that the defaults are not needed.</summary>
    public bool LimitsRisk => Limits is { Volatility: not null } or { GrossLeverage: not null };

    public Limits RecommendedLimits => LimitsRisk ? Limits! : WithDefaultRisk(Limits ?? new());

    /// <exception cref="InvalidProblemException">A value is unusable, or names something that is not one of these series.</exception>
    public void Check(IReadOnlyList<PriceSeries> history)
    {
        Fit.Check(history);
        Fit.CheckBenchmark([.. history.Select(series => series.Name)]);
        CheckForecasts();
        RefuseIf(Window <= Screening.FewestSteps, "--window", $"must be more than {Screening.FewestSteps} rows");
        RefuseIf(MinHistory <= Screening.FewestSteps, "--min-history", $"must be more than {Screening.FewestSteps} rows");
        RefuseIf(MinHistory > Window, "--min-history", "must be at most --window");
        RefuseIf(Fit.RiskModel is not null, "--exposures", "is a risk model of one date, so a backtest would look ahead with it; use --factors");
        RefuseIf(Refit < 1, "--refit", "must be at least 1 row");
        RefuseIf(Rebalance < 1, "--rebalance", "must be at least 1 row");
        RefuseIf(Delay < 0, "--delay", "must be 0 rows or more");

        string[] traded = [.. history.Select(series => series.Name).Except(Fit.Signals)];
        RefuseIf(
            traded.Any(asset => Costs.Proportional[asset] > DearestCost),
            "--cost", "is a share of the value traded, from 0 to 0.1; 5 bp is 0.0005");
        CheckNames([.. traded]);
    }

    // A default weight gives way where it would contradict one that was given.
    private static Limits WithDefaultRisk(Limits given)
    {
        bool asksForMore = given.MinWeight > DefaultLimits.MaxWeight || given.MinWeights.Values.Any(least => least > DefaultLimits.MaxWeight);
        bool asksForLess = given.MaxWeight < DefaultLimits.MinWeight || given.MaxWeights.Values.Any(most => most < DefaultLimits.MinWeight);
        return given with
        {
            Volatility = DefaultLimits.Volatility,
            MinWeight = given.MinWeight ?? (asksForLess ? null : DefaultLimits.MinWeight),
            MaxWeight = given.MaxWeight ?? (asksForMore ? null : DefaultLimits.MaxWeight),
        };
    }

    private void CheckNames(HashSet<string> traded)
    {
        const string Why = "is not one of the traded assets";
        string? stranger = DelistingPayout.Named.Keys.Except(traded).Order().FirstOrDefault();
        RefuseIf(stranger is not null, "--delisting-payout", $"names '{stranger}', which {Why}", stranger);
        foreach ((FieldName field, string asset) in CostDefinitions.Table.NamedAssets(Costs).Concat(LimitDefinitions.Table.NamedAssets(RecommendedLimits)))
        {
            if (!traded.Contains(asset))
            {
                throw Require.Misnamed(field, asset, Why);
            }
        }
    }

    private void CheckForecasts()
    {
        var names = new HashSet<string>();
        foreach (ForecastHistory forecast in Forecasts)
        {
            ArgumentNullException.ThrowIfNull(forecast?.Table, nameof(Forecasts));
            RefuseIf(string.IsNullOrWhiteSpace(forecast.Name), "--forecast", "and --scores each need a name");
            RefuseIf(!names.Add(forecast.Name), "--forecast", $"and --scores give two forecasts called '{forecast.Name}'; name them apart, as NAME=FILE");
            RefuseIf(forecast.HalfLife is not (null or > 0), "--half-life", $"of '{forecast.Name}' must be positive");
            AssetValues.Checked(forecast.Size ?? 0, $"--forecast-size of '{forecast.Name}'", Require.NotNegative);
        }
    }
}
