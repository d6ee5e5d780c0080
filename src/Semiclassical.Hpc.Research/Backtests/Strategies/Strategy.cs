namespace Semiclassical.Hpc.Research;

/// <summary>A way to run an account: it decides on orders, and fills each when its delay is over.</summary>
internal abstract class Strategy(string name, Venue venue, BacktestPlan options, Journal journal)
{
    private readonly Queue<(int Row, double[] Order)> waiting = new();

    public Account Account { get; } = new(name, venue, options);

    protected Venue Venue => venue;

    protected Market Market => venue.Market;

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

        if (WealthInPlay(today) > 0 && MayTrade(today))
        {
            Trade(today);
        }

        Account.Close();
        if (Account.RuinedOn == Market.Dates[today.Row])
        {
            journal.Note(today.Row, $"the {name} account is ruined, and closed");
        }
    }

    protected virtual bool MayTrade(Today today) => true;

    /// <summary>An order with a number for each of the market's assets, or null for none.</summary>
    protected abstract double[]? Decide(Today today);

    /// <summary>By default an order is in units for each unit of wealth.</summary>
    protected virtual void Fill(Today today, double[] order) => Account.TradeInProportion(order);

    /// <summary>The wealth that is not tied up in assets which left the model while halted. The limits apply to it.</summary>
    protected double WealthInPlay(Today today)
    {
        IEnumerable<int> outside = Market.Traded.Where(asset => Account.Holdings[asset] != 0 && !today.Members.Contains(asset));
        return Account.Wealth - outside.Sum(asset => Math.Abs(Account.Holdings[asset] * Market.Prices(today.Row)[asset]));
    }

    // Zero for the assets that have left.
    private static double[] InPlay(double[] units, Today today) => Vectors.Of(units.Length, asset => today.Members.Contains(asset) ? units[asset] : 0);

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
            Fill(today, InPlay(due, today));
        }
    }
}
