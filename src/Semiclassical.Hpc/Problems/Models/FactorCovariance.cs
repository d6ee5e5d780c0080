using System.Numerics.Tensors;
using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>
/// Checks the covariance of a risk model's factors, and takes its root. A vendor's is often singular, since the industries add up to
/// the market, and printing it to a few digits then leaves it slightly indefinite.
/// </summary>
internal static class FactorCovariance
{
    /// <summary>
    /// An eigenvalue of the factors' correlation may be negative by this times the root of their number: what four digits can leave.
    /// It is then taken as zero.
    /// </summary>
    private const double PrintedRounding = 2e-4;

    /// <summary>A smaller eigenvalue of the correlation is rounding.</summary>
    private const double ZeroEigenvalue = 1e-13;

    /// <summary>Rows r whose products r rᵀ add up to the covariance, which is the identity if null.</summary>
    /// <exception cref="InvalidProblemException">It is not a covariance of the factors with these labels.</exception>
    public static double[][] Root(double[,]? covariance, string[] factors, string field)
    {
        int count = factors.Length;
        if (covariance is null)
        {
            return [.. Enumerable.Range(0, count).Select(factor => Enumerable.Range(0, count).Select(j => j == factor ? 1.0 : 0).ToArray())];
        }

        CheckEntries(covariance, factors, field);
        double[] deviations = [.. Enumerable.Range(0, count).Select(factor => Math.Sqrt(covariance[factor, factor]))];
        var scratch = new Arena();
        Matrix correlation = scratch.Matrix(count, count);
        Correlate(covariance, deviations, correlation);
        if (FirstContradiction(correlation) is { } factor)
        {
            throw Require.Invalid($"{field} is not positive semidefinite: the row of {factors[factor]} contradicts the rows before it");
        }

        Matrix vectors = scratch.Matrix(count, count);
        vectors.SetIdentity();
        double[] values = SymmetricEigen.Decompose(correlation, vectors);
        double[] RootOf(int mode) => [.. deviations.Select((deviation, j) => Math.Sqrt(values[mode]) * vectors[mode, j] * deviation)];
        double[][] root = [.. Enumerable.Range(0, count).Where(mode => values[mode] > ZeroEigenvalue).Select(RootOf)];
        GC.KeepAlive(scratch);
        return root;
    }

    private static void CheckEntries(double[,] covariance, string[] factors, string field)
    {
        (int rows, int columns) = (covariance.GetLength(0), covariance.GetLength(1));
        if (rows != factors.Length || columns != factors.Length)
        {
            throw Require.Invalid($"{field} is {rows} by {columns}, but the exposures have {factors.Length} factors");
        }

        for (int i = 0; i < rows; i++)
        {
            Require.NotNegative(covariance[i, i], $"{field} of {factors[i]} with itself");
            for (int j = 0; j < i; j++)
            {
                (double below, double above) = (covariance[i, j], covariance[j, i]);
                if (!double.IsFinite(below - above))
                {
                    Require.Finite(double.IsFinite(below) ? above : below, $"{field} of {factors[j]} and {factors[i]}");
                }

                if (Math.Abs(below - above) > CovarianceCheck.Rounding * Math.Sqrt(covariance[i, i]) * Math.Sqrt(covariance[j, j]))
                {
                    throw Require.Invalid($"{field} is not symmetric: {factors[j]} with {factors[i]} is {above} one way and {below} the other");
                }
            }
        }
    }

    // A factor with no variance is uncorrelated, or else infinitely correlated, which is then refused.
    private static void Correlate(double[,] covariance, double[] deviations, Matrix correlation)
    {
        for (int i = 0; i < deviations.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                correlation[i, j] = covariance[i, j] == 0 ? 0 : covariance[i, j] / deviations[i] / deviations[j];
                correlation[j, i] = correlation[i, j];
            }
        }
    }

    // Where Cholesky's method breaks down, once the diagonal is raised by what rounding may have taken.
    private static int? FirstContradiction(Matrix correlation)
    {
        double allowance = PrintedRounding * Math.Sqrt(correlation.Rows);
        double[][] lower = new double[correlation.Rows][];
        for (int i = 0; i < lower.Length; i++)
        {
            double[] row = lower[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
            {
                row[j] = (correlation[i, j] - TensorPrimitives.Dot<double>(row.AsSpan(0, j), lower[j].AsSpan(0, j))) / lower[j][j];
            }

            double pivot = correlation[i, i] + allowance - TensorPrimitives.SumOfSquares<double>(row);
            if (!(pivot > 0))
            {
                return i;
            }

            row[i] = Math.Sqrt(pivot);
        }

        return null;
    }
}
