namespace Semiclassical.Hpc.Research;

/// <summary>The dynamic or the myopic policy. At each rebalance it moves all the way to the holdings that would be best if trading were free.</summary>
internal sealed class FrictionlessStrategy(bool isMyopic, Venue venue, BacktestPlan options, Journal journal)
    : ModelStrategy(isMyopic ? PolicyNames.Myopic : PolicyNames.Dynamic, venue, options, journal)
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

        // At the horizon there is no future to hedge.
        double[]? units = TradeBy(book.Frictionless, today, new(Account.Holdings, Time: isMyopic ? Options.Horizon : 0));
        return units is null ? null : Vectors.Scale(units, 1 / Account.Wealth);
    }
}
