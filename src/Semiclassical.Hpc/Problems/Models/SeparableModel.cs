using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>Prices that each follow their own process, tied together only by a constant correlation of their noise.</summary>
public sealed class SeparableModel : MarketModel
{
    private readonly double[,]? correlation;

    /// <summary>Creates the model.</summary>
    /// <param name="assets">The assets, whose processes may differ.</param>
    /// <param name="correlation">A symmetric, positive definite matrix with a unit diagonal; the identity if null.</param>
    /// <exception cref="InvalidProblemException">A name repeats, or the correlation is not one.</exception>
    public SeparableModel(IReadOnlyList<Asset> assets, double[,]? correlation = null)
        : base(NamesOf(assets), signals: [])
    {
        Assets = [.. assets.Select(Complete)];
        this.correlation = correlation is null ? new double[Count, Count] : CovarianceCheck.Validated(correlation, this, "model.correlation");
        for (int i = 0; i < Count; i++)
        {
            if (correlation is not null && Math.Abs(correlation[i, i] - 1) > CovarianceCheck.Rounding)
            {
                throw Require.Invalid($"model.correlation of '{AssetNames[i]}' with itself must be 1, not {correlation[i, i]}");
            }

            this.correlation[i, i] = 1;
        }
    }

    private SeparableModel(FactorModel factors, IReadOnlyList<Asset> assets)
        : base(NamesOf(assets), signals: [], Capacity.Assets)
    {
        factors.CheckAgainst(AssetNames);
        Factors = factors;
        Assets = [.. assets.Select(Complete)];
    }

    /// <summary>The assets and their processes.</summary>
    public IReadOnlyList<Asset> Assets { get; private set; }

    /// <summary>The risk model that gives the correlation; null if it was given as a matrix.</summary>
    public FactorModel? Factors { get; }

    /// <summary>The correlation in full. A factor model's is multiplied out at each call.</summary>
    internal double[,] CorrelationMatrix => correlation ?? MultiplyOut();

    internal override double FastestSpeed => Assets.Max(asset => asset.Process.ResponseRate);

    /// <summary>
    /// A model whose correlation is that of a factor risk model. Its solves take time and memory in proportion to the number of assets.
    /// </summary>
    /// <param name="assets">The assets, in the order of the exposures' rows. A process that states no volatility takes the risk model's.</param>
    /// <param name="factors">The risk model.</param>
    /// <exception cref="InvalidProblemException">A name repeats, or an asset's exposures or specific variance are unusable.</exception>
    public static SeparableModel FromFactors(IReadOnlyList<Asset> assets, FactorModel factors) =>
        new(factors ?? throw new ArgumentNullException(nameof(factors)), assets);

    /// <summary>The correlation of two assets' noise.</summary>
    public double Correlation(int row, int column) => Factors?.Correlation(row, column) ?? correlation![row, column];

    internal override PriceRange Domain(int asset) => Assets[asset].Process.Domain;

    internal override MarketModel AtRate(double rate)
    {
        if (!Assets.Any(asset => asset.Process is StandardProcess { EarnsCash: true }))
        {
            return this;
        }

        Asset Earn(Asset asset, int i) =>
            asset.Process is StandardProcess { EarnsCash: true } process ? asset with { Process = process.Growing(rate - Yields[i]) } : asset;

        var copy = (SeparableModel)MemberwiseClone();
        copy.Assets = [.. Assets.Select(Earn)];
        return copy;
    }

    internal override (Symbol[] Drift, Symbol[][] Diffusion) Record(Symbol[] prices)
    {
        var drift = new Symbol[Count];
        var volatility = new Symbol[Count];
        for (int i = 0; i < Count; i++)
        {
            (drift[i], volatility[i]) = Assets[i].Process.Record(prices[i]);
        }

        return (drift, Diffusion(volatility, CorrelationMatrix));
    }

    private static IEnumerable<string> NamesOf(IReadOnlyList<Asset> assets) =>
        (assets ?? throw new ArgumentNullException(nameof(assets))).Select(asset => asset?.Name ?? "");

    private Asset Complete(Asset asset, int index) => asset.Process switch
    {
        null => throw Require.Invalid($"asset '{asset.Name}' has no process"),
        StandardProcess { TakesVolatilityFromFactors: true } process => Factors is null
            ? throw Require.Invalid($"asset '{asset.Name}': model.assets[{index}].volatility is missing, and there is no model.factors to give it")
            : asset with { Process = process.WithFactorVolatility(Factors.Volatility(index)) },
        _ => asset,
    };

    private double[,] MultiplyOut()
    {
        double[,] matrix = new double[Count, Count];
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[i, j] = matrix[j, i] = Correlation(i, j);
            }
        }

        return matrix;
    }
}
