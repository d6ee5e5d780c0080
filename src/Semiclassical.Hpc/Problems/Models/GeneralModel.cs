using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>
/// Any smooth drift and diffusion, with a correlation that may depend on the prices. Its domain is wherever they are finite
/// and the traded assets' covariance is positive definite. It has a problem file if it was made <see cref="FromFormulas"/>.
/// </summary>
/// <remarks>
/// Verified against the built-in models written this way, Heston's closed form, and a direct solution of the equation for two assets.
/// </remarks>
public sealed class GeneralModel : MarketModel
{
    private readonly Formula formula = new();

    /// <summary>The drift, and then the diffusion row by row.</summary>
    private readonly Symbol[] outputs;

    /// <summary>Records the dynamics as they are now; later changes to the object have no effect.</summary>
    /// <exception cref="InvalidProblemException">A name repeats, or there are fewer factors than assets.</exception>
    public GeneralModel(IEnumerable<string> assetNames, IMarketDynamics dynamics)
        : this(assetNames, dynamics, signals: [])
    {
    }

    /// <summary>Records the dynamics of a market in which the assets named as signals cannot be traded.</summary>
    /// <exception cref="InvalidProblemException">
    /// A name repeats, a signal is not an asset, nothing is traded, or there are fewer factors than traded assets.
    /// </exception>
    public GeneralModel(IEnumerable<string> assetNames, IMarketDynamics dynamics, IEnumerable<string> signals)
        : base(assetNames, signals)
    {
        ArgumentNullException.ThrowIfNull(dynamics);
        int factors = CheckFactors(dynamics.Factors, "the model's factors");
        Symbol[] prices = formula.Inputs(Count);
        var drift = new Symbol[Count];
        var diffusion = new Symbol[Count, factors];
        dynamics.Drift<Symbol>(prices, drift);
        dynamics.Diffusion<Symbol>(prices, diffusion);
        formula.Seal();
        outputs = [.. drift, .. diffusion.Cast<Symbol>()];
    }

    private GeneralModel(IEnumerable<string> assetNames, string[] drift, string[][] diffusion, IEnumerable<string> signals)
        : base(assetNames, signals)
    {
        CheckShape(drift, diffusion);
        var parser = new FormulaParser(FormulaNames.OfAssets(AssetNames), formula.Inputs(Count), Capacity.FormulaCharacters);
        List<Symbol> parsed = [.. drift.Select((text, i) => parser.Parse(text, $"model.drift[{i}]"))];
        for (int i = 0; i < Count; i++)
        {
            parsed.AddRange(diffusion[i].Select((text, j) => parser.Parse(text, $"model.diffusion[{i}][{j}]")));
        }

        parser.Finish();
        formula.Seal();
        outputs = [.. parsed];
        Texts = (drift, diffusion);
    }

    /// <summary>The formulas as they were given; null for a model written in C#.</summary>
    internal (string[] Drift, string[][] Diffusion)? Texts { get; }

    internal override double FastestSpeed => 0;

    /// <summary>
    /// A model from text. Formulas have numbers, + - * / ^, brackets, and exp, log, sqrt, sin, cos and tanh.
    /// Their variables are the assets' names, or x1 to xn.
    /// </summary>
    /// <param name="assetNames">The assets, signals included.</param>
    /// <param name="drift">The drift a: one formula an asset.</param>
    /// <param name="diffusion">The diffusion B: one row an asset, and in it one formula for each independent Brownian motion.</param>
    /// <param name="signals">The names of the assets that cannot be traded; none if null.</param>
    /// <exception cref="InvalidProblemException">
    /// A name or size is wrong, or a formula is; the message then gives its key and the position.
    /// </exception>
    public static GeneralModel FromFormulas(
        IEnumerable<string> assetNames, IEnumerable<string> drift, IEnumerable<IEnumerable<string>> diffusion, IEnumerable<string>? signals = null)
    {
        ArgumentNullException.ThrowIfNull(drift);
        ArgumentNullException.ThrowIfNull(diffusion);
        string[][] rows = [.. diffusion.Select(row => row?.ToArray() ?? [])];
        return new(assetNames, [.. drift], rows, signals ?? []);
    }

    internal override PriceRange Domain(int asset) => PriceRange.Any;

    internal override (Symbol[] Drift, Symbol[][] Diffusion) Record(Symbol[] prices)
    {
        Symbol[] values = formula.Replay<Symbol>(prices, outputs);
        int factors = (values.Length - Count) / Count;
        return (values[..Count], [.. values[Count..].Chunk(factors)]);
    }

    private int CheckFactors(int factors, string subject)
    {
        int traded = Count - Signals.Length;
        return factors >= traded && factors <= Capacity.Factors
            ? factors
            : throw Require.Invalid($"{subject} must number from the {traded} traded assets to {Capacity.Factors}, not {factors}");
    }

    private void CheckShape(string[] drift, string[][] diffusion)
    {
        if (drift.Length != Count)
        {
            throw Require.Invalid($"model.drift has {drift.Length} entries, but the model has {Count} assets");
        }

        if (diffusion.Length != Count)
        {
            throw Require.Invalid($"model.diffusion has {diffusion.Length} rows, but the model has {Count} assets");
        }

        int factors = diffusion[0].Length;
        int ragged = Array.FindIndex(diffusion, row => row.Length != factors);
        if (ragged >= 0)
        {
            throw Require.Invalid($"model.diffusion[{ragged}] has {diffusion[ragged].Length} entries, but the first row has {factors}");
        }

        CheckFactors(factors, "the columns of model.diffusion");
    }
}
