using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// How many earlier changes the rank test allows for. Where markets close at different hours, one's move is followed a row later by
/// another's, which passes for a relation. Lags cost power, so there are none unless the moves show such a lead.
/// </summary>
internal static class Lags
{
    // A lead fades by a constant factor with each lag. The stress command `hours` checks these three.
    private const int Most = 4;
    private const double Level = 0.01;
    private const int StepsPerSlope = 5;

    /// <summary>For a regression that has none.</summary>
    public static int For(Cointegration plain)
    {
        int affordable = Math.Min(Most, plain.Steps / (StepsPerSlope * plain.Assets));
        return affordable > 0 && MovesLead(plain) ? affordable : 0;
    }

    /// <summary>A block of columns for each lag, with zeros before the first step.</summary>
    public static Plain Of(Plain changes, int lags) => Plain.Build.Dense(changes.RowCount, lags * changes.ColumnCount, (step, column) =>
    {
        (int lag, int asset) = Math.DivRem(column, changes.ColumnCount);
        return step > lag ? changes[step - lag - 1, asset] : 0;
    });

    // A portmanteau test of the whitened residuals at one lag. Each product is scaled by its own size, so volatile spells do not fool it.
    private static bool MovesLead(Cointegration plain)
    {
        Plain residuals = plain.Changes - (plain.Levels * plain.Relations).TransposeAndMultiply(plain.Adjustments);
        double[][] noise = residuals.QR().Q.ToColumnArrays();
        double[] products = new double[plain.Steps - 1];
        double statistic = 0;
        foreach (double[] leader in noise)
        {
            foreach (double[] follower in noise)
            {
                TensorPrimitives.Multiply<double>(leader.AsSpan(..^1), follower.AsSpan(1), products);
                statistic += Math.Pow(TensorPrimitives.Sum<double>(products), 2) / (TensorPrimitives.SumOfSquares<double>(products) + 1e-300);
            }
        }

        return statistic > 0 && ChiSquared.CDF(noise.Length * noise.Length, statistic) > 1 - Level;
    }
}
