namespace Semiclassical.Hpc.Research;

/// <summary>A factor on the model's covariance: the recent ratio of a book's realised variance to its predicted one, but never below 1.</summary>
internal sealed class RiskScale
{
    /// <summary>The mean is exponential, over about this many rows.</summary>
    private const double Memory = 10;

    private double meanRatio = 1;

    public double Value => Math.Max(meanRatio, 1);

    /// <summary>Takes in one row's gain and the variance that was predicted for it. A book with no risk is as predicted.</summary>
    public void Observe(double gain, double predictedVariance)
    {
        double ratio = gain * gain / predictedVariance;
        meanRatio += ((double.IsFinite(ratio) ? ratio : 1) - meanRatio) / Memory;
    }
}
