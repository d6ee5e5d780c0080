namespace Semiclassical.Hpc;

/// <summary>The prices, wealth and time at which holdings are wanted. States are immutable.</summary>
public sealed class MarketState
{
    private readonly double[] prices;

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
}
