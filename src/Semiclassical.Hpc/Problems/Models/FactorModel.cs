using System.Numerics.Tensors;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>
/// A factor risk model: a year's returns have the covariance B Ω Bᵀ + diag(specific variance), with B the exposures and Ω the factors'
/// covariance. <see cref="SeparableModel.FromFactors"/> takes one in place of a correlation matrix. It is immutable.
/// </summary>
public sealed class FactorModel
{
    private const string Key = "model.factors";

    private readonly double[,] exposures;
    private readonly double[,]? covariance;
    private readonly double[] variances;

    /// <summary>Creates the risk model. Each asset's numbers are checked by the model that it is given to, which knows their names.</summary>
    /// <param name="exposures">A row for each asset, and a column for each factor.</param>
    /// <param name="specificVariance">The variance of each asset's yearly return that the factors leave unexplained.</param>
    /// <param name="covariance">The factors' yearly covariance, which may be singular; the identity if null.</param>
    /// <param name="names">The factors' names; none if null.</param>
    /// <exception cref="InvalidProblemException">A size is wrong, a name repeats, or the covariance is not positive semidefinite.</exception>
    public FactorModel(double[,] exposures, IEnumerable<double> specificVariance, double[,]? covariance = null, IEnumerable<string>? names = null)
    {
        ArgumentNullException.ThrowIfNull(exposures);
        ArgumentNullException.ThrowIfNull(specificVariance);
        this.exposures = (double[,])exposures.Clone();
        this.covariance = (double[,]?)covariance?.Clone();
        SpecificVariance = specificVariance.ToArray().AsReadOnly();
        Names = (names?.ToArray() ?? []).AsReadOnly();
        CheckSizes(Count, AssetCount, SpecificVariance.Count);
        CheckNames();

        double[][] root = FactorCovariance.Root(this.covariance, [.. Enumerable.Range(0, Count).Select(Label)], $"{Key}.covariance");
        Loadings = Load(root);
        variances = [.. SpecificVariance];
        foreach (double[] loading in Loadings)
        {
            TensorPrimitives.MultiplyAdd<double>(loading, loading, variances, variances);
        }
    }

    /// <summary>The number of factors.</summary>
    public int Count => exposures.GetLength(1);

    /// <summary>The number of assets.</summary>
    public int AssetCount => exposures.GetLength(0);

    /// <summary>The factors' names; empty if none were given.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The variance of each asset's yearly return that the factors leave unexplained.</summary>
    public IReadOnlyList<double> SpecificVariance { get; }

    internal double[,] Exposures => exposures;

    /// <summary>Null if it was left out.</summary>
    internal double[,]? StatedCovariance => covariance;

    /// <summary>The exposures to independent factors of unit variance that carry the same risk: a row a factor, and a column an asset.</summary>
    internal double[][] Loadings { get; }

    /// <summary>An asset's exposure to a factor.</summary>
    public double Exposure(int asset, int factor) => exposures[asset, factor];

    /// <summary>The yearly covariance of two factors.</summary>
    public double Covariance(int row, int column) => covariance?[row, column] ?? (row == column ? 1 : 0);

    /// <summary>The standard deviation of an asset's yearly return.</summary>
    public double Volatility(int asset) => Math.Sqrt(variances[asset]);

    /// <summary>The correlation of two assets' returns.</summary>
    public double Correlation(int row, int column)
    {
        double shared = 0;
        foreach (double[] loading in Loadings)
        {
            shared += loading[row] * loading[column];
        }

        return row == column ? 1 : shared / (Volatility(row) * Volatility(column));
    }

    /// <summary>Refuses a count of factors before room is taken for them.</summary>
    internal static int CheckCount(int factors) => factors is > 0 and <= Capacity.RiskFactors
        ? factors
        : throw Require.Invalid($"{Key}.exposures must have from 1 to {Capacity.RiskFactors} factors, not {factors}");

    /// <summary>The share of an asset's variance that is its own.</summary>
    internal double SpecificShare(int asset) => SpecificVariance[asset] / variances[asset];

    /// <exception cref="InvalidProblemException">There is not one usable row for each of these assets.</exception>
    internal void CheckAgainst(IReadOnlyList<string> assets)
    {
        if (AssetCount != assets.Count)
        {
            throw Require.Invalid($"{Key}.exposures has {AssetCount} rows, but the model has {assets.Count} assets");
        }

        for (int asset = 0; asset < AssetCount; asset++)
        {
            if (!(SpecificVariance[asset] > 0 && SpecificShare(asset) > CovarianceCheck.SmallestPivot))
            {
                Refuse(asset, assets[asset]);
            }

            for (int factor = 0; factor < Count; factor++)
            {
                if (!double.IsFinite(exposures[asset, factor]))
                {
                    Refuse(asset, assets[asset]);
                }
            }
        }
    }

    private static void CheckSizes(int factors, int assets, int specificVariances)
    {
        CheckCount(factors);
        if (specificVariances != assets)
        {
            throw Require.Invalid($"{Key}.specificVariance has {specificVariances} entries, but {Key}.exposures has {assets} rows");
        }
    }

    private void Refuse(int asset, string name)
    {
        for (int factor = 0; factor < Count; factor++)
        {
            Require.Finite(exposures[asset, factor], $"{Key}.exposures of '{name}' to {Label(factor)}");
        }

        Require.Positive(SpecificVariance[asset], $"{Key}.specificVariance of '{name}'");
        FormattableString least = $"at least {CovarianceCheck.SmallestPivot} of the variance {variances[asset]} that its exposures give it";
        throw Require.Invalid($"{Key}.specificVariance of '{name}' is {SpecificVariance[asset]}, but must be {least}");
    }

    private string Label(int factor) => Names.Count > 0 ? $"factor '{Names[factor]}'" : $"factor {factor}";

    private void CheckNames()
    {
        if (Names.Count != 0 && Names.Count != Count)
        {
            throw Require.Invalid($"{Key}.names has {Names.Count} entries, but {Key}.exposures has {Count} factors");
        }

        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach ((int factor, string name) in Names.Index())
        {
            if (string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl))
            {
                throw Require.Invalid($"{Key}.names[{factor}] must not be blank or hold control characters");
            }

            if (!seen.Add(name))
            {
                throw Require.Invalid($"{Key}.names[{factor}] repeats '{name}'");
            }
        }
    }

    private double[][] Load(double[][] root)
    {
        double[][] loadings = [.. root.Select(_ => new double[AssetCount])];
        double[] row = new double[Count];
        for (int asset = 0; asset < AssetCount; asset++)
        {
            for (int factor = 0; factor < Count; factor++)
            {
                row[factor] = exposures[asset, factor];
            }

            for (int factor = 0; factor < root.Length; factor++)
            {
                loadings[factor][asset] = TensorPrimitives.Dot<double>(row, root[factor]);
            }
        }

        return loadings;
    }
}
