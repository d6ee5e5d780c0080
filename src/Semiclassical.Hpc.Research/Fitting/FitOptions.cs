namespace Semiclassical.Hpc.Research;

internal enum Estimator
{
    /// <summary>The posterior mean under a prior that the assets share, which stays small on noise.</summary>
    Pooled,

    /// <summary>Plain regression on the prices as they stand, which takes noise for reversion.</summary>
    LeastSquares,
}

/// <summary>Which model to fit, and how.</summary>
/// <param name="Model">A process, linear or log-linear.</param>
internal sealed record FitOptions(string Model)
{
    public Estimator Estimator { get; init; }

    /// <summary>Assets whose process is not the model's.</summary>
    public IReadOnlyDictionary<string, ProcessKind> Processes { get; init; } = new Dictionary<string, ProcessKind>();

    /// <summary>The columns that forecast the others and are not traded. Only a linear or log-linear model has them.</summary>
    public IReadOnlyList<string> Signals { get; init; } = [];

    /// <summary>The number of cointegrating relations, in each group if there are groups; tested for if null.</summary>
    public int? Rank { get; init; }

    /// <summary>The sets of assets within which relations are sought, each apart from the rest; all the assets together if empty.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Groups { get; init; } = [];

    /// <summary>The weight of the identity in the correlation; estimated if null.</summary>
    public double? Shrinkage { get; init; }

    /// <summary>The cash rate. An asset that shows no edge is taken to earn this, with its yield.</summary>
    public double Rate { get; init; }

    /// <summary>What holding an asset pays, as a yearly share of its price. It replaces the yield of any dividends.</summary>
    public IReadOnlyDictionary<string, double> Yields { get; init; } = new Dictionary<string, double>();

    /// <summary>The same for every asset that <see cref="Yields"/> does not name.</summary>
    public double? CommonYield { get; init; }

    /// <summary>Inferred from the dates if null.</summary>
    public double? StepsPerYear { get; init; }

    /// <summary>The length of the trading day, for intraday prices; inferred if null.</summary>
    public double? SessionHours { get; init; }

    /// <summary>Whether faults in the prices are only named, as they always are under least squares.</summary>
    public bool TakesPricesAsIs { get; init; }

    /// <summary>Whether an asset that cannot be fitted is left out with a warning, rather than being an error.</summary>
    public bool MayLeaveOut { get; init; }

    public bool IsLinear => Model is "linear" or "log-linear";

    public bool IsPooled => Estimator == Estimator.Pooled;

    public bool MendsPrices => IsPooled && !TakesPricesAsIs;

    public ProcessKind ProcessOf(string asset) =>
        Processes.TryGetValue(asset, out ProcessKind kind) ? kind : Spelling.Parse<ProcessKind>(Model, "--model, unless linear or log-linear,");

    public bool SeeksReversion(string asset) => IsLinear || ProcessOf(asset) is not (ProcessKind.Lognormal or ProcessKind.Cev);

    public double? YieldOf(string asset) => Yields.TryGetValue(asset, out double own) ? own : CommonYield;

    /// <summary>Refuses options that no prices of these assets could satisfy.</summary>
    public void Check(IReadOnlyList<PriceSeries> series)
    {
        string[] columns = [.. series.Select(one => one.Name)];
        string[] assets = [.. columns.Except(Signals)];
        CheckSignals(columns, assets);

        string[] grouped = [.. Groups.SelectMany(group => group)];
        RequireAssets("--process", Processes.Keys, assets);
        RequireAssets("--yield", Yields.Keys, assets);
        RequireAssets("--group", grouped, assets);

        int mostRelations = Groups.Select(group => group.Count).DefaultIfEmpty(assets.Length).Min();
        RefuseIf(IsLinear && Processes.Count > 0, $"--process does not apply to --model {Model}");
        RefuseIf(!IsLinear && Rank is not null, "--rank applies only to --model linear or log-linear");
        RefuseIf(!IsLinear && Groups.Count > 0, "--group applies only to --model linear or log-linear");
        RefuseIf(
            mostRelations == 0 || grouped.Distinct().Count() < grouped.Length,
            "each --group must name assets, and no asset may be named twice");
        RefuseIf(
            Rank < 0 || Rank > mostRelations,
            $"--rank must be from 0 to the {mostRelations} assets{(Groups.Count > 0 ? " of a group" : "")}");
        RefuseIf(Shrinkage is not (null or (>= 0 and <= 1)), "--shrinkage must be auto, or from 0 to 1");
        RefuseIf(StepsPerYear is not (null or (> 0 and < 1e12)), "--steps-per-year must be positive");
        RefuseIf(SessionHours is not (null or (> 0 and <= 24)), "--session-hours must be more than 0, and at most 24");
        RefuseIf(
            assets.Any(asset => YieldOf(asset) is not (null or (>= -1 and <= 1))),
            "--yield is a yearly share of the price, from -1 to 1; 3% is 0.03");
        Require.Finite(Rate, "--rate");
        if (!IsLinear)
        {
            ProcessOf("");
        }
    }

    private void CheckSignals(string[] columns, string[] assets)
    {
        if (Signals.Count == 0)
        {
            return;
        }

        string? unknown = Signals.Except(columns).FirstOrDefault();
        string? paying = Yields.Keys.Intersect(Signals).FirstOrDefault();
        string? grouped = Groups.SelectMany(group => group).Intersect(Signals).FirstOrDefault();
        RefuseIf(!IsLinear, $"--signals needs --model linear or log-linear, since under {Model} no column forecasts another");
        RefuseIf(unknown is not null, $"--signals names '{unknown}', which no file has; choose among {Wording.List(columns)}");
        RefuseIf(Signals.Distinct().Count() < Signals.Count, "--signals must name each column once");
        RefuseIf(assets.Length == 0, "--signals leaves nothing to trade; name fewer, or add prices with another file or --assets");
        RefuseIf(paying is not null, $"--yield names '{paying}', but a signal is not held and pays nothing; leave it out");
        RefuseIf(grouped is not null, $"--group names '{grouped}', but relations are among traded assets, not signals; leave it out");
    }

    private static void RequireAssets(string option, IEnumerable<string> named, string[] assets)
    {
        string? stranger = named.Except(assets).FirstOrDefault();
        RefuseIf(stranger is not null, $"{option} names '{stranger}', which is not one of the assets");
    }

    private static void RefuseIf(bool isWrong, string fault)
    {
        if (isWrong)
        {
            throw new InvalidProblemException(fault);
        }
    }
}
