using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Semiclassical.Hpc.Research;

/// <summary>The linear or log-linear model whose exact step is the cointegrating regression.</summary>
internal sealed class LinearFit
{
    // A mode that keeps less than e⁻³ of itself over a step is too fast for the data to time.
    private static readonly double LeastMemory = Math.Exp(-3);

    public LinearFit(IReadOnlyList<PriceSeries> shared, Sampling sampling, FitOptions options, List<string> warnings)
    {
        bool inLogs = options.Model == "log-linear";
        (int n, int count, double years) = (shared.Count, sampling.Starts.Length, sampling.Years);
        Plain Rows(int ahead) => Plain.Build.Dense(count, n, (row, i) => shared[i].Prices[sampling.Starts[row] + ahead] is var price && inLogs ? Math.Log(price) : price);
        Plain levels = Rows(0);
        Regression = new Cointegration(levels, Rows(1) - levels, options.Rank);

        var modes = Regression.Rank == 0 ? null : Regression.Relations.TransposeThisAndMultiply(Regression.Adjustments).ToComplex().Evd();
        Complex[] changes = [.. modes?.EigenValues ?? Enumerable.Empty<Complex>()];
        bool[] tooFast = [.. changes.Select(change => (1 + change).Magnitude < LeastMemory || (1 + change).Real <= 0)];
        Complex[] decays = [.. changes.Select((change, i) => -Complex.Log(tooFast[i] ? LeastMemory : 1 + change))];

        // A function of α βᵀ that is 1 at zero, from its values on the modes.
        Plain Function(Func<int, Complex> value) => Plain.Build.DenseIdentity(n) + (modes is null ? Plain.Build.Dense(n, n) : Regression.Adjustments
            * (modes.EigenVectors * CreateMatrix.DenseOfDiagonalArray([.. changes.Select((change, i) => (value(i) - 1) / change)]) * modes.EigenVectors.Inverse()).Real()
            * Regression.Relations.Transpose());

        // Each mode's noise is scaled up by what reversion removes within a step.
        Plain toRate = Function(i => -decays[i] / changes[i]) / years, toNoise = Function(i => Complex.Sqrt(2 * decays[i] / (1 - Complex.Exp(-2 * decays[i]))));
        Plain noise = Regression.Residuals.TransposeAndMultiply(toNoise);
        double[] volatilities = [.. noise.ColumnNorms(2) / Math.Sqrt((count - 1 - Regression.Rank) * years)];
        Correlation = NoiseCorrelation.Of(noise.ToColumnArrays(), options.Shrinkage);
        double[,] covariance = Plain.Build.Dense(n, n, (i, j) => volatilities[i] * volatilities[j] * Correlation.Matrix[i, j]).ToArray();
        IEnumerable<double> intercept = (toRate * Regression.Constant).Select((value, i) => value + (inLogs ? covariance[i, i] / 2 : 0));
        Func<IEnumerable<string>, IEnumerable<double>, double[,], double[,], LinearModel> create = inLogs ? LinearModel.InLogPrices : LinearModel.InPrices;
        Model = create(shared.Select(one => one.Name), intercept, (-toRate * Regression.Response).ToArray(), covariance);

        double[] rowErrors = [.. Regression.Residuals.TransposeAndMultiply(toRate).ColumnNorms(2) / Math.Sqrt(count - 1 - Regression.Rank)];
        double[] reach = [.. Regression.Rank == 0 ? new double[n] : Regression.Relations.RowNorms(2).ToArray()];
        ReversionErrors = Plain.Build.Dense(n, n, (i, j) => rowErrors[i] * reach[j]);
        HalfLives = [.. decays.Select(decay => decay.Real > 0 ? years * Math.Log(2) / decay.Real : double.PositiveInfinity).Order()];
        Warn(warnings, tooFast.Contains(true));
    }

    public LinearModel Model { get; }

    public Cointegration Regression { get; }

    public NoiseCorrelation Correlation { get; }

    /// <summary>The standard errors of K, taking the relations as known.</summary>
    public Plain ReversionErrors { get; }

    /// <summary>Of the reverting modes, in years.</summary>
    public double[] HalfLives { get; }

    /// <summary>Each relation's weights, with the largest of size 1 and the first positive.</summary>
    public IEnumerable<double[]> Relations => Regression.Relations.EnumerateColumns().Select(weights => (weights / (weights.AbsoluteMaximum() * (weights[0] < 0 ? -1 : 1))).ToArray());

    private void Warn(List<string> warnings, bool tooFast)
    {
        if (Regression.Rank > Regression.TestedRank || Regression.Rank == 0)
        {
            warnings.Add($"the trace test supports a rank of {Regression.TestedRank}: any further reversion cannot be told from a random walk");
        }

        if (tooFast)
        {
            warnings.Add("a relation reverts within one step, so its speed is set to 3 a step; finer data would measure it");
        }

        if (HalfLives.Any(double.IsInfinity))
        {
            warnings.Add("a relation grows rather than reverts; use a lower --rank");
        }
    }
}
