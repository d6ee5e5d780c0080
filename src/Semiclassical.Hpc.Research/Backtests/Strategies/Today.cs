namespace Semiclassical.Hpc.Research;

/// <summary>What a strategy may know on one row. Its arrays have an entry for each of the market's assets.</summary>
/// <param name="Step">The rows since the backtest began.</param>
/// <param name="Members">The assets in play.</param>
/// <param name="Book">The model in use, if there is one.</param>
/// <param name="Forecasts">The yearly returns of each.</param>
/// <param name="ForecastsInForce">The same, as they were decided on before any delay.</param>
/// <param name="Leaps">The assets whose price may be a bad print.</param>
internal sealed record Today(
    int Row,
    int Step,
    IReadOnlySet<int> Members,
    FittedBook? Book,
    double[][] Forecasts,
    double[][] ForecastsInForce,
    int[] Leaps,
    CancellationToken Cancellation)
{
    /// <summary>Null if there is no model, or it does not admit today's prices.</summary>
    public ModelledRow? Model => Book?.At(Row);
}
