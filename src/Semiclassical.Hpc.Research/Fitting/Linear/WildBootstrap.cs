using System.Numerics.Tensors;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// Makes histories that have a given rank and the real history's volatile spells: the regression at that rank is run forward
/// on its own residuals, with each step's sign drawn anew. The same prices always give the same draws.
/// Lagged changes are already taken out of those residuals, and leave the statistic's law alone, so the histories have none.
/// </summary>
internal sealed class WildBootstrap
{
    private readonly Cointegration regression;
    private readonly Random random;

    // Each of these has an array for each asset or relation, over the steps.
    private readonly double[][] residuals;
    private readonly double[][] relationResiduals = [];
    private readonly double[][] relationValues;
    private readonly double[][] changes;
    private readonly double[][] levels;

    // βᵀα by rows, and βᵀy at the start.
    private readonly double[][] feedback = [];
    private readonly double[] firstValues = [];

    private readonly double[] signs;
    private readonly double[][] cosines;

    public WildBootstrap(Cointegration regression, int rank)
    {
        this.regression = regression;
        random = new Random(rank);
        Plain noise = regression.Changes;
        if (rank > 0)
        {
            Plain relations = regression.Relations.SubMatrix(0, regression.Assets, 0, rank);
            Plain adjustments = regression.Adjustments.SubMatrix(0, regression.Assets, 0, rank);
            Plain values = regression.Levels * relations;
            noise -= values.TransposeAndMultiply(adjustments);
            relationResiduals = (noise * relations).ToColumnArrays();
            feedback = relations.TransposeThisAndMultiply(adjustments).ToRowArrays();
            firstValues = values.Row(0).ToArray();
        }

        residuals = noise.ToColumnArrays();
        relationValues = Arrays(rank, regression.Steps);
        changes = Arrays(regression.Assets, regression.Steps);
        levels = Arrays(regression.Assets, regression.Steps);
        cosines = Arrays(regression.Assets, regression.Assets);
        signs = new double[regression.Steps];
    }

    /// <summary>The evidence for each relation in one new history, strongest first.</summary>
    public double[] DrawEvidence()
    {
        random.GetItems<double>([-1, 1], signs);
        RunRelations();
        RunPrices();
        return [.. SquaredCanonicalCorrelations().Select(squared => regression.EvidenceOf(squared, lags: 0)).OrderDescending()];
    }

    private static double[][] Arrays(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new double[length])];

    // The relations' values follow a recursion of their own, which is far smaller than the prices'.
    private void RunRelations()
    {
        double[] now = [.. firstValues];
        double[] next = new double[now.Length];
        for (int step = 0; step < signs.Length && now.Length > 0; step++)
        {
            for (int relation = 0; relation < now.Length; relation++)
            {
                relationValues[relation][step] = now[relation];
                next[relation] =
                    now[relation] + TensorPrimitives.Dot<double>(feedback[relation], now) + (signs[step] * relationResiduals[relation][step]);
            }

            (now, next) = (next, now);
        }
    }

    private void RunPrices()
    {
        for (int asset = 0; asset < changes.Length; asset++)
        {
            double[] change = changes[asset];
            TensorPrimitives.Multiply<double>(residuals[asset], signs, change);
            for (int relation = 0; relation < relationValues.Length; relation++)
            {
                TensorPrimitives.MultiplyAdd<double>(relationValues[relation], regression.Adjustments[asset, relation], change, change);
            }

            double[] path = levels[asset];
            double level = regression.Levels[0, asset];
            for (int step = 0; step < change.Length; step++)
            {
                path[step] = level;
                level += change[step];
            }
        }
    }

    // The eigenvalues of M Mᵀ, where M holds the cosines between orthonormal bases of the levels and of the changes.
    private double[] SquaredCanonicalCorrelations()
    {
        Orthonormalise(levels);
        Orthonormalise(changes);
        int n = levels.Length;
        double[][] product = Arrays(n, n);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                cosines[i][j] = TensorPrimitives.Dot<double>(levels[i], changes[j]);
            }

            for (int j = 0; j <= i; j++)
            {
                product[i][j] = product[j][i] = TensorPrimitives.Dot<double>(cosines[i], cosines[j]);
            }
        }

        return Eigenvalues.OfSymmetric(product);
    }

    // Centres the columns, then applies Gram and Schmidt's process.
    private static void Orthonormalise(double[][] columns)
    {
        foreach ((int i, double[] column) in columns.Index())
        {
            TensorPrimitives.Subtract<double>(column, TensorPrimitives.Sum<double>(column) / column.Length, column);
            foreach (double[] earlier in columns.AsSpan(0, i))
            {
                TensorPrimitives.MultiplyAdd<double>(earlier, -TensorPrimitives.Dot<double>(earlier, column), column, column);
            }

            TensorPrimitives.Multiply<double>(column, 1 / (TensorPrimitives.Norm<double>(column) + 1e-300), column);
        }
    }
}
