namespace Semiclassical.Hpc.Research;

/// <summary>A strategy that trades by one of the fitted book's policies.</summary>
internal abstract class ModelStrategy(string name, Venue venue, BacktestPlan options, Journal journal) : Strategy(name, venue, options, journal)
{
    // Each account has its own, since a trader starts from its last answer.
    private Trader? trader;

    /// <summary>The units of each of the market's assets to hold next. Null, with a note, if there is no answer.</summary>
    protected double[]? TradeBy(Policy policy, Today today, TradeTerms terms)
    {
        FittedBook book = today.Book!;
        trader = trader?.Solver.Policy == policy ? trader : new(new PolicySolver(policy));
        double[] prices = book.ToModel(Market.Prices(today.Row));
        double[] units = new double[prices.Length];
        if (Failed(today, trader.Solve(terms.Time, prices, WealthInPlay(today), units, today.Cancellation).Reason))
        {
            return null;
        }

        var inputs = new TradeInputs
        {
            Forecasts = today.Forecasts.SelectMany(book.ToModel).ToArray(),
            Volumes = terms.Volumes is null ? [] : book.ToModel(terms.Volumes),
            Frozen = Array.ConvertAll(book.Assets, asset => Venue.Liquidity.IsFrozen(asset) || terms.LeftAlone.Contains(asset)),
            RiskScale = terms.RiskScale,
        };

        // An order that is still waiting cannot be filled in a halted asset.
        double[] held = Array.ConvertAll(book.Assets, asset => Venue.Liquidity.IsFrozen(asset) ? Account.Holdings[asset] : terms.Held[asset]);
        return Failed(today, trader.Trade(held, units, inputs).Reason) ? null : book.ToMarket(units);
    }

    private bool Failed(Today today, string? reason)
    {
        today.Cancellation.ThrowIfCancellationRequested();
        if (reason is not null)
        {
            Journal.NoteFailedSolve(today.Row, Account.Name, reason);
        }

        return reason is not null;
    }

    /// <summary>What one account brings to a trade, in the market's order.</summary>
    /// <param name="Time">On the horizon's clock.</param>
    protected sealed record TradeTerms(double[] Held, double Time = 0, double RiskScale = 1)
    {
        public double[]? Volumes { get; init; }

        /// <summary>The assets that it will not trade, besides those that nobody can.</summary>
        public int[] LeftAlone { get; init; } = [];
    }
}
