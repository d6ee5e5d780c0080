using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// Estimates a factor model of the assets' noise. The assets with long histories give the factors' returns, as principal components.
/// Each asset is then regressed on those over its own steps, and shrunk toward the others as far as those steps leave it in doubt.
/// </summary>
internal sealed class FactorEstimator
{
    /// <summary>The most factors that are looked for where no count is given.</summary>
    public const int MostFound = 50;

    // A history is long if it has this share of the median one's steps.
    private const double LongHistory = 0.9;

    // Each pass after the first weighs the assets by the inverse of the specific variance that the last one left, as the likelihood does.
    private const int Passes = 3;

    // A component is a factor if it explains this many times the most that noise would, and at least this many assets' specific variance.
    private const double BeyondNoise = 1.1;
    private const double WeakestFactor = 1.5;

    // The typical specific share counts as this many steps of every asset's own, so that no hedge is taken to be perfect.
    private const double PriorSteps = 10;
    private const double LeastSpecificShare = 1e-3;

    private readonly Moves[] assets;
    private readonly double[][] longColumns;
    private readonly int steps;

    private Component[] factors = [];

    // Of the assets with long histories, and in the units of the last pass: the variance in a direction that is no factor's.
    private double[] specificShares;
    private double noise;

    private FactorEstimator(double[][] residuals)
    {
        steps = residuals[0].Length;
        assets = Array.ConvertAll(residuals, Moves.Of);
        double median = Sequences.Median(assets.Where(asset => asset.Count > 0).Select(asset => (double)asset.Count));
        longColumns = [.. assets.Where(asset => asset.Count > 0 && asset.Count >= LongHistory * median).Select(asset => asset.Column)];
        specificShares = Vectors.Of(longColumns.Length, _ => 1);
    }

    /// <param name="residuals">Each asset's, on the same steps, with NaN where it has none.</param>
    /// <param name="count">The number of factors; null for those that stand clear of the noise, and at least one.</param>
    /// <param name="shrinkage">The weight of the identity, on top of each loading's own shrinking.</param>
    public static FactorCorrelation Estimate(double[][] residuals, int? count, double shrinkage)
    {
        var estimator = new FactorEstimator(residuals);
        for (int pass = 0; pass < Passes && estimator.longColumns.Length > 1; pass++)
        {
            estimator.FindFactors(count);
        }

        return estimator.Regress(count ?? Math.Max(estimator.factors.Length, 1), shrinkage);
    }

    private void FindFactors(int? count)
    {
        int n = longColumns.Length;
        double[] weights = Array.ConvertAll(specificShares, share => 1 / share);
        double[] variances = Array.ConvertAll(longColumns, column => Vectors.Dot(column, column));
        int most = Math.Min(count ?? MostFound, Math.Min(n - 1, steps - 2));
        factors = PrincipalComponents.Leading(longColumns, weights, most);
        if (count is null)
        {
            // Marchenko and Pastur's edge, for noise of unit variance.
            double edge = Math.Pow(1 + Math.Sqrt((double)n / steps), 2);
            factors = Array.FindAll(factors, factor => factor.Variance > Math.Max(BeyondNoise * edge, WeakestFactor));
        }

        // Each factor takes up one step's worth of every asset's noise.
        double unexplained = Math.Max(Vectors.Dot(weights, variances) - factors.Sum(factor => factor.Variance), 0);
        noise = unexplained / (n - factors.Length) * steps / (steps - factors.Length);

        double Explained(double[] column) => factors.Sum(factor => RealShare(factor) * Math.Pow(Vectors.Dot(column, factor.Series), 2));
        double[] left = Vectors.Of(n, asset => 1 - (Explained(longColumns[asset]) / variances[asset]));
        double typical = left.Average();
        specificShares = Array.ConvertAll(left, share => TowardTypical(share, steps, typical));
    }

    // The rest of a component's variance is the assets' own noise, which it averages.
    private double RealShare(Component factor) => factor.Variance > noise ? 1 - (noise / factor.Variance) : 0;

    private static double TowardTypical(double share, int steps, double typical) =>
        Math.Max(((steps * Math.Max(share, 0)) + (PriorSteps * typical)) / (steps + PriorSteps), LeastSpecificShare);

    private FactorCorrelation Regress(int count, double shrinkage)
    {
        double typical = specificShares.DefaultIfEmpty(1).Average();
        LoadingPrior[] priors = Array.ConvertAll(factors, factor => PriorOf(factor, typical));
        double[][] loadings = [.. Enumerable.Range(0, count).Select(_ => new double[assets.Length])];
        double[] specific = Vectors.Of(assets.Length, _ => 1);
        foreach ((int asset, Moves moves) in assets.Index().Where(asset => asset.Item.Count > 0 && factors.Length > 0))
        {
            (double[] own, double share) = Regress(moves, priors, typical);
            double scale = (1 - shrinkage) / (Vectors.Dot(own, own) + share);
            specific[asset] = 1 - (scale * Vectors.Dot(own, own));
            for (int factor = 0; factor < own.Length; factor++)
            {
                // A component's sign is arbitrary. The market's should be up.
                loadings[factor][asset] = Math.Sqrt(scale) * own[factor] * (priors[factor].Mean < 0 ? -1 : 1);
            }
        }

        return new(loadings, specific, shrinkage);
    }

    // The spread of the measured loadings, less what their errors explain.
    private LoadingPrior PriorOf(Component factor, double typicalShare)
    {
        (double mean, double variance) = longColumns.Select(column => Vectors.Dot(column, factor.Series)).MeanVariance();
        double error = typicalShare / steps;
        return new(mean, Math.Max(variance - error, error / PriorSteps));
    }

    // The posterior mean of one asset's loadings, and the share of its variance that they leave.
    private (double[] Loadings, double SpecificShare) Regress(Moves moves, LoadingPrior[] priors, double typicalShare)
    {
        double[][] overlaps = OverlapsOn(moves);
        double[] measured = Array.ConvertAll(factors, factor => Vectors.Dot(moves.Column, factor.Series));
        double coverage = (double)moves.Count / steps;
        double share = typicalShare;
        double[] loadings = [];
        for (int pass = 0; pass < 2; pass++)
        {
            double[] pulls = Array.ConvertAll(priors, prior => share / steps / prior.Variance);
            var precision = new Cholesky(factors.Length, (i, j) => overlaps[i][j] + (i == j ? pulls[i] : 0));
            double[] slopes = precision.Solve(Vectors.Of(factors.Length, i => measured[i] + (pulls[i] * priors[i].Mean)));
            loadings = Vectors.Of(factors.Length, i => slopes[i] * Math.Sqrt(RealShare(factors[i])));
            double explained = Vectors.Dot(loadings, Array.ConvertAll(overlaps, row => Vectors.Dot(row, loadings))) / coverage;
            share = TowardTypical(1 - explained, moves.Count, typicalShare);
        }

        return (loadings, share);
    }

    // The products of the factors' series over an asset's own steps. Over all the steps they are orthonormal.
    private double[][] OverlapsOn(Moves moves)
    {
        if (moves.Count == steps)
        {
            return [.. factors.Select((_, i) => Vectors.Of(factors.Length, j => i == j ? 1 : 0))];
        }

        double[][] masked = Array.ConvertAll(factors, factor => Vectors.Multiply(factor.Series, moves.Presence));
        return Array.ConvertAll(masked, one => Array.ConvertAll(masked, other => Vectors.Dot(one, other)));
    }

    private readonly record struct LoadingPrior(double Mean, double Variance);

    /// <summary>One asset's residuals, centred and scaled so that they would have unit length over all the steps.</summary>
    /// <param name="Column">Zero where there is none.</param>
    /// <param name="Presence">One where there is one, and zero elsewhere.</param>
    /// <param name="Count">How many there are; 0 if they are all the same.</param>
    private sealed record Moves(double[] Column, double[] Presence, int Count)
    {
        public static Moves Of(double[] residuals)
        {
            int[] present = [.. Enumerable.Range(0, residuals.Length).Where(step => !double.IsNaN(residuals[step]))];
            double[] own = Vectors.Pick(residuals, present);
            if (own.Length == 0 || !own.AsSpan().ContainsAnyExcept(own[0]))
            {
                return new([], [], Count: 0);
            }

            double[] scaled = Vectors.Scale(Sequences.Standardise(own), Math.Sqrt((double)own.Length / residuals.Length));
            double[] presence = Array.ConvertAll(residuals, residual => double.IsNaN(residual) ? 0.0 : 1);
            return new(Vectors.Place(scaled, present, residuals.Length), presence, own.Length);
        }
    }
}
