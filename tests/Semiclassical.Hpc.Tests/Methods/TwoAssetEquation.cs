namespace Semiclassical.Hpc.Tests;

/// <summary>The full equation for S with two assets and no cash rate, by central differences and Euler steps. Its error falls as the square of the spacing.</summary>
internal static class TwoAssetEquation
{
    private const double Width = 8;

    /// <summary>S and its gradient at the centre of the grid. The model gives the two drifts and C₁₁, C₁₂ and C₂₂.</summary>
    public static double[] Solve(Func<double, double, (double, double, double, double, double)> model, double gamma, double horizon, (double X, double Y) centre, int cells)
    {
        double k = 1 / gamma, d = Width / cells;
        int steps = cells * cells / 8, middle = cells / 2;
        double[,] s = new double[cells + 1, cells + 1];
        for (int step = 0; step < steps; step++)
        {
            double[,] next = new double[cells + 1, cells + 1];
            for (int i = 1; i < cells; i++)
            {
                for (int j = 1; j < cells; j++)
                {
                    (double a, double b, double xx, double xy, double yy) = model(centre.X + ((i - middle) * d), centre.Y + ((j - middle) * d));
                    double p = (s[i + 1, j] - s[i - 1, j]) / (2 * d), q = (s[i, j + 1] - s[i, j - 1]) / (2 * d);
                    double spread = (xx * (s[i + 1, j] - (2 * s[i, j]) + s[i - 1, j])) + (yy * (s[i, j + 1] - (2 * s[i, j]) + s[i, j - 1]))
                        + (xy * (s[i + 1, j + 1] - s[i + 1, j - 1] - s[i - 1, j + 1] + s[i - 1, j - 1]) / 2);
                    double potential = (k - 1) / 2 * ((yy * a * a) - (2 * xy * a * b) + (xx * b * b)) / ((xx * yy) - (xy * xy));
                    double hamiltonian = (k / 2 * ((xx * p * p) + (2 * xy * p * q) + (yy * q * q))) + (k * ((a * p) + (b * q))) + potential;
                    next[i, j] = s[i, j] + (horizon / steps * (hamiltonian + (spread / (2 * d * d))));
                }
            }

            // The edges continue the interior as parabolas.
            for (int i = 0; i <= cells; i++)
            {
                next[i, 0] = (3 * (next[i, 1] - next[i, 2])) + next[i, 3];
                next[i, cells] = (3 * (next[i, cells - 1] - next[i, cells - 2])) + next[i, cells - 3];
            }

            for (int j = 0; j <= cells; j++)
            {
                next[0, j] = (3 * (next[1, j] - next[2, j])) + next[3, j];
                next[cells, j] = (3 * (next[cells - 1, j] - next[cells - 2, j])) + next[cells - 3, j];
            }

            s = next;
        }

        return [s[middle, middle], (s[middle + 1, middle] - s[middle - 1, middle]) / (2 * d), (s[middle, middle + 1] - s[middle, middle - 1]) / (2 * d)];
    }
}
