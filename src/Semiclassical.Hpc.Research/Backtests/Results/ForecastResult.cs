namespace Semiclassical.Hpc.Research;

/// <summary>The Sharpe ratio, before costs and limits, of the best book on one forecast alone, if it is reached some rows late.</summary>
/// <param name="RowsLate">On top of any delay in the backtest itself.</param>
/// <param name="PromisedSharpeRatio">By the forecast and its last half-life.</param>
/// <param name="RealisedSharpeRatio">Its standard error is about 1 / √years.</param>
public readonly record struct DecayPoint(int RowsLate, double PromisedSharpeRatio, double RealisedSharpeRatio);

/// <summary>What one forecast promised and paid on its part of the recommended account's holdings, by the year and before costs.</summary>
public sealed class ForecastResult
{
    internal ForecastResult(ForecastHistory given, Calibration last)
    {
        Name = given.Name;
        IsScore = given.IsScore;
        HalfLife = last.HalfLife;
        Scale = last.Scale;
    }

    /// <summary>The forecast's name.</summary>
    public string Name { get; }

    /// <summary>The return that was expected, as a share of wealth.</summary>
    public double PromisedReturn { get; internal init; }

    /// <summary>The return that came.</summary>
    public double RealisedReturn { get; internal init; }

    /// <summary>The standard error of <see cref="RealisedReturn"/>.</summary>
    public double RealisedReturnError { get; internal init; }

    /// <summary>In years, as it was given or last measured; infinite if the forecast never fades.</summary>
    public double HalfLife { get; }

    /// <summary>For scores, the probability that they forecast anything, as last measured. NaN for returns.</summary>
    public double Probability => Scale.Probability;

    /// <summary>How its profits fade.</summary>
    public IReadOnlyList<DecayPoint> Decay { get; internal init; } = [];

    internal bool IsScore { get; }

    internal ScoreScale Scale { get; }
}
