using Semiclassical.Hpc.Policies;

namespace Semiclassical.Hpc;

/// <summary>The full result of deciding what to trade. Unless it converged, the lists are empty and the numbers NaN.</summary>
public sealed class TradeResult
{
    private readonly string[] withoutVolume = [];

    internal TradeResult(SolveSummary failure) => (Summary, Decision) = (failure, new(TickStatus.NoSolution));

    internal TradeResult(SolveSummary failure, TradeSummary refusal) => (Summary, Decision) = (failure, refusal);

    internal TradeResult(SolveSummary solve, TradeSummary trade, MarketState state, ReadOnlySpan<double> held, double[] holdings, TradeReasons reasons)
    {
        double[] trades = new double[holdings.Length];
        double[] weights = new double[holdings.Length];
        for (int i = 0; i < holdings.Length; i++)
        {
            trades[i] = holdings[i] - held[i];
            weights[i] = (holdings[i] * state.Prices[i] / state.Wealth) + 0.0;
        }

        Summary = solve;
        Decision = trade;
        Holdings = holdings;
        Trades = trades;
        Weights = Array.TrueForAll(weights, double.IsFinite) ? weights : [];
        Cost = trade.Cost;
        Volatility = trade.Volatility;
        HedgeShare = trade.HedgeShare;
        ImpactCost = trade.ImpactCost;
        NoLotsFit = trade.NoLotsFit;
        HasBenchmark = trade.HasBenchmark;
        Explanation = reasons.Explanation;
        Binding = [.. reasons.Explanation.LimitPrices.Keys];
        Broken = reasons.Broken;
        withoutVolume = reasons.WithoutVolume;
    }

    /// <summary>The status, with the reason for a failure, and how the solve behind the trade went.</summary>
    public SolveSummary Summary { get; }

    /// <summary>The units of each asset to move to.</summary>
    public IReadOnlyList<double> Holdings { get; } = [];

    /// <summary>The units to buy; negative to sell. An asset inside its no-trade band has exactly zero.</summary>
    public IReadOnlyList<double> Trades { get; } = [];

    /// <summary>Holdings × price / wealth, with the wealth before the trades' cost. Empty at zero wealth.</summary>
    public IReadOnlyList<double> Weights { get; } = [];

    /// <inheritdoc cref="TradeSummary.Cost"/>
    public double Cost { get; } = double.NaN;

    /// <inheritdoc cref="TradeSummary.ImpactCost"/>
    public double ImpactCost { get; } = double.NaN;

    /// <inheritdoc cref="TradeSummary.Volatility"/>
    public double Volatility { get; } = double.NaN;

    /// <inheritdoc cref="TradeSummary.HedgeShare"/>
    public double HedgeShare { get; } = double.NaN;

    /// <summary>The limits that bind, before any rounding to lots, named as in a problem file: <c>grossLeverage</c>, <c>maxWeight of 'gas'</c>.</summary>
    public IReadOnlyList<string> Binding { get; } = [];

    /// <summary>The limits that are still broken, since frozen assets or caps on the trade put them out of reach. They are named likewise.</summary>
    public IReadOnlyList<string> Broken { get; } = [];

    /// <inheritdoc cref="TradeSummary.NoLotsFit"/>
    public bool NoLotsFit { get; }

    /// <summary>Why the trade is what it is.</summary>
    public TradeExplanation Explanation { get; } = new();

    /// <summary>Reasons to doubt the result, in words: a large <see cref="SolveSummary.ExpansionError"/>, broken limits, or no lots that fit.</summary>
    public IReadOnlyList<string> Warnings => [.. ResultWarnings.OfExpansion(Summary), .. OrderWarnings];

    /// <summary>The warnings that are about the orders, and not the solve behind them.</summary>
    internal IEnumerable<string> OrderWarnings => ResultWarnings.OfTrade(this, withoutVolume);

    internal TradeSummary Decision { get; }

    internal bool HasBenchmark { get; }

    /// <summary>The <see cref="Explanation"/> as tables; or why there is no trade.</summary>
    public string Explain() => TradeText.Explain(this);

    /// <summary>A table of the trades and the figures beside them, within 80 columns; or why there are none.</summary>
    public override string ToString() => TradeText.Of(this);
}
