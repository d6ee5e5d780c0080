using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Numerics;

/// <summary>Householder reduction and implicit QR steps. It runs once for each solver, so it is plain rather than tuned.</summary>
internal static class SymmetricEigen
{
    /// <summary>
    /// Returns the eigenvalues, destroys the matrix, and left-multiplies the basis by the matrix whose rows are the eigenvectors.
    /// </summary>
    public static double[] Decompose(Matrix a, Matrix basis)
    {
        int n = a.Rows;
        double[] diagonal = new double[n], beside = new double[n], work = new double[n];
        for (int k = 0; k < n; k++)
        {
            diagonal[k] = a[k, k];
            beside[k] = k + 1 < n ? Reflect(a, basis, k, work) : 0;
        }

        double negligible = 1e-15 * (TensorPrimitives.Norm<double>(diagonal) + TensorPrimitives.Norm<double>(beside));
        for (int last = n - 1, budget = 50 * n; last > 0 && budget > 0; budget--)
        {
            int first = last;
            while (first > 0 && Math.Abs(beside[first - 1]) > negligible)
            {
                first--;
            }

            if (first == last)
            {
                last--;
            }
            else
            {
                ChaseBulge(diagonal, beside, basis, first, last, work);
            }
        }

        return diagonal;
    }

    private static double Reflect(Matrix a, Matrix basis, int k, Span<double> work)
    {
        Span<double> v = a[k].Span[(k + 1)..], w = work[..v.Length];
        double norm = -Math.CopySign(TensorPrimitives.Norm<double>(v), v[0]);
        if (Math.Abs(norm) < 1e-100)
        {
            return 0;
        }

        v[0] -= norm;
        TensorPrimitives.Multiply(v, Math.Sqrt(2) / TensorPrimitives.Norm<double>(v), v);
        for (int i = 0; i < v.Length; i++)
        {
            w[i] = TensorPrimitives.Dot<double>(a[k + 1 + i].Span[(k + 1)..], v);
        }

        TensorPrimitives.MultiplyAdd<double>(v, -TensorPrimitives.Dot<double>(v, w) / 2, w, w);
        for (int i = 0; i < v.Length; i++)
        {
            Span<double> row = a[k + 1 + i].Span[(k + 1)..];
            TensorPrimitives.MultiplyAdd<double>(v, -w[i], row, row);
            TensorPrimitives.MultiplyAdd<double>(w, -v[i], row, row);
        }

        work.Clear();
        for (int i = 0; i < v.Length; i++)
        {
            TensorPrimitives.MultiplyAdd<double>(basis[k + 1 + i], v[i], work, work);
        }

        for (int i = 0; i < v.Length; i++)
        {
            TensorPrimitives.MultiplyAdd<double>(work, -v[i], basis[k + 1 + i], basis[k + 1 + i]);
        }

        return norm;
    }

    private static void ChaseBulge(double[] diagonal, double[] beside, Matrix basis, int first, int last, Span<double> work)
    {
        double gap = (diagonal[last - 1] - diagonal[last]) / 2, corner = beside[last - 1];
        double shift = diagonal[last] - (corner * corner / (gap + Math.CopySign(double.Hypot(gap, corner), gap)));
        double x = diagonal[first] - shift, z = beside[first];
        for (int k = first; k < last; k++)
        {
            double length = double.Hypot(x, z);
            (double c, double s) = length > 0 ? (x / length, z / length) : (1, 0);
            if (k > first)
            {
                beside[k - 1] = length;
            }

            double p = diagonal[k], q = diagonal[k + 1], e = beside[k];
            diagonal[k] = (c * c * p) + (2 * c * s * e) + (s * s * q);
            diagonal[k + 1] = p + q - diagonal[k];
            x = beside[k] = (c * s * (q - p)) + (((c * c) - (s * s)) * e);
            z = s * beside[k + 1];
            beside[k + 1] *= k + 1 < last ? c : 1;

            Span<double> upper = basis[k], lower = basis[k + 1];
            TensorPrimitives.Multiply<double>(upper, -s, work);
            TensorPrimitives.Multiply<double>(upper, c, upper);
            TensorPrimitives.MultiplyAdd<double>(lower, s, upper, upper);
            TensorPrimitives.MultiplyAdd<double>(lower, c, work, lower);
        }
    }
}
