namespace Semiclassical.Hpc.Research;

/// <summary>A model fitted to price histories, with all that a report says about it.</summary>
internal sealed class ModelFit
{
    // Few real books keep up a Sharpe ratio beyond this.
    private const double IncredibleSharpeRatio = 3;

    private readonly ICorrelation correlation;

    /// <summary>The warnings go to the caller's list, where they outlast an error that they may explain.</summary>
    public ModelFit(IReadOnlyList<PriceSeries> history, FitOptions options, List<string> warnings, CancellationToken cancellation = default)
    {
        Options = options;
        Panel = new PricePanel(history, options, warnings);
        if (options.IsLinear)
        {
            Linear = new LinearFit(Panel, options, warnings, cancellation);
            Model = Linear.Signals is { } signals ? ModelWithSignals.Create(Panel, Linear, signals) : Linear.Model.WithYields(Panel.Yields);
            correlation = Linear.Correlation.Among([.. Enumerable.Range(0, Panel.Count)]);
        }
        else
        {
            var separable = new SeparableFit(Panel, options, warnings);
            Assets = separable.Assets;
            Model = separable.Model.WithYields(Panel.Yields);
            correlation = separable.Correlation;
        }

        Traded = [.. Enumerable.Range(0, Model.Count).Where(Model.IsTraded)];
        LastProspects = ProspectsAt(Panel.State);
        PromisedSharpeRatio = LastProspects.SharpeRatio;
        Warn(warnings);
    }

    public FitOptions Options { get; }

    /// <summary>The prices that were fitted, their dates and their faults.</summary>
    public PricePanel Panel { get; }

    public MarketModel Model { get; }

    /// <summary>The places in the model of the panel's assets. The rest are signals.</summary>
    public int[] Traded { get; }

    /// <summary>At the last prices.</summary>
    public Prospects LastProspects { get; }

    /// <summary>Null unless the correlation is that of factors.</summary>
    public FactorModel? Factors => (Model as SeparableModel)?.Factors;

    /// <summary>The mean share of an asset's variance that those explain.</summary>
    public double ExplainedByFactors => Factors is { } factors ? 1 - Vectors.Of(factors.AssetCount, factors.SpecificShare).Average() : 0;

    /// <summary>Empty for the linear models.</summary>
    public IReadOnlyList<AssetFit> Assets { get; } = [];

    /// <summary>Null for the separable models.</summary>
    public LinearFit? Linear { get; }

    /// <summary>The weight of the identity in the correlation.</summary>
    public double Shrinkage => correlation.Shrinkage;

    /// <summary>The yearly Sharpe ratio of the myopic holdings at the last prices, if the model is true and trading is free.</summary>
    public double PromisedSharpeRatio { get; }

    public IEnumerable<PriceFault> Faults => Panel.Assets.SelectMany(asset => asset.Faults);

    /// <summary>At prices of all the model's assets and signals, which it must admit.</summary>
    public Prospects ProspectsAt(double[] prices)
    {
        (double[] drifts, double[] volatilities) = Model is LinearModel linear ? MovesOf(linear, prices) : MovesOfProcesses(prices);
        double[] excess = Vectors.Of(Traded.Length, i => drifts[i] - (Panel.FairDrift(i) * prices[Traded[i]]));
        return new(excess, volatilities, correlation);
    }

    private (double[] Drifts, double[] Volatilities) MovesOfProcesses(double[] prices) => (
        Vectors.Of(prices.Length, asset => Assets[asset].Process.DriftAt(prices[asset])),
        Vectors.Of(prices.Length, asset => Assets[asset].Process.VolatilityAt(prices[asset])));

    private (double[] Drifts, double[] Volatilities) MovesOf(LinearModel model, double[] prices)
    {
        double[] states = Vectors.Of(prices.Length, asset => model.InLogs(asset) ? Math.Log(prices[asset]) : prices[asset]);
        double Scale(int asset) => model.InLogs(asset) ? prices[asset] : 1;
        double Pull(int asset) => Vectors.Dot(Vectors.Of(states.Length, other => model.Reversion(asset, other)), states);
        return (
            Array.ConvertAll(Traded, asset => (model.Intercept[asset] - Pull(asset)) * Scale(asset)),
            Array.ConvertAll(Traded, asset => Math.Sqrt(model.Covariance(asset, asset)) * Scale(asset)));
    }

    private void Warn(List<string> warnings)
    {
        int returns = Panel.Sampling.Starts.Length;
        bool areTooFew = Factors is null && returns < NoiseCorrelation.FewestSteps(Panel.Count);
        if (areTooFew || Options.Shrinkage > 0)
        {
            string remedy = areTooFew && Linear is null ? "; --factors suits so many assets better" : "";
            warnings.Add(FormattableString.Invariant(
                $"the correlation from {returns} returns has a shrinkage of {Shrinkage:G3} toward the identity{remedy}"));
        }

        if (PromisedSharpeRatio > IncredibleSharpeRatio)
        {
            warnings.Add(FormattableString.Invariant(
                $"the model promises a Sharpe ratio of {PromisedSharpeRatio:F1}, which real markets seldom pay; backtest it, and set limits"));
        }
    }
}
