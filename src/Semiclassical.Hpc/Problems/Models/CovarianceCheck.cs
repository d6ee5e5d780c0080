using System.Numerics.Tensors;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Accepts a covariance or correlation matrix only if holdings can be computed from its inverse.</summary>
internal static class CovarianceCheck
{
    /// <summary>Asymmetry up to this, in units of correlation, is rounding from whatever wrote the matrix.</summary>
    public const double Rounding = 1e-10;

    /// <summary>The share of an asset's variance that the earlier assets must leave unexplained; below it the inverse has too few good digits.</summary>
    public const double SmallestPivot = 1e-9;

    /// <summary>An exactly symmetric copy of a positive definite matrix.</summary>
    public static double[,] Validated(double[,] values, IReadOnlyList<string> assets, string field)
    {
        double[,] matrix = Require.Square(values, assets, field);
        for (int i = 0; i < assets.Count; i++)
        {
            Require.Positive(matrix[i, i], $"{field} of '{assets[i]}' with itself");
            for (int j = 0; j < i; j++)
            {
                if (Math.Abs(matrix[i, j] - matrix[j, i]) > Rounding * Math.Sqrt(matrix[i, i]) * Math.Sqrt(matrix[j, j]))
                {
                    throw Require.Invalid($"{field} is not symmetric: '{assets[j]}' with '{assets[i]}' is {matrix[j, i]} one way and {matrix[i, j]} the other");
                }

                matrix[j, i] = matrix[i, j];
            }
        }

        Factor(matrix, assets, field);
        return matrix;
    }

    /// <summary>The rows of the lower Cholesky factor.</summary>
    public static double[][] Factor(double[,] matrix, IReadOnlyList<string> assets, string field)
    {
        double[][] factor = new double[assets.Count][];
        for (int i = 0; i < assets.Count; i++)
        {
            double[] row = factor[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
            {
                row[j] = (matrix[i, j] - TensorPrimitives.Dot<double>(row.AsSpan(0, j), factor[j].AsSpan(0, j))) / factor[j][j];
            }

            double pivot = matrix[i, i] - TensorPrimitives.SumOfSquares<double>(row);
            row[i] = pivot > SmallestPivot * matrix[i, i]
                ? Math.Sqrt(pivot)
                : throw Require.Invalid($"{field} is not positive definite: the row of '{assets[i]}' contradicts or repeats the rows before it");
        }

        return factor;
    }
}
