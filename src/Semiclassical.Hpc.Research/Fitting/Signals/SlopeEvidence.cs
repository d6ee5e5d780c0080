using MathNet.Numerics.LinearAlgebra;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// The predictive regression of the assets' moves on the signals. Its slopes are yearly Sharpe ratios for each standard deviation
/// of a signal. Matrices of slopes have a row for each asset, and a column for each signal.
/// </summary>
internal sealed class SlopeEvidence
{
    // A signal is a combination of the other regressors if they leave less than this share of its variance.
    private const double LeastOwnShare = 1e-8;

    /// <param name="moves">A row for each step and a column for each asset, centred and of variance 1.</param>
    /// <param name="relations">The centred values of the relations among the prices, which are in the regression too.</param>
    public SlopeEvidence(Plain moves, IReadOnlyList<SignalProcess> signals, double[][] relations, double stepYears, bool isPooled)
    {
        int steps = moves.RowCount;
        Years = steps * stepYears;
        Plain values = Plain.Build.Dense(steps, signals.Count, (step, signal) => signals[signal].Centred[step] / signals[signal].Deviation);
        Plain regressors = Without(relations, values);
        Overlaps = regressors.TransposeThisAndMultiply(regressors) / steps;
        Plain inverse = Invert(Overlaps, signals);

        double toYearly = 1 / Math.Sqrt(stepYears);
        Plain covariances = moves.TransposeThisAndMultiply(regressors) / steps;

        // Stambaugh's bias: least squares overstates a signal's reversion, and an asset inherits that as far as it shares the noise.
        Plain noises = Plain.Build.Dense(steps, signals.Count, (step, signal) => signals[signal].Noise[step] / signals[signal].Deviation);
        Plain exposures = Exposures(moves, noises);
        Plain bias = ScaleColumns(exposures, CreateVector.Dense(signals.Count, signal => -signals[signal].PullBias));
        Scores = toYearly * (isPooled ? covariances - bias : covariances);
        Slopes = Scores * inverse;

        Plain squares = (moves - regressors.TransposeAndMultiply(covariances * inverse)).PointwisePower(2);
        double freedom = Math.Max(1, steps - 1 - signals.Count - relations.Length);
        Plain variances = (squares.ColumnSums() / freedom).OuterProduct(inverse.Diagonal());

        // White's variances allow for a signal that is far from its mean just when the prices are wild.
        Plain robust = squares.TransposeThisAndMultiply((regressors * inverse).PointwisePower(2)) / freedom;

        // Beside the other regressors a signal seems to revert faster still. That may be more bias or the truth, so it counts as error.
        Vector<double> furtherPulls = (noises.TransposeThisAndMultiply(regressors) * inverse).Diagonal() / steps;
        Plain doubts = steps * ScaleColumns(exposures, furtherPulls).PointwisePower(2);
        Errors = ((isPooled ? variances.PointwiseMaximum(robust) + doubts : variances) / Years).PointwiseSqrt();
        Inflations = [.. robust.ColumnSums().Zip(variances.ColumnSums(), (wide, plain) => wide > plain ? wide / plain : 1)];
    }

    public int Signals => Overlaps.RowCount;

    public double Years { get; }

    /// <summary>The signals' correlations, less what the relations explain.</summary>
    public Plain Overlaps { get; }

    /// <summary>The slopes times the overlaps.</summary>
    public Plain Scores { get; }

    /// <summary>Not shrunk, but rid of their bias if the estimator is pooled.</summary>
    public Plain Slopes { get; }

    public Plain Errors { get; }

    /// <summary>For each signal, the factor by which uneven noise raises its slopes' variances.</summary>
    public double[] Inflations { get; }

    private static Plain Without(double[][] relations, Plain values)
    {
        if (relations.Length == 0)
        {
            return values;
        }

        Plain basis = Plain.Build.DenseOfColumnArrays(relations).QR().Q;
        return values - (basis * basis.TransposeThisAndMultiply(values));
    }

    private static Plain Invert(Plain overlaps, IReadOnlyList<SignalProcess> signals)
    {
        Plain inverse = (overlaps + Plain.Build.DenseDiagonal(signals.Count, 1e-4 * LeastOwnShare)).Inverse();
        string[] repeated = [.. signals.Where((_, i) => Math.Abs(inverse[i, i]) > 1 / LeastOwnShare).Select(signal => signal.Name)];
        return repeated.Length == 0
            ? inverse
            : throw new InvalidProblemException(
                $"--signals {Wording.List(repeated)}: one is a combination of other signals or of the prices, and adds nothing; leave it out");
    }

    // The regression of each asset's move on each signal's noise.
    private static Plain Exposures(Plain moves, Plain noises)
    {
        Vector<double> weights = noises.ColumnNorms(2).Map(norm => norm * norm > LeastOwnShare ? 1 / (norm * norm) : 0);
        return ScaleColumns(moves.TransposeThisAndMultiply(noises), weights);
    }

    private static Plain ScaleColumns(Plain values, Vector<double> factors) => values.MapIndexed((_, column, value) => value * factors[column]);
}
