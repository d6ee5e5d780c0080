using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>
/// Any smooth drift and diffusion, with a correlation that may depend on the prices. Its domain is wherever they are finite
/// and the covariance is positive definite. It has no problem file, and its ticks always ask for a refresh.
/// </summary>
/// <remarks>Verified against the built-in models written this way, and against a direct solution of the equation for two assets.</remarks>
public sealed class GeneralModel : MarketModel
{
    private readonly Formula formula = new();
    private readonly Symbol[] outputs;

    /// <summary>Records the dynamics as they are now; later changes to the object have no effect.</summary>
    /// <exception cref="InvalidProblemException">A name repeats, or there are fewer factors than assets.</exception>
    public GeneralModel(IEnumerable<string> assetNames, IMarketDynamics dynamics)
        : base(assetNames)
    {
        ArgumentNullException.ThrowIfNull(dynamics);
        int factors = dynamics.Factors;
        if (factors < Count || factors > Capacity.Factors)
        {
            throw Require.Invalid($"the model's factors must number from its {Count} assets to {Capacity.Factors}, not {factors}");
        }

        Symbol[] prices = formula.Inputs(Count), drift = new Symbol[Count];
        var diffusion = new Symbol[Count, factors];
        dynamics.Drift<Symbol>(prices, drift);
        dynamics.Diffusion<Symbol>(prices, diffusion);
        formula.Seal();
        outputs = [.. drift, .. diffusion.Cast<Symbol>()];
    }

    internal override double FastestSpeed => 0;

    internal override bool Admits(int asset, double price) => true;

    internal override (Symbol[] Drift, Symbol[][] Diffusion) Record(Symbol[] prices)
    {
        Symbol[] values = formula.Replay<Symbol>(prices, outputs);
        return (values[..Count], [.. values[Count..].Chunk((values.Length / Count) - 1)]);
    }
}
