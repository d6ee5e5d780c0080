using System.Numerics.Tensors;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>
/// Accepts a covariance or correlation matrix only if holdings can be computed from the inverse of its traded block.
/// A signal needs no noise of its own: an average of past returns has none.
/// </summary>
internal static class CovarianceCheck
{
    /// <summary>Asymmetry up to this, in units of correlation, is rounding from whatever wrote the matrix.</summary>
    public const double Rounding = 1e-10;

    /// <summary>
    /// The share of an asset's variance that the earlier assets must leave unexplained; below it the inverse has too few good
    /// digits.
    /// </summary>
    public const double SmallestPivot = 1e-9;

    /// <summary>A signal whose unexplained share of variance is within this of zero has no noise of its own.</summary>
    private const double ZeroPivot = 1e-12;

    /// <summary>An exactly symmetric copy of a matrix that is positive semidefinite, and definite on the traded assets.</summary>
    public static double[,] Validated(double[,] values, MarketModel model, string field)
    {
        IReadOnlyList<string> names = model.AssetNames;
        double[,] matrix = Require.Square(values, names, field);
        for (int i = 0; i < model.Count; i++)
        {
            if (model.IsTraded(i) || matrix[i, i] != 0)
            {
                Require.Positive(matrix[i, i], $"{field} of '{names[i]}' with itself");
            }

            for (int j = 0; j < i; j++)
            {
                if (Math.Abs(matrix[i, j] - matrix[j, i]) > Rounding * Scale(matrix, i, j))
                {
                    throw Require.Invalid(
                        $"{field} is not symmetric: '{names[j]}' with '{names[i]}' is {matrix[j, i]} one way and {matrix[i, j]} the other");
                }

                matrix[j, i] = matrix[i, j];
            }
        }

        Factor(matrix, model, field);
        return matrix;
    }

    /// <summary>Each asset's row of the lower Cholesky factor, without its trailing zeros. The traded assets are eliminated first.</summary>
    public static double[][] Factor(double[,] matrix, MarketModel model, string field)
    {
        int[] order = [.. Enumerable.Range(0, model.Count).Where(model.IsTraded), .. model.Signals];
        double[][] factor = new double[model.Count][];
        for (int rank = 0; rank < order.Length; rank++)
        {
            int asset = order[rank];
            factor[asset] = new double[rank + 1];
            if (!Eliminate(matrix, order.AsSpan(0, rank), asset, model.IsTraded(asset), factor))
            {
                string name = model.AssetNames[asset];
                throw model.IsTraded(asset)
                    ? Require.Invalid($"{field} is not positive definite: the row of '{name}' contradicts or repeats the rows before it")
                    : Require.Invalid($"{field} is not positive definite or semidefinite: the row of '{name}' contradicts the others");
            }
        }

        return factor;
    }

    private static double Scale(double[,] matrix, int row, int column) => Math.Sqrt(matrix[row, row]) * Math.Sqrt(matrix[column, column]);

    // Fills one asset's row of the factor. False if the matrix is not definite enough there.
    private static bool Eliminate(double[,] matrix, ReadOnlySpan<int> earlier, int asset, bool isTraded, double[][] factor)
    {
        double[] row = factor[asset];
        for (int j = 0; j < earlier.Length; j++)
        {
            double[] other = factor[earlier[j]];
            double unexplained = matrix[asset, earlier[j]] - TensorPrimitives.Dot<double>(row.AsSpan(0, j), other.AsSpan(0, j));
            if (other[j] > 0)
            {
                row[j] = unexplained / other[j];
            }
            else if (Math.Abs(unexplained) > Math.Sqrt(ZeroPivot) * Scale(matrix, asset, earlier[j]))
            {
                return false;
            }
        }

        double variance = matrix[asset, asset];
        double pivot = variance - TensorPrimitives.SumOfSquares<double>(row);
        row[^1] = pivot > ZeroPivot * variance ? Math.Sqrt(pivot) : 0;
        return isTraded ? pivot > SmallestPivot * variance : pivot >= -ZeroPivot * variance;
    }
}
