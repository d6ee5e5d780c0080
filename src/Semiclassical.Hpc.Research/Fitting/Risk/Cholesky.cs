using System.Numerics.Tensors;

namespace Semiclassical.Hpc.Research;

/// <summary>Solves with a positive semidefinite matrix. A row that repeats earlier ones is given a tiny variance of its own.</summary>
internal sealed class Cholesky
{
    private readonly double[][] lower;

    /// <param name="entry">It is asked for the lower triangle only.</param>
    public Cholesky(int size, Func<int, int, double> entry)
    {
        lower = new double[size][];
        for (int i = 0; i < size; i++)
        {
            double[] row = lower[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
            {
                row[j] = (entry(i, j) - TensorPrimitives.Dot<double>(row.AsSpan(0, j), lower[j].AsSpan(0, j))) / lower[j][j];
            }

            double diagonal = entry(i, i);
            double pivot = diagonal - TensorPrimitives.SumOfSquares<double>(row);
            row[i] = diagonal > 0 ? Math.Sqrt(Math.Max(pivot, CovarianceCheck.SmallestPivot * diagonal)) : 1;
        }
    }

    public double[] Solve(double[] vector)
    {
        double[] solution = [.. vector];
        for (int i = 0; i < lower.Length; i++)
        {
            solution[i] = (solution[i] - TensorPrimitives.Dot<double>(lower[i].AsSpan(0, i), solution.AsSpan(0, i))) / lower[i][i];
        }

        for (int i = lower.Length - 1; i >= 0; i--)
        {
            solution[i] /= lower[i][i];
            Span<double> earlier = solution.AsSpan(0, i);
            TensorPrimitives.MultiplyAdd<double>(lower[i].AsSpan(0, i), -solution[i], earlier, earlier);
        }

        return solution;
    }
}
