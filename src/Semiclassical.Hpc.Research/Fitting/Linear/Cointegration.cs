using MathNet.Numerics.LinearAlgebra;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>Johansen's reduced-rank regression of one step, Δy = c + α βᵀy + Σ Γ Δy(lag) + noise, at every rank at once.</summary>
internal sealed class Cointegration
{
    /// <summary>The rows are steps, and the columns assets.</summary>
    public Cointegration(Plain levels, Plain changes, int lags = 0)
    {
        Levels = Centred(levels);
        Changes = Centred(changes);
        if (lags > 0)
        {
            Plain earlier = Centred(Lags.Of(changes, lags)).QR().Q;
            Levels -= earlier * earlier.TransposeThisAndMultiply(Levels);
            Changes -= earlier * earlier.TransposeThisAndMultiply(Changes);
        }

        // The singular values between the two orthonormal bases are the canonical correlations.
        var levelBasis = Levels.QR();
        var canonical = levelBasis.Q.TransposeThisAndMultiply(Changes.QR().Q).Svd();
        Evidence = [.. canonical.S.Select(correlation => EvidenceOf(correlation * correlation, lags))];
        Relations = levelBasis.R.Solve(canonical.U);
        Adjustments = Changes.TransposeThisAndMultiply(Levels * Relations);
    }

    public int Assets => Levels.ColumnCount;

    public int Steps => Levels.RowCount;

    /// <summary>Centred, and less what the lagged changes explain, as are the changes.</summary>
    public Plain Levels { get; }

    public Plain Changes { get; }

    /// <summary>β: a column for each possible relation, strongest first, scaled so that its centred values have unit length.</summary>
    public Plain Relations { get; }

    /// <summary>α: how each asset's change responds to each relation.</summary>
    public Plain Adjustments { get; }

    /// <summary>Twice the log-likelihood that each relation adds.</summary>
    public double[] Evidence { get; }

    public static int FewestSteps(int assets) => (2 * assets) + 5;

    /// <summary>With Reinsel and Ahn's correction for short samples.</summary>
    public double EvidenceOf(double squaredCorrelation, int lags) =>
        -(Steps - (Assets * (lags + 1))) * Math.Log(Math.Clamp(1 - squaredCorrelation, 1e-300, 1));

    /// <summary>The evidence against a rank of at most this.</summary>
    public double TraceStatistic(int rank) => Evidence.Skip(rank).Sum();

    /// <summary>The α of some relations that another regression found, with their β rescaled as this one's are.</summary>
    public (Plain Relations, Plain Adjustments) Along(Plain relations)
    {
        var values = (Levels * relations).QR();
        return (relations * values.R.Inverse(), Changes.TransposeThisAndMultiply(values.Q));
    }

    private static Plain Centred(Plain values)
    {
        Vector<double> means = values.ColumnSums() / values.RowCount;
        return values.MapIndexed((_, column, value) => value - means[column], Zeros.Include);
    }
}
