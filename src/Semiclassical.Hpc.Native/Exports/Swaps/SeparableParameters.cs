using System.Runtime.InteropServices;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Native;

/// <summary>The layout of sc_separable_parameters.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct SeparableParameters : IParameters
{
    private readonly nuint size;
    private readonly double* drift;
    private readonly double* speed;
    private readonly double* level;
    private readonly double* volatility;
    private readonly double* elasticity;
    private readonly double* correlation;
    private readonly nuint factorCount;
    private readonly double* exposures;
    private readonly double* covariance;
    private readonly double* specificVariance;

    public static string TypeName => "sc_separable_parameters";

    /// <summary>It first ended at the correlation.</summary>
    public static int FirstSize => sizeof(nuint) + (6 * sizeof(double*));

    private bool HasFactors => exposures != null || covariance != null || specificVariance != null;

    public MarketModel ApplyTo(MarketModel model)
    {
        if (model is not SeparableModel old)
        {
            throw new InvalidProblemException("sc_solver_swap_separable needs a handle whose model.type is separable");
        }

        var assets = new Asset[old.Count];
        for (int i = 0; i < assets.Length; i++)
        {
            assets[i] = Refit(old.Assets[i], i);
        }

        if (correlation != null)
        {
            MarketModel.CheckCount(old.Count, Capacity.DenseAssets);
            return HasFactors
                ? throw new InvalidProblemException("correlation must be NULL where exposures, covariance or specific_variance is given")
                : new SeparableModel(assets, IParameters.Matrix(correlation, old.Count, old.Count));
        }

        FactorModel? factors = HasFactors ? Refit(old.Factors, old.Count) : old.Factors;
        return factors is null ? new SeparableModel(assets, old.CorrelationMatrix) : SeparableModel.FromFactors(assets, factors);
    }

    private FactorModel Refit(FactorModel? old, int assets)
    {
        if (old is null && (exposures == null || specificVariance == null))
        {
            throw new InvalidProblemException("the model has no factors yet, so factor_count, exposures and specific_variance are all needed");
        }

        int count = FactorModel.CheckCount(factorCount == 0 ? old?.Count ?? 0 : int.CreateSaturating(factorCount));
        bool isSameSize = count == old?.Count;
        if (!isSameSize && (exposures == null || (covariance == null && old?.StatedCovariance is not null)))
        {
            throw new InvalidProblemException($"factor_count changes to {count}, so new exposures and a new covariance are needed");
        }

        return new(
            exposures == null ? old!.Exposures : IParameters.Matrix(exposures, assets, count),
            specificVariance == null ? old!.SpecificVariance : new ReadOnlySpan<double>(specificVariance, assets).ToArray(),
            covariance == null ? old?.StatedCovariance : IParameters.Matrix(covariance, count, count),
            isSameSize ? old!.Names : null);
    }

    private Asset Refit(Asset asset, int index)
    {
        try
        {
            return asset.Process is StandardProcess process ? asset with { Process = Refit(process, index) } : asset;
        }
        catch (InvalidProblemException cause)
        {
            throw new InvalidProblemException($"asset '{asset.Name}': {cause.Message}", cause);
        }
    }

    private StandardProcess Refit(StandardProcess old, int index)
    {
        string[] keys = Spelling.Parameters(old.Kind);
        double Choose(string key, double* values, double kept) => values != null && keys.Contains(key) ? values[index] : kept;

        // NaN keeps a parameter that was left to the problem as it is.
        double? State(string key, double* values, double? kept) =>
            values != null && keys.Contains(key) && (kept is not null || !double.IsNaN(values[index])) ? values[index] : kept;

        return new StandardProcess(
            old.Kind,
            State(nameof(drift), drift, old.StatedDrift),
            Choose(nameof(speed), speed, old.Speed),
            Choose(nameof(level), level, old.Level),
            State(nameof(volatility), volatility, old.StatedVolatility),
            Choose(nameof(elasticity), elasticity, old.Elasticity));
    }
}
