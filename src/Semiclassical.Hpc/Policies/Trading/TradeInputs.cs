namespace Semiclassical.Hpc;

/// <summary>
/// What may change from one trade to the next with no new solve. An empty span keeps the problem's own values.
/// Each has one entry for each asset, in the model's order, and a signal's entry is not read.
/// </summary>
public readonly ref struct TradeInputs
{
    private readonly double? riskScale;

    /// <summary>The yearly returns of each of the solver's forecasts in turn, one entry an asset for each.</summary>
    public ReadOnlySpan<double> Forecasts { get; init; }

    /// <summary>The money traded in a day. An asset with 0 cannot be traded, and one with infinity has no price impact.</summary>
    public ReadOnlySpan<double> Volumes { get; init; }

    /// <summary>Whether each asset must be left as it is held.</summary>
    public ReadOnlySpan<bool> Frozen { get; init; }

    /// <summary>A factor on the model's covariance, such as the recent ratio of realised to predicted variance. By default 1.</summary>
    public double RiskScale
    {
        get => riskScale ?? 1;
        init => riskScale = value;
    }
}
