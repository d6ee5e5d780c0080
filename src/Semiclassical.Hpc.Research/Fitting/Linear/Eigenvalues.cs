using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>Eigenvalues without their vectors, which Math.NET always computes too. The bootstrap needs thousands of them.</summary>
internal static class Eigenvalues
{
    private const int MostSweeps = 60;
    private const double Negligible = 1e-14;

    /// <summary>In no order, for a matrix whose entries are at most about 1. The rows are overwritten.</summary>
    public static double[] OfSymmetric(double[][] rows)
    {
        int n = rows.Length;
        double[] diagonal = new double[n];
        double[] below = new double[n];
        double[] scratch = new double[n];
        for (int last = n - 1; last >= 0; last--)
        {
            diagonal[last] = rows[last][last];
            below[last] = last > 0 ? Reflect(rows, last, scratch.AsSpan(0, last)) : 0;
        }

        // The matrix is now tridiagonal, with below[i] between rows i − 1 and i. Each eigenvalue appears in the last row.
        for (int last = n - 1; last > 0; last--)
        {
            for (int sweep = 0; sweep < MostSweeps && Math.Abs(below[last]) > Negligible; sweep++)
            {
                int first = last - 1;
                while (first > 0 && Math.Abs(below[first]) > Negligible)
                {
                    first--;
                }

                ChaseBulge(diagonal, below, first, last);
            }
        }

        return diagonal;
    }

    // Householder's reflection of the leading block, which leaves one entry of a row beside its diagonal. Returns that entry.
    private static double Reflect(double[][] rows, int row, Span<double> update)
    {
        Span<double> normal = rows[row].AsSpan(0, row);
        double length = TensorPrimitives.Norm<double>(normal);
        if (length < Negligible)
        {
            return 0;
        }

        double entry = -Math.CopySign(length, normal[^1]);
        normal[^1] -= entry;
        TensorPrimitives.Multiply(normal, Math.Sqrt(2) / TensorPrimitives.Norm<double>(normal), normal);
        for (int i = 0; i < row; i++)
        {
            update[i] = TensorPrimitives.Dot<double>(rows[i].AsSpan(0, row), normal);
        }

        TensorPrimitives.MultiplyAdd(normal, -TensorPrimitives.Dot<double>(update, normal) / 2, update, update);
        for (int i = 0; i < row; i++)
        {
            Span<double> target = rows[i].AsSpan(0, row);
            TensorPrimitives.MultiplyAdd(update, -normal[i], target, target);
            TensorPrimitives.MultiplyAdd(normal, -update[i], target, target);
        }

        return entry;
    }

    // One implicit QR step with Wilkinson's shift, on the rows from first to last.
    private static void ChaseBulge(double[] diagonal, double[] below, int first, int last)
    {
        double half = (diagonal[last - 1] - diagonal[last]) / 2;
        double corner = below[last] * below[last];
        double shift = diagonal[last] - (corner / (half + Math.CopySign(Math.Sqrt((half * half) + corner), half)));
        double lead = diagonal[first] - shift;
        double bulge = below[first + 1];
        for (int i = first; i < last; i++)
        {
            double length = Math.Sqrt((lead * lead) + (bulge * bulge));
            (double cos, double sin) = length > 0 ? (lead / length, bulge / length) : (1, 0);
            if (i > first)
            {
                below[i] = length;
            }

            double difference = diagonal[i + 1] - diagonal[i];
            double moved = sin * ((sin * difference) + (2 * cos * below[i + 1]));
            diagonal[i] += moved;
            diagonal[i + 1] -= moved;
            lead = below[i + 1] = (cos * sin * difference) + (((cos * cos) - (sin * sin)) * below[i + 1]);
            if (i + 1 < last)
            {
                bulge = sin * below[i + 2];
                below[i + 2] *= cos;
            }
        }
    }
}
