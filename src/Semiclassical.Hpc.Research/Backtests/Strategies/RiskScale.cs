namespace Semiclassical.Hpc.Research;

/// <summary>
/// A factor on the model's covariance: the ratio of a book's realised variance to its predicted one, but never below 1.
/// A fast mean answers a run of losses. A slow one follows the model's lasting error, as in a book that is optimised on factors.
/// The more of that the slow one allows for, the less the fast one counts, since a large book would trade each of its wiggles.
/// </summary>
internal sealed class RiskScale
{
    // Both means are exponential, over about this many rows. The stress command `forecasts` checks what they cost.
    private const double SlowMemory = 63;
    private const double FastMemory = 10;

    // Chance alone often takes the fast mean this far above the truth, but seldom further.
    private const double MostDiscount = 1.5;

    private double slowMean = 1;
    private double fastMean = 1;

    public double Value => Math.Max(Math.Max(slowMean, fastMean / Math.Clamp(slowMean, 1, MostDiscount)), 1);

    /// <summary>Takes in one row's gain and the variance that was predicted for it. A book with no risk is as predicted.</summary>
    public void Observe(double gain, double predictedVariance)
    {
        double ratio = gain * gain / predictedVariance;
        ratio = double.IsFinite(ratio) ? ratio : 1;
        slowMean += (ratio - slowMean) / SlowMemory;
        fastMean += (ratio - fastMean) / FastMemory;
    }
}
