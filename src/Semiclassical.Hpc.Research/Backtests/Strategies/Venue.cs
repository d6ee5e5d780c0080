namespace Semiclassical.Hpc.Research;

/// <summary>What all the accounts of a backtest share: the prices, the cost of moving them, and the book that they are measured from.</summary>
internal sealed record Venue(Market Market, Liquidity Liquidity, Benchmark Benchmark)
{
    public Venue(Market market, BacktestPlan options)
        : this(market, new(market, options), new(market, options))
    {
    }

    /// <summary>Call it on each row, before any account.</summary>
    public void Advance(int row, FittedBook? book)
    {
        Liquidity.Advance(row, book);
        Benchmark.Advance(row, book);
    }
}
