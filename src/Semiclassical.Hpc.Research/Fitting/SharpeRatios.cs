using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>Yearly Sharpe ratios: excess drifts, each in units of its asset's volatility.</summary>
internal static class SharpeRatios
{
    private const double LeastDeflation = 0.25;

    // Priors on the spread of the true ratios. Half their weight is on none at all, and large ones are rare.
    // The stress command `estimator` checks them.
    private static readonly Spread[] CommonPrior =
        [new(0, 0.5), new(0.25, 0.22), new(0.5, 0.19), new(1, 0.05), new(2, 0.033), new(4, 0.006), new(16, 0.001)];

    private static readonly Spread[] OwnPrior =
        [new(0, 0.5), new(0.06, 0.16), new(0.125, 0.14), new(0.25, 0.11), new(0.5, 0.06), new(1, 0.022), new(2, 0.007), new(8, 0.001)];

    /// <summary>The ratio of the best portfolio, √(θᵀρ⁻¹θ).</summary>
    public static double Best(double[] ratios, Func<int, int, double> correlation)
    {
        // Cholesky's factor a row at a time, with the forward substitution beside it.
        double[][] factor = new double[ratios.Length][];
        double[] whitened = new double[ratios.Length];
        for (int i = 0; i < ratios.Length; i++)
        {
            double[] row = factor[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
            {
                row[j] = (correlation(i, j) - TensorPrimitives.Dot<double>(row.AsSpan(0, j), factor[j].AsSpan(0, j))) / factor[j][j];
            }

            row[i] = Math.Sqrt(Math.Max(1 - TensorPrimitives.SumOfSquares<double>(row), CovarianceCheck.SmallestPivot));
            whitened[i] = (ratios[i] - TensorPrimitives.Dot<double>(row.AsSpan(0, i), whitened.AsSpan(0, i))) / row[i];
        }

        return TensorPrimitives.Norm<double>(whitened);
    }

    /// <summary>
    /// The posterior means of ratios measured over some steps. What the equally weighted portfolio explains is weighed apart from the rest,
    /// so that a market's rise is no evidence for any one asset's luck.
    /// </summary>
    public static double[] Shrink(double[] ratios, Func<int, int, double> correlation, Sampling sampling)
    {
        int n = ratios.Length;
        if (n == 0)
        {
            return [];
        }

        double[] covariances = [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, n).Sum(j => correlation(i, j)))];
        double portfolioVolatility = Math.Sqrt(Math.Max(covariances.Sum(), CovarianceCheck.SmallestPivot));
        double common = ratios.Sum() / portfolioVolatility;
        double[] explained = Array.ConvertAll(covariances, covariance => common * covariance / portfolioVolatility);
        double[] own = [.. ratios.Zip(explained, (ratio, part) => ratio - part)];

        // A correlation measured on the same steps flatters the best portfolio, as in Hotelling's statistic.
        double steps = sampling.Starts.Length;
        double deflation = Math.Sqrt(Math.Max(1 - (n / steps), LeastDeflation));
        double years = steps * sampling.Years;
        double commonShare = ShareToKeep(CommonPrior, common, directions: 1, years);
        double ownShare = ShareToKeep(OwnPrior, deflation * Best(own, correlation), directions: n - 1, years);
        return [.. explained.Zip(own, (part, rest) => (commonShare * part) + (ownShare * rest))];
    }

    // In each independent direction, a measured ratio has the variance of the truth plus 1 / years.
    private static double ShareToKeep(Spread[] prior, double measured, int directions, double years)
    {
        double[] inflations = Array.ConvertAll(prior, spread => 1 + (spread.Deviation * spread.Deviation * years));
        double LogPosterior(Spread spread, double inflation) =>
            Math.Log(spread.Weight) - (directions * Math.Log(inflation) / 2) - (measured * measured * years / (2 * inflation));

        double[] posterior = Sequences.Probabilities([.. prior.Zip(inflations, LogPosterior)]);
        return posterior.Zip(inflations, (probability, inflation) => probability * (1 - (1 / inflation))).Sum();
    }

    private readonly record struct Spread(double Deviation, double Weight);
}
