using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>A process for each asset, and the correlation of their noise.</summary>
internal sealed class SeparableFit
{
    // A history of fewer steps than this says too little of its own volatility, or of whether it has any memory.
    private const int ShortHistory = 60;

    // A risk model whose volatilities differ from the prices' by this factor is probably daily, monthly or in percent.
    private const double OtherUnits = 2;

    private readonly PricePanel panel;

    public SeparableFit(PricePanel panel, FitOptions options, List<string> warnings)
    {
        this.panel = panel;
        Transition[] steps = [.. panel.Assets.Select(asset => Regress(asset, options))];
        FactorModel? given = options.RiskModel?.For(panel.Assets);
        Correlation = given is null ? CorrelationOf([.. steps.Select(SharedResiduals)], options) : FactorCorrelation.Of(given);
        AssetFit[] fits = options.IsPooled
            ? new PooledEstimator(panel, steps, Correlation, options).Fit()
            : LeastSquaresEstimator.Fit(panel, steps, options, warnings);
        if (given is not null)
        {
            WarnOfUnits(fits, given, warnings);
            fits = [.. fits.Select((fit, asset) => fit.Step.InLogs ? fit.WithVolatility(given.Volatility(asset)) : fit)];
        }
        else if (options.HasFactors && options.IsPooled)
        {
            fits = ShrinkShortVolatilities(fits);
        }

        Assets = fits;
        Asset[] assets = Array.ConvertAll(fits, fit => fit.Asset);
        Model = Correlation switch
        {
            FactorCorrelation factors => SeparableModel.FromFactors(assets, given ?? factors.ToModel([.. fits.Select(VolatilityOfReturns)])),
            _ => new SeparableModel(assets, ((NoiseCorrelation)Correlation).Matrix),
        };
        WarnOfDoubtfulReversion(warnings);
    }

    public IReadOnlyList<AssetFit> Assets { get; }

    public ICorrelation Correlation { get; }

    public SeparableModel Model { get; }

    private static ICorrelation CorrelationOf(double[][] residuals, FitOptions options)
    {
        if (options.Factors is { } count)
        {
            return FactorEstimator.Estimate(residuals, count == FitOptions.AutoFactors ? null : count, options.Shrinkage ?? 0);
        }

        static double[] WithZeros(double[] column) => Array.ConvertAll(column, residual => double.IsNaN(residual) ? 0 : residual);
        return NoiseCorrelation.Of(Array.ConvertAll(residuals, WithZeros), options.Shrinkage);
    }

    private static Transition Regress(InspectedSeries asset, FitOptions options)
    {
        Transition Checked(Transition? step) => step is { Slope: > 0, Noise: > 1e-100 } ? step : throw new InvalidProblemException(
            $"no positive speed fits '{asset.Name}', which has no memory from one row to the next; use finer data, or leave it out with --assets");

        ProcessKind kind = options.ProcessOf(asset.Name);
        var steps = new Steps(asset, kind);
        bool moves = steps.Count >= Screening.FewestSteps && steps.From.AsSpan().ContainsAnyExcept(steps.From[0]);
        Transition? plain = moves ? Transition.Fit(kind, steps) : null;
        bool forgetsByChance = options.IsPooled && steps.Count < ShortHistory && plain?.Slope <= 0;
        Transition step = Checked(forgetsByChance ? plain!.WithoutReversion() : plain);
        return options.IsPooled ? step : Checked(LeastSquaresEstimator.Settle(step));
    }

    // An optimiser piles into whichever new listing happened to be calm. The long histories give a normal prior on the logarithm.
    private static AssetFit[] ShrinkShortVolatilities(AssetFit[] fits)
    {
        IEnumerable<AssetFit> known = fits.Where(fit => fit.Step.InLogs && fit.Step.Steps.Count >= ShortHistory);
        (double usual, double spread) = known.Select(fit => Math.Log(fit.Process.Volatility)).MeanVariance();
        AssetFit Shrink(AssetFit fit)
        {
            double error = 0.5 / fit.Step.Steps.Count;
            double kept = spread / (spread + error);
            return fit.WithVolatility(Math.Exp(double.Lerp(usual, Math.Log(fit.Process.Volatility), kept) + (kept * error)));
        }

        return Array.ConvertAll(fits, fit => fit.Step.InLogs && fit.Step.Steps.Count < ShortHistory && spread > 0 ? Shrink(fit) : fit);
    }

    // A dead asset is no hedge for the others, so it has no correlation with them.
    private double[] SharedResiduals(Transition step, int asset)
    {
        double[] prices = panel.Shared[asset].Prices;
        bool Counts(int row) => !panel.Assets[asset].IsDead && panel.Trades(asset, row);
        return Array.ConvertAll(panel.Sampling.Starts, row => Counts(row) ? step.Residual(prices[row], prices[row + 1]) : double.NaN);
    }

    // At the last price. One that is about zero has no returns, and keeps its own unit.
    private double VolatilityOfReturns(AssetFit fit, int asset)
    {
        double price = panel.LastPrices[asset];
        return fit.Process.VolatilityAt(price) / (price == 0 ? 1 : Math.Abs(price));
    }

    private void WarnOfUnits(AssetFit[] fits, FactorModel given, List<string> warnings)
    {
        double stated = Sequences.Median(Vectors.Of(given.AssetCount, given.Volatility));
        double seen = Sequences.Median(fits.Select(VolatilityOfReturns));
        if (stated > OtherUnits * seen || seen > OtherUnits * stated)
        {
            warnings.Add(
                $"the risk model gives the median asset a volatility of {Wording.Percent(stated, decimals: 1)}, but its prices show "
                + $"{Wording.Percent(seen, decimals: 1)}; the model's figures must be yearly, and shares rather than percentages");
        }
    }

    private void WarnOfDoubtfulReversion(List<string> warnings)
    {
        AssetFit[] judged = [.. Assets.Where(fit => fit.ReversionProbability is not null && !fit.Prices.IsDead)];
        AssetFit[] doubtful = Array.FindAll(judged, fit => fit.ReversionProbability < Estimate.Convincing);
        if (doubtful.Length == 0)
        {
            return;
        }

        string names = Wording.List(doubtful.Select(fit => fit.Prices.Name));
        string probability = $"at most {Wording.Percent(Math.Ceiling(100 * doubtful.Max(fit => fit.ReversionProbability!.Value) + 1e-9) / 100)}";
        string finding = $"the mean reversion of {names} cannot be told from a random walk (its probability is {probability})";
        warnings.Add(judged.All(fit => fit.ReversionProbability < 0.5)
            ? $"nothing is likely to revert: {finding}, so the speeds are shrunk toward 0, but the model still trades what is left of them"
            : $"{finding}, so the speeds are shrunk toward 0");
    }
}
