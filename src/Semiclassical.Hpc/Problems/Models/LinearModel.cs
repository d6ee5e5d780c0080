using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>
/// Prices whose drifts are linear in all the prices, or in all their logarithms, as in a cointegrated set.
/// The reversion matrix may be singular.
/// </summary>
public sealed class LinearModel : MarketModel
{
    private LinearModel(bool isLogarithmic, IEnumerable<string> assetNames, IEnumerable<double> intercept, double[,] reversion, double[,] covariance)
        : base(assetNames)
    {
        IsLogarithmic = isLogarithmic;
        Intercept = Require.Vector(intercept, AssetNames, "model.intercept").AsReadOnly();
        ReversionMatrix = Require.Square(reversion, AssetNames, "model.reversion");
        CovarianceMatrix = CovarianceCheck.Validated(covariance, AssetNames, "model.covariance");
    }

    /// <summary>True for the log-linear model.</summary>
    public bool IsLogarithmic { get; }

    /// <summary>The constant part of the drift, m.</summary>
    public IReadOnlyList<double> Intercept { get; }

    internal double[,] ReversionMatrix { get; }

    internal double[,] CovarianceMatrix { get; }

    /// <summary>The linear model dX = (m − K X) dt + dM, where M has covariance Σ dt.</summary>
    /// <exception cref="InvalidProblemException">A size is wrong, a number is not finite, or Σ is not symmetric and positive definite.</exception>
    public static LinearModel InPrices(IEnumerable<string> assetNames, IEnumerable<double> intercept, double[,] reversion, double[,] covariance) =>
        new(false, assetNames, intercept, reversion, covariance);

    /// <summary>The log-linear model dXᵢ/Xᵢ = (m − K log X)ᵢ dt + dMᵢ, where M has covariance Σ dt.</summary>
    /// <exception cref="InvalidProblemException">A size is wrong, a number is not finite, or Σ is not symmetric and positive definite.</exception>
    public static LinearModel InLogPrices(IEnumerable<string> assetNames, IEnumerable<double> intercept, double[,] reversion, double[,] covariance) =>
        new(true, assetNames, intercept, reversion, covariance);

    /// <summary>An entry of the reversion matrix K.</summary>
    public double Reversion(int row, int column) => ReversionMatrix[row, column];

    /// <summary>An entry of the covariance Σ.</summary>
    public double Covariance(int row, int column) => CovarianceMatrix[row, column];

    internal override bool Admits(int asset, double price) => price > 0 || !IsLogarithmic;

    // Entries are scaled by volatility, so that the bound does not depend on the units of price.
    internal override double FastestSpeed =>
        Enumerable.Range(0, Count).Max(i => Enumerable.Range(0, Count).Sum(j => Math.Abs(Reversion(i, j)) * Math.Sqrt(Covariance(j, j) / Covariance(i, i))));

    internal override (Symbol[] Drift, Symbol[][] Diffusion) Record(Symbol[] prices)
    {
        Symbol[] states = IsLogarithmic ? [.. prices.Select(Symbol.Log)] : prices, scales = [.. prices.Select(price => IsLogarithmic ? price : 1)];
        Symbol Drift(Symbol scale, int i) => scale * Enumerable.Range(0, Count).Aggregate((Symbol)Intercept[i], (sum, j) => sum - (Reversion(i, j) * states[j]));
        return ([.. scales.Select(Drift)], Diffusion(scales, CovarianceMatrix));
    }
}
