namespace Semiclassical.Hpc.Research;

/// <summary>A series of unit length over the steps, and the variance of all the assets that it explains.</summary>
internal sealed record Component(double Variance, double[] Series);

/// <summary>Finds the leading principal components by Lanczos's method, which never forms a matrix of assets by assets.</summary>
internal static class PrincipalComponents
{
    // Beyond twice the count. Components that stand clear of the noise have then converged to rounding.
    private const int SpareDirections = 30;

    // A new direction this much shorter than the first shows that the columns span no more.
    private const double Exhausted = 1e-9;

    /// <summary>The largest first. There are fewer than were asked for if the columns span no more.</summary>
    /// <param name="columns">Each asset's moves.</param>
    /// <param name="weights">A factor on each asset's variance.</param>
    public static Component[] Leading(double[][] columns, double[] weights, int count)
    {
        var basis = new List<double[]>();
        var images = new List<double[]>();
        double[] direction = Image(columns, weights, Irregular(columns[0].Length));
        double shortest = Exhausted * Length(direction);
        while (basis.Count < (2 * count) + SpareDirections && Length(direction) is var length && length > shortest)
        {
            basis.Add(Vectors.Scale(direction, 1 / length));
            images.Add(Image(columns, weights, basis[^1]));
            direction = Beyond(basis, Beyond(basis, images[^1]));
        }

        return basis.Count == 0 ? [] : Within(basis, images, count);
    }

    private static double Length(double[] vector) => Math.Sqrt(Vectors.Dot(vector, vector));

    // A start that no component is orthogonal to, and that is the same on every run.
    private static double[] Irregular(int steps) => Vectors.Of(steps, step => Math.Sin((step + 1.0) * (step + 1.0)) / Math.Sqrt(steps));

    private static double[] Image(double[][] columns, double[] weights, double[] series)
    {
        double[] image = new double[series.Length];
        for (int asset = 0; asset < columns.Length; asset++)
        {
            Vectors.AddTo(image, weights[asset] * Vectors.Dot(columns[asset], series), columns[asset]);
        }

        return image;
    }

    // What is orthogonal to the basis. Rounding makes one pass too few.
    private static double[] Beyond(List<double[]> basis, double[] series)
    {
        double[] rest = [.. series];
        basis.ForEach(known => Vectors.AddTo(rest, -Vectors.Dot(rest, known), known));
        return rest;
    }

    // In Lanczos's basis the covariance is tridiagonal.
    private static Component[] Within(List<double[]> basis, List<double[]> images, int count)
    {
        var scratch = new Arena();
        Matrix covariance = scratch.Matrix(basis.Count, basis.Count);
        Matrix mixtures = scratch.Matrix(basis.Count, basis.Count);
        mixtures.SetIdentity();
        for (int i = 0; i < basis.Count; i++)
        {
            for (int j = Math.Max(i - 1, 0); j <= i; j++)
            {
                covariance[i, j] = covariance[j, i] = Vectors.Dot(basis[i], images[j]);
            }
        }

        double[] variances = SymmetricEigen.Decompose(covariance, mixtures);
        Component Mix(int mode)
        {
            double[] series = new double[basis[0].Length];
            for (int i = 0; i < basis.Count; i++)
            {
                Vectors.AddTo(series, mixtures[mode, i], basis[i]);
            }

            return new(variances[mode], series);
        }

        Component[] leading = [.. Enumerable.Range(0, basis.Count).OrderByDescending(mode => variances[mode]).Take(count).Select(Mix)];
        GC.KeepAlive(scratch);
        return leading;
    }
}
