using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Semiclassical.Hpc.Research;

/// <summary>The correlation of the assets' residuals, shrunk toward the identity.</summary>
internal sealed class NoiseCorrelation(double[,] matrix, double shrinkage, double witnesses) : ICorrelation
{
    private readonly Lazy<Cholesky> root = new(() => new(matrix.GetLength(0), (i, j) => matrix[i, j]));

    public double[,] Matrix => matrix;

    public double Shrinkage => shrinkage;

    public double Witnesses => witnesses;

    /// <summary>The returns that a correlation needs, unless it is shrunk.</summary>
    public static int FewestSteps(int assets) => assets + 3;

    /// <summary>
    /// Unless it is given, the shrinkage is the entries' estimated variance over their squared size, as in Schäfer and Strimmer.
    /// </summary>
    public static NoiseCorrelation Of(double[][] residuals, double? shrinkage)
    {
        double[][] columns = Array.ConvertAll(residuals, column => Sequences.Standardise(column));
        int n = columns.Length;
        int steps = columns[0].Length;
        double[,] matrix = new double[n, n];
        double squares = 0;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                matrix[i, j] = TensorPrimitives.Dot<double>(columns[i], columns[j]);
                squares += matrix[i, j] * matrix[i, j];
            }
        }

        double weight = shrinkage ?? (squares > 0 ? Math.Clamp(SamplingVariance(columns, squares) / squares, 0, 1) : 0);
        for (int i = 0; i < n; i++)
        {
            matrix[i, i] = 1;
            for (int j = 0; j < i; j++)
            {
                matrix[j, i] = matrix[i, j] *= 1 - weight;
            }
        }

        // The mean squared correlation, less what chance gives.
        double overlap = n > 1 ? Math.Max(0, (2 * squares / (n * (n - 1.0))) - (1.0 / steps)) : 0;
        return new(matrix, weight, 1 / (1 + ((n - 1) * overlap)));
    }

    public double[] Times(double[] vector) =>
        Vectors.Of(vector.Length, row => TensorPrimitives.Dot<double>(MemoryMarshal.CreateReadOnlySpan(ref matrix[row, 0], vector.Length), vector));

    public double[] Solve(double[] vector) => root.Value.Solve(vector);

    public ICorrelation Among(int[] assets) =>
        new NoiseCorrelation(Vectors.Table(assets.Length, assets.Length, (i, j) => matrix[assets[i], assets[j]]), shrinkage, witnesses);

    // The sum over pairs of each correlation's variance. Σ_{i>j} x_i² x_j² is taken step by step, which avoids a pass for each pair.
    private static double SamplingVariance(double[][] columns, double squares)
    {
        int steps = columns[0].Length;
        double[] earlier = new double[steps];
        double[] own = new double[steps];
        double products = 0;
        foreach (double[] column in columns)
        {
            TensorPrimitives.Multiply<double>(column, column, own);
            products += TensorPrimitives.Dot<double>(own, earlier);
            TensorPrimitives.Add<double>(earlier, own, earlier);
        }

        return steps / (steps - 1.0) * (products - (squares / steps));
    }
}
