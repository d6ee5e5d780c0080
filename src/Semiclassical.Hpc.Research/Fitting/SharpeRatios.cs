namespace Semiclassical.Hpc.Research;

/// <summary>Yearly Sharpe ratios: excess drifts, each in units of its asset's volatility.</summary>
internal static class SharpeRatios
{
    private const double LeastDeflation = 0.25;

    // Priors on the spread of the true ratios. Half their weight is on none at all, and large ones are rare.
    // The stress command `estimator` checks them.
    private static readonly SharpePrior CommonPrior = new((0, 0.5), (0.25, 0.22), (0.5, 0.19), (1, 0.05), (2, 0.033), (4, 0.006), (16, 0.001));

    private static readonly SharpePrior OwnPrior =
        new((0, 0.5), (0.06, 0.16), (0.125, 0.14), (0.25, 0.11), (0.5, 0.06), (1, 0.022), (2, 0.007), (8, 0.001));

    /// <summary>The ratio of the best portfolio, √(θᵀρ⁻¹θ).</summary>
    public static double Best(double[] ratios, ICorrelation correlation) => Math.Sqrt(Math.Max(Vectors.Dot(ratios, correlation.Solve(ratios)), 0));

    /// <summary>
    /// The posterior means of ratios measured over some steps. What the equally weighted portfolio explains is weighed apart from the rest,
    /// so that a market's rise is no evidence for any one asset's luck.
    /// </summary>
    public static double[] Shrink(double[] ratios, ICorrelation correlation, Sampling sampling)
    {
        int n = ratios.Length;
        if (n == 0)
        {
            return [];
        }

        double[] covariances = correlation.Times(Vectors.Of(n, _ => 1));
        double portfolioVolatility = Math.Sqrt(Math.Max(covariances.Sum(), CovarianceCheck.SmallestPivot));
        double common = ratios.Sum() / portfolioVolatility;
        double[] explained = Array.ConvertAll(covariances, covariance => common * covariance / portfolioVolatility);
        double[] own = [.. ratios.Zip(explained, (ratio, part) => ratio - part)];

        // A correlation measured on the same steps flatters the best portfolio, as in Hotelling's statistic.
        double steps = sampling.Starts.Length;
        double deflation = Math.Sqrt(Math.Max(1 - (n / steps), LeastDeflation));
        double years = steps * sampling.Years;
        double commonShare = CommonPrior.Weigh(common, directions: 1, years).ShareKept;
        double ownShare = OwnPrior.Weigh(deflation * Best(own, correlation), directions: n - 1, years).ShareKept;
        return [.. explained.Zip(own, (part, rest) => (commonShare * part) + (ownShare * rest))];
    }
}
