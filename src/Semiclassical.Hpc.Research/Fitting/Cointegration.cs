using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>Johansen's reduced-rank regression of one step, Δy = c + α βᵀy + noise, with the trace test of the rank.</summary>
internal sealed class Cointegration
{
    // A spurious relation gets traded, so the test is strict.
    private const double Level = 0.01;

    /// <summary>The rows are steps, and the columns assets.</summary>
    public Cointegration(Plain levels, Plain changes, int? rank)
    {
        (int count, int n) = (levels.RowCount, levels.ColumnCount);
        Vector<double> meanLevel = levels.ColumnSums() / count, meanChange = changes.ColumnSums() / count;
        (levels, changes) = (levels.MapIndexed((_, j, value) => value - meanLevel[j], Zeros.Include), changes.MapIndexed((_, j, value) => value - meanChange[j], Zeros.Include));

        // The singular values between the two orthonormal bases are the canonical correlations.
        var levelBasis = levels.QR();
        var canonical = levelBasis.Q.TransposeThisAndMultiply(changes.QR().Q).Svd();
        TraceStatistics = [.. Enumerable.Range(0, n).Select(r => -(count - n) * canonical.S.Skip(r).Sum(s => Math.Log(Math.Max(1 - (s * s), 1e-300))))];
        CriticalValues = [.. Enumerable.Range(0, n).Select(r => CriticalValue(n - r))];
        TestedRank = Enumerable.Range(0, n).FirstOrDefault(r => TraceStatistics[r] <= CriticalValues[r], n);
        Rank = rank ?? TestedRank;
        Relations = levelBasis.R.Solve(canonical.U).SubMatrix(0, n, 0, Rank);
        Adjustments = Rank == 0 ? Relations : changes.TransposeThisAndMultiply(levels * Relations);
        Response = Rank == 0 ? Plain.Build.Dense(n, n) : Adjustments.TransposeAndMultiply(Relations);
        Constant = meanChange - (Response * meanLevel);
        Residuals = changes - levels.TransposeAndMultiply(Response);
    }

    /// <summary>Entry r tests a rank of at most r. They carry Reinsel and Ahn's correction for short samples.</summary>
    public double[] TraceStatistics { get; }

    public double[] CriticalValues { get; }

    public int TestedRank { get; }

    public int Rank { get; }

    /// <summary>β, a column a relation, scaled so that each one's centred values have unit length.</summary>
    public Plain Relations { get; }

    /// <summary>α.</summary>
    public Plain Adjustments { get; }

    /// <summary>α βᵀ.</summary>
    public Plain Response { get; }

    public Vector<double> Constant { get; }

    public Plain Residuals { get; }

    // A gamma law with the statistic's simulated mean and variance for walks without drift. With drift the test is stricter still.
    private static double CriticalValue(int walks)
    {
        double mean = (2.0 * walks * walks) + walks, variance = (3.0 * walks * (walks + 1)) + 1;
        double spread = variance / (9 * mean * mean);

        // Wilson and Hilferty's cube, which holds for any shape.
        return mean * Math.Pow(Normal.InvCDF(1 - spread, Math.Sqrt(spread), 1 - Level), 3);
    }
}
