using System.Threading.Channels;
using EngineExample;

namespace Semiclassical.Hpc.Tests;

/// <summary>The recipe of docs/engine.md. Trading is free here, so the engine must end up holding what a fresh solve gives.</summary>
public class EngineExampleTests
{
    private const double Horizon = 0.5;
    private const double Day = 1.0 / 252;

    private static readonly Utility Utility = Utility.Crra(20);

    [Fact]
    public async Task An_engine_that_refits_each_day_runs_for_ten_horizons()
    {
        const int Days = 5 * 252;
        int refits = 0;
        MarketModel latest = Pair(gasLevel: 30);
        TradingEngine engine = Start(_ => latest = Pair(gasLevel: 30 + Math.Sin(++refits)));
        double[] prices = [28.5, 82];
        for (int day = 1; day <= Days; day++)
        {
            prices[0] = 28.5 + Math.Sin(day);
            await Run(engine, new Quote((day + 0.5) * Day, 0, prices[0]));
        }

        Assert.Equal(Days, refits);
        Assert.Equal(0, engine.Failures);
        AssertHoldsTheOptimum(engine, latest, prices);
    }

    [Fact]
    public async Task A_refused_quote_gets_its_decision_though_no_other_follows()
    {
        TradingEngine engine = Start(_ => throw new InvalidOperationException("no day has passed"));
        await Run(engine, new Quote(0, 0, 28.51), new Quote(0, 0, 33), new Quote(0, 1, 70));

        Assert.False(engine.OwesDecision);
        AssertHoldsTheOptimum(engine, Pair(gasLevel: 30), [33, 70]);
    }

    [Fact]
    public async Task An_unusable_price_is_reported_and_changes_nothing()
    {
        TradingEngine engine = Start(_ => Pair(gasLevel: 30));
        await Run(engine, new Quote(0, 0, 28.5), new Quote(0, 0, -1), new Quote(0, 1, double.NaN));

        Assert.Equal(2, engine.Failures);
        Assert.Equal(1e6, engine.Wealth);
        AssertHoldsTheOptimum(engine, Pair(gasLevel: 30), [28.5, 82]);
    }

    private static SeparableModel Pair(double gasLevel) =>
        new([new("gas", PriceProcess.Cir(2, gasLevel, 1.1)), new("power", PriceProcess.ExponentialOu(3, 80, 0.25))], new[,] { { 1, 0.5 }, { 0.5, 1 } });

    private static TradingEngine Start(Func<MarketState, MarketModel> fit) =>
        new(new Problem(Pair(gasLevel: 30), Utility, Horizon, rollingHorizon: true, new MarketState(0, [28.5, 82], 1e6)), fit);

    private static Task Run(TradingEngine engine, params Quote[] quotes)
    {
        var channel = Channel.CreateUnbounded<Quote>();
        Assert.All(quotes, quote => Assert.True(channel.Writer.TryWrite(quote)));
        channel.Writer.Complete();
        return engine.RunAsync(channel.Reader);
    }

    private static void AssertHoldsTheOptimum(TradingEngine engine, MarketModel model, double[] prices)
    {
        Solution fresh = new Solver(model, Utility, Horizon).Solve(new MarketState(0, prices, engine.Wealth));
        Assert.InRange(Measure.RiskDistance(model, prices, fresh.Holdings, engine.Held), 0, 1e-3);
    }
}
