namespace Semiclassical.Hpc.Research;

/// <summary>One asset's process, fitted on all its own dates.</summary>
internal sealed record AssetFit(Asset Asset, Transition Step, Sampling Sampling)
{
    public StandardProcess Process => (StandardProcess)Asset.Process;

    /// <summary>An asset that should revert and does not keeps its law of volatility and loses the reversion.</summary>
    public static AssetFit Of(PriceSeries series, ProcessKind kind, Sampling sampling)
    {
        double[] from = [.. sampling.Starts.Select(i => series.Prices[i])], to = [.. sampling.Starts.Select(i => series.Prices[i + 1])];
        Transition Fit(ProcessKind chosen, double? elasticity) => from.Length >= Screening.FewestSteps && from.Distinct().Skip(1).Any() && Transition.Fit(chosen, from, to, elasticity) is { Slope: > 0, Noise: > 1e-100 } step
            ? step
            : throw new InvalidProblemException($"no positive speed fits '{series.Name}', which has no memory from one row to the next; use finer data, or leave it out with --assets");

        Transition step = Fit(kind, null);
        step = step.ToProcess(sampling.Years) is not null ? step : kind == ProcessKind.ExponentialOu ? Fit(ProcessKind.Lognormal, null) : Fit(ProcessKind.Cev, step.Power);
        return new(new Asset(series.Name, step.ToProcess(sampling.Years)!), step, sampling);
    }
}
