namespace Semiclassical.Hpc.Research;

/// <summary>What a strategy may know on one row.</summary>
/// <param name="Step">The rows since the backtest began.</param>
/// <param name="Members">The assets in play.</param>
/// <param name="Book">The model in use, if there is one.</param>
internal sealed record Today(int Row, int Step, IReadOnlySet<int> Members, FittedBook? Book, CancellationToken Cancellation);

/// <summary>A way to run an account: it decides on orders, and fills each when its delay is over.</summary>
internal abstract class Strategy(string name, Market market, BacktestPlan options, Journal journal)
{
    private readonly Queue<(int Row, double[] Order)> waiting = new();

    public Account Account { get; } = new(name, market, options);

    protected Market Market => market;

    protected BacktestPlan Options => options;

    protected Journal Journal => journal;

    protected virtual int Delay => options.Delay;

    /// <summary>The latest order that is not filled yet.</summary>
    protected double[]? LastOrder => waiting.Count > 0 ? waiting.Last().Order : null;

    /// <summary>Takes the account through one row.</summary>
    public virtual void Advance(Today today)
    {
        Account.Open(today.Row);
        if (Account.Wealth > 0)
        {
            Account.TradeTo(InPlay(Account.Holdings, today));
        }

        if (Account.Wealth > 0 && MayTrade(today))
        {
            Trade(today);
        }

        Account.Close();
        if (Account.RuinedOn == market.Dates[today.Row])
        {
            journal.Note(today.Row, $"the {name} account is ruined, and closed");
        }
    }

    protected virtual bool MayTrade(Today today) => true;

    /// <summary>An order with a number for each of the market's assets, or null for none.</summary>
    protected abstract double[]? Decide(Today today);

    /// <summary>By default an order is in units for each unit of wealth.</summary>
    protected virtual void Fill(double[] order) => Account.TradeInProportion(order);

    /// <summary>Records the reason, if there is one.</summary>
    protected bool Failed(Today today, string? reason)
    {
        today.Cancellation.ThrowIfCancellationRequested();
        if (reason is not null)
        {
            journal.NoteFailedSolve(today.Row, name, reason);
        }

        return reason is not null;
    }

    // Zero for the assets that have left.
    private static double[] InPlay(double[] units, Today today) => [.. units.Select((held, asset) => today.Members.Contains(asset) ? held : 0)];

    private void Trade(Today today)
    {
        if (Decide(today) is { } order)
        {
            waiting.Enqueue((today.Row, order));
        }

        double[]? due = null;
        while (waiting.Count > 0 && today.Row - waiting.Peek().Row >= Delay)
        {
            due = waiting.Dequeue().Order;
        }

        if (due is not null)
        {
            Fill(InPlay(due, today));
        }
    }
}
