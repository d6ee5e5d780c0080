using System.Runtime.InteropServices;
using Semiclassical.Hpc.Problems;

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

    public static string TypeName => "sc_separable_parameters";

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

        if (correlation == null && old.Factors is { } factors)
        {
            return SeparableModel.FromFactors(assets, factors);
        }

        return new SeparableModel(assets, correlation == null ? old.CorrelationMatrix : IParameters.Square(correlation, old.Count));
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
        double? State(string key, double* values, double? kept) => values != null && keys.Contains(key) ? values[index] : kept;

        return new StandardProcess(
            old.Kind,
            State(nameof(drift), drift, old.StatedDrift),
            Choose(nameof(speed), speed, old.Speed),
            Choose(nameof(level), level, old.Level),
            State(nameof(volatility), volatility, old.StatedVolatility),
            Choose(nameof(elasticity), elasticity, old.Elasticity));
    }
}
