namespace Semiclassical.Hpc.Research;

/// <summary>A vendor's factor risk model, whose assets a fit matches to the prices by name. It is immutable.</summary>
public sealed class RiskModel
{
    private readonly Dictionary<string, int> rows = [];

    /// <summary>Names the rows of a factor model.</summary>
    /// <param name="assets">One for each row of the exposures, in any order. Those that have no prices are ignored.</param>
    /// <param name="factors">The risk of a year's returns, as shares and not percentages.</param>
    /// <exception cref="InvalidProblemException">A name repeats, or an asset's numbers are unusable.</exception>
    public RiskModel(IEnumerable<string> assets, FactorModel factors)
    {
        ArgumentNullException.ThrowIfNull(assets);
        ArgumentNullException.ThrowIfNull(factors);
        Assets = assets.ToArray().AsReadOnly();
        Factors = factors;
        factors.CheckAgainst(Assets);
        foreach ((int row, string asset) in Assets.Index())
        {
            if (!rows.TryAdd(asset, row))
            {
                throw Require.Invalid($"the risk model has two rows of '{asset}'");
            }
        }
    }

    /// <summary>The names of the rows of <see cref="Factors"/>.</summary>
    public IReadOnlyList<string> Assets { get; }

    /// <summary>The exposures, the factors' covariance and the specific variances.</summary>
    public FactorModel Factors { get; }

    /// <summary>Reads CSV files, and matches their assets and factors by name. Every figure is yearly.</summary>
    /// <param name="exposures">A row for each asset and a column for each factor; or rows of an asset, a factor and a number.</param>
    /// <param name="covariance">The factors' covariance, whole or as a triangle, in either layout; the identity if null.</param>
    /// <param name="specificRisk">Each asset's specific volatility.</param>
    /// <param name="specificVariance">Its square, in its place.</param>
    /// <exception cref="InvalidProblemException">A file is malformed, or they do not match; the message names the asset or factor.</exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    public static RiskModel Load(string exposures, string? covariance, string? specificRisk = null, string? specificVariance = null)
    {
        ArgumentNullException.ThrowIfNull(exposures);
        static NamedTable? Read(string? path) => path is null ? null : NamedTable.Load(path);
        return RiskTables.Join(NamedTable.Load(exposures), Read(covariance), Read(specificRisk), Read(specificVariance));
    }

    internal bool Covers(string asset) => rows.ContainsKey(asset);

    /// <summary>The model of some of the assets, in their order.</summary>
    internal FactorModel For(IReadOnlyList<InspectedSeries> assets)
    {
        // An asset that no longer trades must not be used as a hedge.
        int[] chosen = [.. assets.Select(asset => rows[asset.Name])];
        double Exposure(int asset, int factor) => assets[asset].IsDead ? 0 : Factors.Exposure(chosen[asset], factor);
        return new(
            Vectors.Table(chosen.Length, Factors.Count, Exposure),
            chosen.Select(row => Factors.SpecificVariance[row]),
            Factors.StatedCovariance is not null ? Vectors.Table(Factors.Count, Factors.Count, Factors.Covariance) : null,
            Factors.Names);
    }
}
