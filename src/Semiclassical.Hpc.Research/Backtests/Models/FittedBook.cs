using System.Diagnostics.CodeAnalysis;

namespace Semiclassical.Hpc.Research;

/// <summary>One fit of some of the market's assets, with the policies that trade on it until the next.</summary>
internal sealed class FittedBook
{
    // Far inside both the no-trade band and the error of any fit.
    private const double TradingTolerance = 1e-3;

    private readonly Market market;
    private readonly ModelFit fit;
    private readonly ValueFunction exact;
    private readonly ValueFunction rough;
    private readonly Limits recommendedLimits;
    private readonly Limits? freeLimits;
    private readonly Costs costs;
    private (int Row, ModelledRow? Model) latest = (-1, null);

    /// <exception cref="InvalidProblemException">These assets cannot meet the limits.</exception>
    public FittedBook(ModelFit fit, Market market, BacktestPlan options)
    {
        this.market = market;
        this.fit = fit;
        Assets = [.. fit.Model.AssetNames.Select(name => Array.IndexOf(market.Names, name))];
        Traded = Array.ConvertAll(fit.Traded, asset => Assets[asset]);
        YearsPerRow = fit.Panel.Sampling.Years;

        HashSet<string> traded = [.. Traded.Select(asset => market.Names[asset])];
        Benchmark = options.Fit.BenchmarkOf(traded);
        recommendedLimits = options.RecommendedLimits.For(traded);
        freeLimits = options.LimitsOnHoldings?.For(traded);
        costs = options.Costs.For(traded) with { Interval = options.Costs.Interval > 0 ? options.Costs.Interval : YearsPerRow };

        // Each trade brings its own volumes, but a cap on participation is refused without any.
        costs = options.Volumes is null ? costs : costs with { Volume = 1 };
        exact = new(new Investment(fit.Model, options.Utility, options.Horizon, options.Rate), new SolverOptions());
        rough = exact.With(new SolverOptions { Tolerance = TradingTolerance });
        Follow([]);
    }

    /// <summary>For each of the model's assets, its place in the market.</summary>
    public int[] Assets { get; }

    /// <summary>The same for those that are not signals.</summary>
    public int[] Traded { get; }

    public double YearsPerRow { get; }

    /// <summary>Null if there is none.</summary>
    public AssetValues? Benchmark { get; }

    /// <summary>Keeps to the limits that were given, and chooses as if trading were free.</summary>
    public Policy Frictionless { get; private set; }

    /// <summary>Keeps to the recommended account's limits, and knows the costs.</summary>
    public Policy Recommended { get; private set; }

    /// <summary>Replaces the policies by ones that know these forecasts' half-lives and sizes. Each trade brings their returns.</summary>
    [MemberNotNull(nameof(Frictionless), nameof(Recommended))]
    public void Follow(Forecast[] forecasts)
    {
        var outlook = new Outlook(forecasts, Benchmark, fit.Model);
        Frictionless = new(exact, freeLimits, outlook: outlook);
        Frictionless.FixHedgeShare(1);
        Recommended = new(rough, recommendedLimits, costs, outlook: outlook);
    }

    /// <summary>From a number for each asset of the market to one for each of the model's.</summary>
    public double[] ToModel(double[] values) => Vectors.Pick(values, Assets);

    /// <summary>The reverse, with zero for the assets outside the model.</summary>
    public double[] ToMarket(double[] values) => Vectors.Place(values, Assets, market.Count);

    /// <summary>Null if the model does not admit the row's prices. An asset that was not listed yet has its price of the fit.</summary>
    public ModelledRow? At(int row)
    {
        if (latest.Row != row)
        {
            double[] prices = Vectors.Of(Assets.Length, i => market.RowsListed(row, Assets[i]) > 0 ? market.Prices(row)[Assets[i]] : fit.Panel.State[i]);
            bool isAdmitted = exact.Investment.FirstRefused(prices) < 0;
            latest = (row, isAdmitted ? new(fit.ProspectsAt(prices), Traded, ToMarket(prices)) : null);
        }

        return latest.Model;
    }
}
