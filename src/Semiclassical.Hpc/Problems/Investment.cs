using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>What is to be solved, apart from any state: a market, an investor and a horizon.</summary>
internal sealed class Investment
{
    // A tick checks every price, and has no time for a virtual call on each.
    private readonly PriceRange[] domains;

    /// <exception cref="InvalidProblemException">The horizon or the rate is unusable.</exception>
    public Investment(MarketModel model, Utility utility, double horizon, double rate, bool isRolling = false)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(utility);
        domains = [.. Enumerable.Range(0, model.Count).Select(model.Domain)];
        Utility = utility;
        Horizon = Require.NotNegative(horizon, "horizon");
        Rate = Require.Finite(rate, "rate");
        IsRolling = isRolling;
        Model = model.AtRate(rate);
    }

    public MarketModel Model { get; }

    public Utility Utility { get; }

    /// <summary>A time on the clock, or a length if it rolls. Use <see cref="TimeLeft"/>, and never subtract a time from it.</summary>
    public double Horizon { get; private init; }

    /// <summary>Whether the horizon stays the same length ahead. No model depends on the time itself, so then nothing does.</summary>
    public bool IsRolling { get; }

    public double Rate { get; }

    public Investor Investor => new(Utility, Rate);

    /// <summary>τ, the years from a time to the horizon.</summary>
    [MethodImpl(AggressiveInlining)]
    public double TimeLeft(double time) => IsRolling ? Horizon : Horizon - time;

    /// <summary>The same investment with its horizon held where it is at a time, for following a path all the way there.</summary>
    public Investment FixedAt(double time) => IsRolling ? new(Model, Utility, Horizon, Rate) { Horizon = time + Horizon } : this;

    /// <summary>What cash grows by until the horizon.</summary>
    public double Growth(double time) => Rate == 0 ? 1 : Math.Exp(Rate * TimeLeft(time));

    /// <summary>e^(−rτ) / A(Ŵ), which turns C⁻¹e + ∇S into units held.</summary>
    public double UnitsPerGradient(double time, double wealth)
    {
        double growth = Growth(time);
        return Utility.RiskTolerance(wealth * growth) / growth;
    }

    public double CertaintyEquivalent(double time, double wealth, double reducedValue) =>
        Utility.CertaintyEquivalent(wealth * Growth(time), reducedValue);

    /// <summary>Why a state is unusable, or null. It neither throws nor allocates.</summary>
    public Outcome? Fault(double time, ReadOnlySpan<double> prices, double wealth) => Fault(time, prices) ?? WealthFault(time, wealth);

    /// <summary>The same, whatever the wealth.</summary>
    public Outcome? Fault(double time, ReadOnlySpan<double> prices) => CountFault(prices.Length) ?? TimeFault(time) ?? PriceFault(prices);

    [MethodImpl(AggressiveInlining)]
    public InputFault? CountFault(int prices) => prices == domains.Length ? null : new("state.prices", "must have one entry for each asset");

    [MethodImpl(AggressiveInlining)]
    public InputFault? TimeFault(double time)
    {
        if (!double.IsFinite(time))
        {
            return new("state.time", "must be a finite number");
        }

        return TimeLeft(time) >= 0 ? null : new("state.time", "is past the horizon");
    }

    [MethodImpl(AggressiveInlining)]
    public InputFault? WealthFault(double time, double wealth)
    {
        if (!double.IsFinite(wealth))
        {
            return new("state.wealth", "must be a finite number");
        }

        return Utility.RiskTolerance(wealth * Growth(time)) > 0 ? null : new("state.wealth", "is outside the utility's domain");
    }

    public InputFault? PriceFault(ReadOnlySpan<double> prices) => FirstRefused(prices) is >= 0 and var asset ? Refuse(asset, prices[asset]) : null;

    /// <summary>The first asset whose price the model does not admit, or −1.</summary>
    [MethodImpl(AggressiveInlining)]
    public int FirstRefused(ReadOnlySpan<double> prices)
    {
        for (int i = 0; i < prices.Length; i++)
        {
            if (!Admits(i, prices[i]))
            {
                return i;
            }
        }

        return -1;
    }

    [MethodImpl(AggressiveInlining)]
    public bool Admits(int asset, double price) => domains[asset].Contains(price);

    /// <summary>Why a price is not admitted.</summary>
    public InputFault Refuse(int asset, double price)
    {
        if (!double.IsFinite(price))
        {
            return new("state.prices", "the price must be a finite number", asset);
        }

        return Model is SeparableModel separable && separable.Assets[asset].Process is CustomProcess
            ? new("state.prices", "the price is outside the range, around its typicalPrice, in which the process is usable", asset)
            : new("state.prices", "the price must be positive in this model", asset);
    }
}
