namespace Semiclassical.Hpc.Research;

/// <summary>A fitted model, ready to solve, with its report. It is immutable.</summary>
public sealed class FitResult
{
    private readonly ModelFit fit;
    private readonly Appetite appetite;
    private readonly long pricesOutsideWindow;

    internal FitResult(PriceHistory history, FitOptions options, CancellationToken cancellation)
    {
        options.CheckInvestor();
        options.CheckBenchmark(history.Names);
        List<string> warnings = [.. history.Warnings, .. FitDefinitions.Warnings(options)];
        try
        {
            cancellation.ThrowIfCancellationRequested();
            fit = new ModelFit(history.Series, options, warnings, cancellation);
            cancellation.ThrowIfCancellationRequested();
            var state = new MarketState(0, fit.Panel.State, options.Wealth);
            Problem = new(fit.Model, options.Utility, options.Horizon, options.RollingHorizon, state, options.Rate)
            {
                Limits = options.Limits,
                Costs = options.Costs,
                Benchmark = options.BenchmarkOf(fit.Panel.Assets.Select(asset => asset.Name).ToHashSet()),
            };
            appetite = Appetite.Of(Problem, fit, cancellation);
        }
        catch (InvalidProblemException cause) when (warnings.Count > 0)
        {
            throw Wording.WithWarnings(cause, warnings);
        }

        pricesOutsideWindow = history.OutsideWindow;
        Warnings = appetite.Warning(options.Limits) is { } warning ? [.. warnings, warning] : warnings;
    }

    /// <summary>The model at the last prices and time 0, with the investor, limits and costs of the options.</summary>
    public Problem Problem { get; }

    /// <summary>The yearly Sharpe ratio of the myopic holdings at the last prices, if the model is true and trading is free.</summary>
    public double PromisedSharpeRatio => fit.PromisedSharpeRatio;

    /// <summary>The sum of the absolute weights that a solve of the problem holds, within its limits. NaN if the solve fails.</summary>
    public double GrossExposure => appetite.GrossExposure;

    /// <summary>The yearly volatility of those holdings, as a share of wealth, if the model is true.</summary>
    public double Volatility => appetite.Volatility;

    /// <summary>What was left out or mended, and reasons to doubt the fit. Those of the <see cref="PriceHistory"/> come first.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What <c>semiclassical fit --json</c> prints: each estimate with its error, the dates used, the faults and the warnings.</summary>
    public string ToJson() => FitJson.Describe(fit, appetite, pricesOutsideWindow, Warnings).ToJsonString();

    /// <summary>Tables of the estimates, within 80 columns.</summary>
    public override string ToString() => new FitTables(fit, appetite).Write();
}
