namespace Semiclassical.Hpc.Research;

/// <summary>A model fitted to price histories, with all that a report says about it.</summary>
internal sealed class ModelFit
{
    // Few real books keep up a Sharpe ratio beyond this.
    private const double IncredibleSharpeRatio = 3;

    private readonly NoiseCorrelation correlation;

    /// <summary>The warnings go to the caller's list, where they outlast an error that they may explain.</summary>
    public ModelFit(IReadOnlyList<PriceSeries> history, FitOptions options, List<string> warnings, CancellationToken cancellation = default)
    {
        Options = options;
        Panel = new PricePanel(history, options, warnings);
        if (options.IsLinear)
        {
            Linear = new LinearFit(Panel, options, warnings, cancellation);
            Model = Linear.Signals is { } signals ? ModelWithSignals.Create(Panel, Linear, signals) : Linear.Model.WithYields(Panel.Yields);
            correlation = Linear.Correlation;
        }
        else
        {
            var separable = new SeparableFit(Panel, options, warnings);
            Assets = separable.Assets;
            Model = separable.Model.WithYields(Panel.Yields);
            correlation = separable.Correlation;
        }

        PromisedSharpeRatio = SharpeRatios.Best([.. Enumerable.Range(0, Panel.Count).Select(SharpeRatioOf)], (i, j) => correlation.Matrix[i, j]);
        Warn(warnings);
    }

    public FitOptions Options { get; }

    /// <summary>The prices that were fitted, their dates and their faults.</summary>
    public PricePanel Panel { get; }

    public MarketModel Model { get; }

    /// <summary>Empty for the linear models.</summary>
    public IReadOnlyList<AssetFit> Assets { get; } = [];

    /// <summary>Null for the separable models.</summary>
    public LinearFit? Linear { get; }

    /// <summary>The weight of the identity in the correlation.</summary>
    public double Shrinkage => correlation.Shrinkage;

    /// <summary>The yearly Sharpe ratio of the myopic holdings at the last prices, if the model is true and trading is free.</summary>
    public double PromisedSharpeRatio { get; }

    public IEnumerable<PriceFault> Faults => Panel.Assets.SelectMany(asset => asset.Faults);

    private double SharpeRatioOf(int asset)
    {
        double price = Panel.LastPrices[asset];
        double drift = Linear?.DriftAt(asset, Panel.LastPrices) ?? Assets[asset].Process.DriftAt(price);
        double volatility = Linear?.VolatilityAt(asset, price) ?? Assets[asset].Process.VolatilityAt(price);
        return (drift - (Panel.FairDrift(asset) * price)) / volatility;
    }

    private void Warn(List<string> warnings)
    {
        int returns = Panel.Sampling.Starts.Length;
        if (returns < NoiseCorrelation.FewestSteps(Panel.Count) || Options.Shrinkage > 0)
        {
            warnings.Add(
                FormattableString.Invariant($"the correlation from {returns} returns has a shrinkage of {Shrinkage:G3} toward the identity"));
        }

        if (PromisedSharpeRatio > IncredibleSharpeRatio)
        {
            warnings.Add(FormattableString.Invariant(
                $"the model promises a Sharpe ratio of {PromisedSharpeRatio:F1}, which real markets seldom pay; backtest it, and set limits"));
        }
    }
}
