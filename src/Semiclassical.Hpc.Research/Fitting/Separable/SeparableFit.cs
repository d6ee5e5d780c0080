namespace Semiclassical.Hpc.Research;

/// <summary>A process for each asset, and the correlation of their noise.</summary>
internal sealed class SeparableFit
{
    // Reversion that is less probable than this is doubted aloud.
    private const double Convincing = 0.9;

    private readonly PricePanel panel;

    public SeparableFit(PricePanel panel, FitOptions options, List<string> warnings)
    {
        this.panel = panel;
        Transition[] steps = [.. panel.Assets.Select(asset => Regress(asset, options))];
        Correlation = NoiseCorrelation.Of([.. steps.Select(SharedResiduals)], options.Shrinkage);
        Assets = options.IsPooled
            ? new PooledEstimator(panel, steps, Correlation).Fit()
            : LeastSquaresEstimator.Fit(panel, steps, options, warnings);
        Model = new SeparableModel([.. Assets.Select(fit => fit.Asset)], Correlation.Matrix);
        WarnOfDoubtfulReversion(warnings);
    }

    public IReadOnlyList<AssetFit> Assets { get; }

    public NoiseCorrelation Correlation { get; }

    public SeparableModel Model { get; }

    private static Transition Regress(InspectedSeries asset, FitOptions options)
    {
        Transition Checked(Transition? step) => step is { Slope: > 0, Noise: > 1e-100 } ? step : throw new InvalidProblemException(
            $"no positive speed fits '{asset.Name}', which has no memory from one row to the next; use finer data, or leave it out with --assets");

        ProcessKind kind = options.ProcessOf(asset.Name);
        var steps = new Steps(asset, kind);
        bool moves = steps.Count >= Screening.FewestSteps && steps.From.AsSpan().ContainsAnyExcept(steps.From[0]);
        Transition step = Checked(moves ? Transition.Fit(kind, steps) : null);
        return options.IsPooled ? step : Checked(LeastSquaresEstimator.Settle(step));
    }

    // A dead asset is no hedge for the others, so it has no correlation with them.
    private double[] SharedResiduals(Transition step, int asset)
    {
        double[] prices = panel.Shared[asset].Prices;
        bool Counts(int row) => !panel.Assets[asset].IsDead && panel.Trades(asset, row);
        return Array.ConvertAll(panel.Sampling.Starts, row => Counts(row) ? step.Residual(prices[row], prices[row + 1]) : 0);
    }

    private void WarnOfDoubtfulReversion(List<string> warnings)
    {
        AssetFit[] judged = [.. Assets.Where(fit => fit.ReversionProbability is not null && !fit.Prices.IsDead)];
        AssetFit[] doubtful = Array.FindAll(judged, fit => fit.ReversionProbability < Convincing);
        if (doubtful.Length == 0)
        {
            return;
        }

        string names = Wording.List(doubtful.Select(fit => fit.Prices.Name));
        string probability = $"at most {Wording.Percent(Math.Ceiling(100 * doubtful.Max(fit => fit.ReversionProbability!.Value) + 1e-9) / 100)}";
        string finding = $"the mean reversion of {names} cannot be told from a random walk (its probability is {probability})";
        string which = judged.Length > 1 ? "each" : "it";
        warnings.Add(judged.All(fit => fit.ReversionProbability < 0.5)
            ? $"nothing is likely to revert: {finding}, so the speeds are shrunk toward 0 and the model holds little of {which}"
            : $"{finding}, so the speeds are shrunk toward 0");
    }
}
