using static Semiclassical.Hpc.Research.OptionCheck;

namespace Semiclassical.Hpc.Research;

/// <summary>Which model to fit and how, and who invests in it. A fit or backtest checks the values.</summary>
public sealed record FitOptions
{
    /// <summary>The value of <see cref="Factors"/> that asks for as many as stand clear of the noise.</summary>
    public const int AutoFactors = -1;

    private const double LargestBenchmark = 10;

    private readonly bool isShrinkageGiven;

    /// <summary>Creates the options, with the defaults of the command.</summary>
    /// <param name="model">The value of <see cref="Model"/>.</param>
    public FitOptions(string model) => Model = model ?? throw new ArgumentNullException(nameof(model));

    /// <summary>
    /// A process for each asset: <c>lognormal</c>, <c>ornstein-uhlenbeck</c>, <c>exponential-ou</c>, <c>cir</c>, <c>cev</c> or <c>ckls</c>;
    /// one model of them all: <c>linear</c> or <c>log-linear</c>; or <c>random-walk</c>, which fits risk alone and earns what cash does.
    /// </summary>
    public string Model { get; init; }

    /// <summary>Pooled by default.</summary>
    public Estimator Estimator { get; init; }

    /// <summary>Assets whose process is not the model's.</summary>
    public IReadOnlyDictionary<string, ProcessKind> Processes { get; init; } = new Dictionary<string, ProcessKind>();

    /// <summary>The number of cointegrating relations of a linear model, in each group if there are groups; tested for if null.</summary>
    public int? Rank { get; init; }

    /// <summary>The sets of assets within which relations are sought, each apart from the rest; all the assets together if empty.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Groups { get; init; } = [];

    /// <summary>
    /// The number of statistical factors that give the correlation, or <see cref="AutoFactors"/>; null for a full matrix.
    /// With factors there may be more assets than dates, and each asset's history may begin when it will.
    /// </summary>
    public int? Factors { get; init; }

    /// <summary>
    /// A vendor's risk model, in place of <see cref="Factors"/>. It gives the correlation, and the volatility of each asset that is
    /// a random walk, lognormal or exponential OU. A backtest refuses it, since it was not known on earlier dates.
    /// </summary>
    public RiskModel? RiskModel { get; init; }

    /// <summary>The weight of the identity in the correlation, from 0 to 1; estimated if null. Unless set, it is 0 under least squares.</summary>
    public double? Shrinkage
    {
        get => isShrinkageGiven || IsPooled ? field : 0;
        init
        {
            field = value;
            isShrinkageGiven = true;
        }
    }

    /// <summary>What holding any asset pays, as a yearly share of its price. It replaces the yield of any dividends.</summary>
    public double? Yield { get; init; }

    /// <summary>The same for some assets by name, in place of <see cref="Yield"/>.</summary>
    public IReadOnlyDictionary<string, double> Yields { get; init; } = new Dictionary<string, double>();

    /// <summary>The rows in a year; inferred from the dates if null.</summary>
    public double? StepsPerYear { get; init; }

    /// <summary>The length of the trading day, for intraday prices; inferred if null.</summary>
    public double? SessionHours { get; init; }

    /// <summary>Whether faults in the prices are only named and not mended, as they always are under least squares.</summary>
    public bool AsIs { get; init; }

    /// <summary>The investor's constant relative risk aversion.</summary>
    public double Gamma { get; init; } = 5;

    /// <summary>The years from the last prices until wealth is valued.</summary>
    public double Horizon { get; init; } = 1;

    /// <summary>Whether the fitted problem keeps its horizon that far ahead, whatever the time. A backtest's always does.</summary>
    public bool RollingHorizon { get; init; }

    /// <summary>The yearly rate on cash. An asset that shows no edge is taken to earn this, with its yield.</summary>
    public double Rate { get; init; }

    /// <summary>The wealth to invest.</summary>
    public double Wealth { get; init; } = 1e6;

    /// <summary>Bounds on the holdings. A backtest's recommended strategy has defaults too, until these bound the volatility or the gross.</summary>
    public Limits? Limits { get; init; }

    /// <summary>What trading costs. With null it is free, except that a backtest charges <see cref="BacktestOptions.DefaultCost"/>.</summary>
    public Costs? Costs { get; init; }

    /// <summary>The weights from which trades measure risk, and a backtest its results; null for cash.</summary>
    public AssetValues? Benchmark { get; init; }

    /// <summary>Whether the benchmark is instead a full investment, with one weight for all the traded assets of the model.</summary>
    public bool HasEqualBenchmark { get; init; }

    /// <summary>The columns that forecast the others and are not traded, as the prices were read. Only a linear model has them.</summary>
    internal IReadOnlyList<string> Signals { get; init; } = [];

    /// <summary>Whether an asset that cannot be fitted is left out with a warning, rather than being an error.</summary>
    internal bool MayLeaveOut { get; init; }

    internal Utility Utility => Utility.Crra(Gamma);

    internal bool IsLinear => Model is "linear" or "log-linear";

    internal bool HasBenchmark => Benchmark is not null || HasEqualBenchmark;

    internal bool HasFactors => Factors is not null || RiskModel is not null;

    internal bool IsPooled => Estimator == Estimator.Pooled;

    internal bool MendsPrices => IsPooled && !AsIs;

    internal bool IsRandomWalk(string asset) => Model == "random-walk" && !Processes.ContainsKey(asset);

    internal ProcessKind ProcessOf(string asset)
    {
        if (IsRandomWalk(asset))
        {
            return ProcessKind.Lognormal;
        }

        return Processes.TryGetValue(asset, out ProcessKind kind)
            ? kind
            : Spelling.Parse<ProcessKind>(Model, "--model, unless random-walk, linear or log-linear,");
    }

    internal bool SeeksReversion(string asset) => IsLinear || ProcessOf(asset) is not (ProcessKind.Lognormal or ProcessKind.Cev);

    internal double? YieldOf(string asset) => Yields.TryGetValue(asset, out double own) ? own : Yield;

    /// <summary>The benchmark of a model's traded assets. The weight of any other stays in cash.</summary>
    internal AssetValues? BenchmarkOf(IReadOnlySet<string> traded) => HasEqualBenchmark
        ? (AssetValues)(1.0 / traded.Count)
        : Benchmark is null ? null : Forms.ShareByAsset.Narrow(Benchmark, traded).ToValues();

    /// <summary>Refuses an investor who could not invest, before any work is done.</summary>
    internal void CheckInvestor()
    {
        Require.Positive(Gamma, "--gamma");
        Require.NotNegative(Horizon, "--horizon");
        Require.Positive(Wealth, "--wealth");
    }

    /// <summary>Refuses a benchmark that names a stranger, or whose weights are probably percentages.</summary>
    internal void CheckBenchmark(IReadOnlyList<string> columns)
    {
        string[] assets = [.. columns.Except(Signals)];
        RefuseIf(Benchmark is not null && HasEqualBenchmark, "--benchmark", "is either equal or given by asset, not both");
        RequireAssets("--benchmark", AssetValues.Checked(Benchmark ?? 0, "--benchmark", Require.Finite).Named.Keys, assets);
        double total = assets.Sum(asset => Math.Abs(Benchmark?[asset] ?? 0));
        RefuseIf(total >= LargestBenchmark, "--benchmark", $"sums to {Wording.Percent(total)} of wealth; write a weight of 5% as 0.05 or 5%");
    }

    /// <summary>Refuses options that no prices of these assets could satisfy.</summary>
    internal void Check(IReadOnlyList<PriceSeries> series)
    {
        string[] columns = [.. series.Select(one => one.Name)];
        string[] assets = [.. columns.Except(Signals)];
        CheckSignals(columns, assets);
        CheckFactors(assets.Length);

        string[] grouped = [.. Groups.SelectMany(group => group)];
        RequireAssets("--process", Processes.Keys, assets);
        RequireAssets("--yield", Yields.Keys, assets);
        RequireAssets("--group", grouped, assets);

        int mostRelations = Groups.Select(group => group.Count).DefaultIfEmpty(assets.Length).Min();
        RefuseIf(!Enum.IsDefined(Estimator), "--estimator", "must be pooled or least-squares");
        RefuseIf(!Processes.Values.All(IsFittable), "--process", "must be a built-in process, not a custom one or a formula");
        RefuseIf(IsLinear && Processes.Count > 0, "--process", $"does not apply to --model {Model}");
        RefuseIf(!IsLinear && Rank is not null, "--rank", "applies only to --model linear or log-linear");
        RefuseIf(!IsLinear && Groups.Count > 0, "--group", "applies only to --model linear or log-linear");
        RefuseIf(
            mostRelations == 0 || grouped.Distinct().Count() < grouped.Length,
            "--group", "must name assets each time, and no asset twice");
        RefuseIf(
            Rank < 0 || Rank > mostRelations,
            "--rank", $"must be from 0 to the {mostRelations} assets{(Groups.Count > 0 ? " of a group" : "")}");
        RefuseIf(Shrinkage is not (null or (>= 0 and <= 1)), "--shrinkage", "must be auto, or from 0 to 1");
        RefuseIf(StepsPerYear is not (null or (> 0 and < 1e12)), "--steps-per-year", "must be positive");
        RefuseIf(SessionHours is not (null or (> 0 and <= 24)), "--session-hours", "must be more than 0, and at most 24");
        RefuseIf(
            assets.Any(asset => YieldOf(asset) is not (null or (>= -1 and <= 1))),
            "--yield", "is a yearly share of the price, from -1 to 1; 3% is 0.03");
        Require.Finite(Rate, "--rate");
        if (!IsLinear)
        {
            ProcessOf("");
        }
    }

    private void CheckFactors(int assets)
    {
        RefuseIf(IsLinear && HasFactors, "--factors", $"and --exposures do not apply to --model {Model}, which has a full covariance");
        RefuseIf(Factors is not null && RiskModel is not null, "--factors", "estimates a risk model and --exposures reads one; give only one");
        RefuseIf(RiskModel is not null && Shrinkage > 0, "--shrinkage", "does not apply to the risk model of --exposures");
        RefuseIf(Factors is not (null or AutoFactors or (>= 1 and <= Capacity.RiskFactors)), "--factors", $"must be auto, or from 1 to {Capacity.RiskFactors}");
        RefuseIf(Factors >= assets, "--factors", $"is {Factors}, but must be less than the number of assets, which is {assets}");
        RefuseIf(
            !HasFactors && assets > Capacity.DenseAssets,
            "--factors",
            $"is needed for {assets} assets, since a full correlation can have from 1 to {Capacity.DenseAssets}; or choose fewer with --assets");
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
        RefuseIf(!IsLinear, "--signals", $"needs --model linear or log-linear, since under {Model} no column forecasts another");
        RefuseIf(unknown is not null, "--signals", $"names '{unknown}', which is not among the prices; choose among {Wording.List(columns)}");
        RefuseIf(Signals.Distinct().Count() < Signals.Count, "--signals", "must name each column once");
        RefuseIf(assets.Length == 0, "--signals", "leaves nothing to trade; name fewer, or add prices with another file or --assets");
        RefuseIf(paying is not null, "--yield", $"names '{paying}', but a signal is not held and pays nothing; leave it out");
        RefuseIf(grouped is not null, "--group", $"names '{grouped}', but relations are among traded assets, not signals; leave it out");
    }

    private static bool IsFittable(ProcessKind kind) => kind is >= ProcessKind.Lognormal and <= ProcessKind.Ckls;

    private static void RequireAssets(string option, IEnumerable<string> named, string[] assets)
    {
        string? stranger = named.Except(assets).FirstOrDefault();
        RefuseIf(stranger is not null, option, $"names '{stranger}', which is not one of the assets", stranger);
    }
}
