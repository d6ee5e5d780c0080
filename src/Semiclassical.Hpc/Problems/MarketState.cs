using Semiclassical.Hpc.Problems;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc;

/// <summary>The prices, wealth and time at which holdings are wanted. States are immutable.</summary>
public sealed class MarketState
{
    private readonly double[] prices;
    private readonly double[] holdings = [];

    /// <summary>Creates the state.</summary>
    /// <param name="time">The time, on the clock that the horizon is given on.</param>
    /// <param name="prices">One price for each asset, in the model's order.</param>
    /// <param name="wealth">The value of cash and holdings together.</param>
    public MarketState(double time, ReadOnlySpan<double> prices, double wealth)
    {
        Time = time;
        this.prices = prices.ToArray();
        Wealth = wealth;
    }

    /// <summary>The time, on the clock that the horizon is given on.</summary>
    public double Time { get; }

    /// <summary>One price for each asset, in the model's order.</summary>
    public ReadOnlySpan<double> Prices => prices;

    /// <summary>The value of cash and holdings together.</summary>
    public double Wealth { get; }

    /// <summary>The units held now, laid out as the prices. Empty, the default, means none. Only a trade reads them.</summary>
    public ReadOnlySpan<double> Holdings
    {
        get => holdings;
        init => holdings = value.ToArray();
    }

    /// <summary>The names of the assets that must not be traded now. Only a trade reads them.</summary>
    public IReadOnlyList<string> Frozen
    {
        get;
        init => field = Array.AsReadOnly([.. value ?? throw new ArgumentNullException(nameof(value))]);
    } = [];

    /// <summary>Whether each of a model's assets is frozen.</summary>
    /// <exception cref="InvalidProblemException">A name is not that of an asset.</exception>
    internal bool[] FrozenIn(MarketModel model) => FrozenIn(model, Frozen);

    /// <inheritdoc cref="FrozenIn(MarketModel)"/>
    internal static bool[] FrozenIn(MarketModel model, IReadOnlyList<string> names)
    {
        if (names.Except(model.AssetNames).FirstOrDefault() is { } stranger)
        {
            throw Require.Misnamed("state.frozen", stranger, "is not an asset of the model");
        }

        return [.. model.AssetNames.Select(names.ToHashSet().Contains)];
    }

    /// <summary>Why some units held are unusable in a model, or null. It neither throws nor allocates.</summary>
    internal static Outcome? HoldingsFault(ReadOnlySpan<double> held, MarketModel model)
    {
        if (held.Length != model.Count)
        {
            return Outcome.Invalid("state.holdings", "must have one entry for each asset");
        }

        for (int i = 0; i < held.Length; i++)
        {
            if (!double.IsFinite(held[i]))
            {
                return Outcome.Invalid("state.holdings", "the holding must be a finite number", i);
            }

            if (!model.IsTraded(i) && held[i] != 0)
            {
                return Outcome.Invalid("state.holdings", "a signal cannot be held", i);
            }
        }

        return null;
    }
}
