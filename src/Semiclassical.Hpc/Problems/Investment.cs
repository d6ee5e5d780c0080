using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>What is to be solved, apart from any state: a market, an investor and a horizon.</summary>
internal sealed class Investment
{
    /// <exception cref="InvalidProblemException">The horizon or the rate is unusable.</exception>
    public Investment(MarketModel model, Utility utility, double horizon, double rate)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(utility);
        Model = model;
        Utility = utility;
        Horizon = Require.NotNegative(horizon, "horizon");
        Rate = Require.Finite(rate, "rate");
    }

    public MarketModel Model { get; }

    public Utility Utility { get; }

    public double Horizon { get; }

    public double Rate { get; }

    public Investor Investor => new(Utility, Rate);

    /// <summary>What cash grows by until the horizon.</summary>
    public double Growth(double time) => Rate == 0 ? 1 : Math.Exp(Rate * (Horizon - time));

    /// <summary>e^(−rτ) / A(Ŵ), which turns C⁻¹e + ∇S into units held.</summary>
    public double UnitsPerGradient(double time, double wealth)
    {
        double growth = Growth(time);
        return Utility.RiskTolerance(wealth * growth) / growth;
    }

    public double CertaintyEquivalent(double time, double wealth, double reducedValue) =>
        Utility.CertaintyEquivalent(wealth * Growth(time), reducedValue);

    /// <summary>Why a state is unusable, or null. It neither throws nor allocates.</summary>
    public Outcome? Fault(double time, ReadOnlySpan<double> prices, double wealth)
    {
        if (Fault(time, prices) is { } fault)
        {
            return fault;
        }

        if (!double.IsFinite(wealth))
        {
            return Outcome.Invalid("state.wealth must be a finite number");
        }

        return Utility.RiskTolerance(wealth * Growth(time)) > 0 ? null : Outcome.Invalid("state.wealth is outside the utility's domain");
    }

    /// <summary>The same, whatever the wealth.</summary>
    public Outcome? Fault(double time, ReadOnlySpan<double> prices)
    {
        if (prices.Length != Model.Count)
        {
            return Outcome.Invalid("state.prices must have one entry for each asset");
        }

        if (!double.IsFinite(time) || time > Horizon)
        {
            return Outcome.Invalid(double.IsFinite(time) ? "state.time is past the horizon" : "state.time must be a finite number");
        }

        for (int i = 0; i < prices.Length; i++)
        {
            if (!double.IsFinite(prices[i]) || !Model.Admits(i, prices[i]))
            {
                return PriceFault(i, prices[i]);
            }
        }

        return null;
    }

    private Outcome PriceFault(int asset, double price)
    {
        if (!double.IsFinite(price))
        {
            return Outcome.Invalid("state.prices: the price must be a finite number", asset);
        }

        return Model is SeparableModel separable && separable.Assets[asset].Process is CustomProcess
            ? Outcome.Invalid("state.prices: the price is outside the range, around its typicalPrice, in which the process is usable", asset)
            : Outcome.Invalid("state.prices: the price must be positive in this model", asset);
    }
}
