namespace Semiclassical.Hpc.Research;

/// <summary>The dynamic or the myopic policy. At each rebalance it moves all the way to the holdings that would be best if trading were free.</summary>
internal sealed class FrictionlessStrategy(bool isMyopic, Market market, BacktestPlan options, Journal journal)
    : Strategy(isMyopic ? PolicyNames.Myopic : PolicyNames.Dynamic, market, options, journal)
{
    protected override double[]? Decide(Today today)
    {
        if (today.Step % Options.Rebalance != 0)
        {
            return null;
        }

        if (today.Book is not { } book)
        {
            return new double[Market.Count];
        }

        double[] prices = book.ToModel(Market.Prices(today.Row));
        double[] unitsPerWealth = new double[prices.Length];
        SolveSummary summary = isMyopic
            ? book.Solver.SolveMyopic(time: 0, prices, wealth: 1, unitsPerWealth)
            : book.Solver.Solve(time: 0, prices, wealth: 1, unitsPerWealth, today.Cancellation);
        return Failed(today, summary.Reason) ? null : book.ToMarket(unitsPerWealth);
    }
}
