using Semiclassical.Hpc.Numerics;
using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>The joint dynamics of a set of prices, and of any signals that forecast them: dX = a(X) dt + B(X) dZ. Models are immutable.</summary>
public abstract class MarketModel
{
    private readonly bool[] isSignal;

    private protected MarketModel(IEnumerable<string> assetNames, IEnumerable<string> signals, int capacity = Capacity.DenseAssets)
    {
        ArgumentNullException.ThrowIfNull(assetNames);
        ArgumentNullException.ThrowIfNull(signals);
        string[] names = [.. assetNames];
        CheckCount(names.Length, capacity);
        CheckNames(names);
        AssetNames = names.AsReadOnly();
        Count = names.Length;
        Yields = new double[Count].AsReadOnly();
        isSignal = MarkSignals(names, signals);
        Signals = [.. Enumerable.Range(0, Count).Where(asset => isSignal[asset])];
    }

    /// <summary>The assets' names, in the order of every price and holdings vector.</summary>
    public IReadOnlyList<string> AssetNames { get; }

    /// <summary>The number of assets, signals included.</summary>
    public int Count { get; }

    /// <summary>
    /// What holding each asset pays a year, as a share of its price: dividends or a foreign rate; negative for storage. Zero by
    /// default.
    /// </summary>
    public IReadOnlyList<double> Yields { get; private set; }

    /// <summary>The indices of the assets that are not traded, in rising order.</summary>
    internal int[] Signals { get; }

    /// <summary>A bound on the rate at which any drift responds to the prices.</summary>
    internal abstract double FastestSpeed { get; }

    /// <summary>Whether an asset can be held. One that cannot is a signal: its value stands among the prices, and its holding is 0.</summary>
    public bool IsTraded(int asset) => !isSignal[asset];

    /// <summary>The same model, with these <see cref="Yields"/>. The drifts stay those of the prices alone.</summary>
    /// <exception cref="InvalidProblemException">There is not one finite yield for each asset, or a signal's is not 0.</exception>
    public MarketModel WithYields(IEnumerable<double> yields)
    {
        double[] paid = Require.Vector(yields, AssetNames, "model.assets[].yield");
        foreach (int signal in Signals)
        {
            if (paid[signal] != 0)
            {
                throw Require.Invalid($"model.assets[{signal}].yield: '{AssetNames[signal]}' is not traded, so it can pay no yield");
            }
        }

        var copy = (MarketModel)MemberwiseClone();
        copy.Yields = paid.AsReadOnly();
        return copy;
    }

    /// <summary>Refuses a number of assets, which a reader does before it takes room for them.</summary>
    internal static void CheckCount(int count, int capacity)
    {
        if (count == 0 || count > capacity)
        {
            string advice = count > 0 && capacity < Capacity.Assets ? $"; a separable model with model.factors may have {Capacity.Assets}" : "";
            throw Require.Invalid($"model.assets must list from 1 to {capacity} assets, not {count}{advice}");
        }
    }

    /// <summary>The model once the cash rate is known, on which a drift may depend.</summary>
    internal virtual MarketModel AtRate(double rate) => this;

    /// <summary>The prices that an asset can have.</summary>
    internal abstract PriceRange Domain(int asset);

    /// <summary>The drift a and the rows of the diffusion B, as formulas in the prices.</summary>
    internal abstract (Symbol[] Drift, Symbol[][] Diffusion) Record(Symbol[] prices);

    /// <summary>The diffusion of assets with their own scales under a constant covariance.</summary>
    private protected Symbol[][] Diffusion(Symbol[] scales, double[,] covariance)
    {
        double[][] factor = CovarianceCheck.Factor(covariance, this, "the covariance");
        var diffusion = new Symbol[Count][];
        for (int i = 0; i < Count; i++)
        {
            diffusion[i] = new Symbol[Count];
            for (int j = 0; j < factor[i].Length; j++)
            {
                diffusion[i][j] = factor[i][j] * scales[i];
            }
        }

        return diffusion;
    }

    private static void CheckNames(string[] names)
    {
        var seen = new HashSet<string>(StringComparer.Ordinal);
        for (int i = 0; i < names.Length; i++)
        {
            if (string.IsNullOrWhiteSpace(names[i]) || names[i].Any(char.IsControl))
            {
                throw Require.Invalid($"model.assets[{i}].name must not be blank or hold control characters");
            }

            if (!seen.Add(names[i]))
            {
                throw Require.Invalid($"model.assets[{i}].name repeats '{names[i]}'");
            }
        }
    }

    private static bool[] MarkSignals(string[] names, IEnumerable<string> signals)
    {
        bool[] marks = new bool[names.Length];
        foreach (string signal in signals)
        {
            int asset = Array.IndexOf(names, signal);
            if (asset < 0)
            {
                throw Require.Invalid($"signals: the model has no asset '{signal}'");
            }

            marks[asset] = true;
        }

        return marks.Contains(false) ? marks : throw Require.Invalid($"model.assets[].traded is false for every asset, so nothing can be held");
    }
}
