using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>
/// Prices whose drifts are linear in all the prices, or in all their logarithms, as in a cointegrated set.
/// The reversion matrix may be singular. Signals enter in levels in both forms.
/// </summary>
public sealed class LinearModel : MarketModel
{
    private LinearModel(
        bool isLogarithmic,
        IEnumerable<string> assetNames,
        IEnumerable<double> intercept,
        double[,] reversion,
        double[,] covariance,
        IEnumerable<string> signals)
        : base(assetNames, signals)
    {
        IsLogarithmic = isLogarithmic;
        Intercept = Require.Vector(intercept, AssetNames, "model.intercept").AsReadOnly();
        ReversionMatrix = Require.Square(reversion, AssetNames, "model.reversion");
        CovarianceMatrix = CovarianceCheck.Validated(covariance, this, "model.covariance");
    }

    /// <summary>True for the log-linear model.</summary>
    public bool IsLogarithmic { get; }

    /// <summary>The constant part of the drift, m.</summary>
    public IReadOnlyList<double> Intercept { get; }

    internal double[,] ReversionMatrix { get; }

    internal double[,] CovarianceMatrix { get; }

    internal override double FastestSpeed => FastestRateOf(Reversion);

    /// <summary>The linear model dX = (m − K X) dt + dM, where M has covariance Σ dt.</summary>
    /// <exception cref="InvalidProblemException">A size is wrong, a number is not finite, or Σ is not symmetric and positive definite.</exception>
    public static LinearModel InPrices(
        IEnumerable<string> assetNames, IEnumerable<double> intercept, double[,] reversion, double[,] covariance) =>
        InPrices(assetNames, intercept, reversion, covariance, signals: []);

    /// <summary>The linear model, in which the assets named as signals cannot be traded. Σ need be definite only on the others.</summary>
    /// <exception cref="InvalidProblemException">A size, a number or Σ is unusable, a signal is not an asset, or nothing is traded.</exception>
    public static LinearModel InPrices(
        IEnumerable<string> assetNames, IEnumerable<double> intercept, double[,] reversion, double[,] covariance, IEnumerable<string> signals) =>
        new(isLogarithmic: false, assetNames, intercept, reversion, covariance, signals);

    /// <summary>The log-linear model dXᵢ/Xᵢ = (m − K log X)ᵢ dt + dMᵢ, where M has covariance Σ dt.</summary>
    /// <exception cref="InvalidProblemException">A size is wrong, a number is not finite, or Σ is not symmetric and positive definite.</exception>
    public static LinearModel InLogPrices(
        IEnumerable<string> assetNames, IEnumerable<double> intercept, double[,] reversion, double[,] covariance) =>
        InLogPrices(assetNames, intercept, reversion, covariance, signals: []);

    /// <summary>
    /// The log-linear model, in which the assets named as signals cannot be traded. A signal Y may be negative:
    /// it has Y in place of log X, and dY in place of dX/X. Σ need be definite only on the traded assets.
    /// </summary>
    /// <exception cref="InvalidProblemException">A size, a number or Σ is unusable, a signal is not an asset, or nothing is traded.</exception>
    public static LinearModel InLogPrices(
        IEnumerable<string> assetNames, IEnumerable<double> intercept, double[,] reversion, double[,] covariance, IEnumerable<string> signals) =>
        new(isLogarithmic: true, assetNames, intercept, reversion, covariance, signals);

    /// <summary>An entry of the reversion matrix K.</summary>
    public double Reversion(int row, int column) => ReversionMatrix[row, column];

    /// <summary>An entry of the covariance Σ.</summary>
    public double Covariance(int row, int column) => CovarianceMatrix[row, column];

    /// <summary>Whether an asset enters by its logarithm.</summary>
    internal bool InLogs(int asset) => IsLogarithmic && IsTraded(asset);

    internal override PriceRange Domain(int asset) => InLogs(asset) ? PriceRange.Positive : PriceRange.Any;

    /// <summary>
    /// The largest row sum of a drift's slope. Entries are scaled by volatility, so that it does not depend on the units of price.
    /// </summary>
    internal double FastestRateOf(Func<int, int, double> slope)
    {
        double fastest = 0;
        for (int i = 0; i < Count; i++)
        {
            double sum = 0;
            for (int j = 0; j < Count; j++)
            {
                // A signal with no noise has no scale, but the product with the mirrored entry needs none.
                bool hasScales = Covariance(i, i) > 0 && Covariance(j, j) > 0;
                sum += hasScales
                    ? Math.Abs(slope(i, j)) * Math.Sqrt(Covariance(j, j) / Covariance(i, i))
                    : Math.Sqrt(Math.Abs(slope(i, j) * slope(j, i)));
            }

            fastest = Math.Max(fastest, sum);
        }

        return fastest;
    }

    internal override (Symbol[] Drift, Symbol[][] Diffusion) Record(Symbol[] prices)
    {
        Symbol[] states = [.. prices.Select((price, i) => InLogs(i) ? Symbol.Log(price) : price)];
        Symbol[] scales = [.. prices.Select((price, i) => InLogs(i) ? price : 1)];
        var drift = new Symbol[Count];
        for (int i = 0; i < Count; i++)
        {
            Symbol growth = Intercept[i];
            for (int j = 0; j < Count; j++)
            {
                growth -= Reversion(i, j) * states[j];
            }

            drift[i] = scales[i] * growth;
        }

        return (drift, Diffusion(scales, CovarianceMatrix));
    }
}
