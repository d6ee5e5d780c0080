using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>Prices that each follow their own process, tied together only by a constant correlation of their noise.</summary>
public sealed class SeparableModel : MarketModel
{
    private readonly Asset[] assets;

    /// <summary>Creates the model.</summary>
    /// <param name="assets">The assets, whose processes may differ.</param>
    /// <param name="correlation">A symmetric, positive definite matrix with a unit diagonal; the identity if null.</param>
    /// <exception cref="InvalidProblemException">A name repeats, or the correlation is not one.</exception>
    public SeparableModel(IReadOnlyList<Asset> assets, double[,]? correlation = null)
        : base((assets ?? throw new ArgumentNullException(nameof(assets))).Select(asset => asset?.Name ?? ""), signals: [])
    {
        this.assets = [.. assets];
        Assets = this.assets.AsReadOnly();
        CorrelationMatrix = correlation is null
            ? new double[Count, Count]
            : CovarianceCheck.Validated(correlation, this, "model.correlation");
        for (int i = 0; i < Count; i++)
        {
            if (assets[i].Process is null)
            {
                throw Require.Invalid($"asset '{AssetNames[i]}' has no process");
            }

            if (correlation is not null && Math.Abs(correlation[i, i] - 1) > CovarianceCheck.Rounding)
            {
                throw Require.Invalid($"model.correlation of '{AssetNames[i]}' with itself must be 1, not {correlation[i, i]}");
            }

            CorrelationMatrix[i, i] = 1;
        }
    }

    /// <summary>The assets and their processes.</summary>
    public IReadOnlyList<Asset> Assets { get; }

    internal double[,] CorrelationMatrix { get; }

    /// <summary>The correlation of two assets' noise.</summary>
    public double Correlation(int row, int column) => CorrelationMatrix[row, column];

    internal override PriceRange Domain(int asset) => assets[asset].Process.Domain;

    internal override double FastestSpeed => assets.Max(asset => asset.Process.ResponseRate);

    internal override (Symbol[] Drift, Symbol[][] Diffusion) Record(Symbol[] prices)
    {
        var drift = new Symbol[Count];
        var volatility = new Symbol[Count];
        for (int i = 0; i < Count; i++)
        {
            (drift[i], volatility[i]) = assets[i].Process.Record(prices[i]);
        }

        return (drift, Diffusion(volatility, CorrelationMatrix));
    }
}
