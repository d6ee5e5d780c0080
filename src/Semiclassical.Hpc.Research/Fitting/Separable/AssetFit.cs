namespace Semiclassical.Hpc.Research;

/// <summary>A range that holds the true value 95 times in 100.</summary>
internal readonly record struct ConfidenceInterval(double Low, double High)
{
    /// <summary>The standard errors on each side of a normal estimate that make such a range.</summary>
    public const double StandardErrors = 1.959964;

    public static ConfidenceInterval Around(double value, double standardError) =>
        new(value - (StandardErrors * standardError), value + (StandardErrors * standardError));

    public ConfidenceInterval Including(double value) => new(Math.Min(Low, value), Math.Max(High, value));

    public bool Contains(double value) => Low <= value && value <= High;
}

/// <summary>One parameter of a process.</summary>
/// <param name="Key">Its name in a problem file.</param>
/// <param name="Interval">Null under least squares, whose errors are too small to make one from.</param>
internal sealed record Estimate(string Key, double Value, double StandardError, ConfidenceInterval? Interval = null)
{
    /// <summary>An effect that is less probable than this is not yet told from chance, and is doubted aloud.</summary>
    public const double Convincing = 0.9;

    /// <summary>An estimate whose standard error is such that 1.96 of them, on either side, cover the interval.</summary>
    public static Estimate Within(string key, double value, ConfidenceInterval interval)
    {
        interval = interval.Including(value);
        double reach = Math.Max(value - interval.Low, interval.High - value);
        return new(key, value, reach / ConfidenceInterval.StandardErrors, interval);
    }
}

/// <summary>One asset's process, fitted on all its own dates.</summary>
/// <param name="Step">The plain regression of each price on the one before.</param>
/// <param name="Uncertainty">Worked out only when a report asks, since a backtest never does.</param>
internal sealed record AssetFit(InspectedSeries Prices, StandardProcess Process, Transition Step, Lazy<Estimate[]> Uncertainty)
{
    public Asset Asset => new(Prices.Name, Process);

    /// <summary>The posterior probability that the asset reverts at all; null where that was not asked, and under least squares.</summary>
    public double? ReversionProbability { get; init; }

    /// <summary>In years; infinite if the process does not revert.</summary>
    public double HalfLife => Math.Log(2) / Process.Speed;

    public IReadOnlyList<Estimate> Estimates => Uncertainty.Value;

    public Estimate this[string key] => Estimates.Single(estimate => estimate.Key == key);

    /// <summary>With a volatility that does not come from its own prices alone. What they allow is still the interval.</summary>
    public AssetFit WithVolatility(double volatility)
    {
        var parameters = new Parameters(Process.Drift, Process.Speed, Process.Level, volatility, Process.Elasticity);
        Estimate Replace(Estimate estimate) => estimate switch
        {
            { Key: not "volatility" } => estimate,
            { Interval: { } interval } => Estimate.Within(estimate.Key, volatility, interval),
            _ => estimate with { Value = volatility },
        };

        return this with { Process = parameters.ToProcess(Process.Kind), Uncertainty = new(() => [.. Estimates.Select(Replace)]) };
    }
}
