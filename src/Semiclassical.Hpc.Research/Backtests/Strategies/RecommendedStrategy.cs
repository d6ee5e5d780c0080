namespace Semiclassical.Hpc.Research;

/// <summary>What the model promised for one row's holdings, by the year and as shares of wealth. The variance is after any scaling.</summary>
internal readonly record struct Promise(double ExcessReturn, double Variance);

/// <summary>Decides on every row by the trading rule, from what is held, with a risk estimate that follows its recent gains and losses.</summary>
internal sealed class RecommendedStrategy(Market market, BacktestPlan options, Journal journal)
    : Strategy(PolicyNames.Recommended, market, options, journal)
{
    // The rows of prices that tell a leap from a usual move.
    private const int RowsCompared = 32;

    private readonly RiskScale riskScale = new();
    private readonly List<Promise> promises = [];
    private double varianceOfNextGain;

    /// <summary>One for each row, until any ruin.</summary>
    public IReadOnlyList<Promise> Promises => promises;

    public override void Advance(Today today)
    {
        double gain = Market.Traded.Sum(asset => Account.Holdings[asset] * Market.Gain(today.Row, asset));
        riskScale.Observe(gain, varianceOfNextGain);
        base.Advance(today);
        if (Account.RuinedOn is null)
        {
            Prediction prediction = today.Book?.Predict(today.Row, Account.Holdings) ?? default;
            double wealth = Account.Wealth;
            varianceOfNextGain = prediction.Variance * (today.Book?.YearsPerRow ?? 0);
            promises.Add(new(prediction.Profit / wealth, riskScale.Value * prediction.Variance / (wealth * wealth)));
        }
    }

    /// <summary>Nobody could trade at a bad print, and only the next row can tell one from a real move.</summary>
    protected override bool MayTrade(Today today)
    {
        IEnumerable<int> watched = Options.Fit.MendsPrices ? Market.Traded.Where(today.Members.Contains) : [];
        string[] leaping = [.. watched.Where(asset => Leaps(today.Row, asset)).Select(asset => Market.Names[asset])];
        if (leaping.Length > 0)
        {
            Journal.Note(today.Row, $"the {Account.Name} account waits a row, since a leap in {Wording.List(leaping)} may be a bad print");
        }

        return leaping.Length == 0;
    }

    protected override double[]? Decide(Today today)
    {
        if (today.Book is not { } book)
        {
            return new double[Market.Count];
        }

        double[] prices = book.ToModel(Market.Prices(today.Row));
        double[] held = book.ToModel(LastOrder ?? Account.Holdings);
        double[] units = new double[prices.Length];
        double wealth = Account.Wealth;
        if (Failed(today, book.Trader.Solve(time: 0, prices, wealth, units, today.Cancellation).Reason))
        {
            return null;
        }

        TradeSummary trade = book.Trader.Trade(held, units, new TradeInputs { RiskScale = riskScale.Value });
        return Failed(today, trade.Reason) ? null : book.ToMarket(units);
    }

    /// <summary>Its orders are in units, so that what is left alone is not traded at all.</summary>
    protected override void Fill(double[] order) => Account.TradeTo(order);

    // A fall by the day's dividend is no leap.
    private bool Leaps(int row, int asset)
    {
        double[] recent = Market.Path(asset, (row - Math.Min(RowsCompared, Options.Window))..(row + 1));
        recent[^1] += Market.Income(row, asset);
        return BadPrints.IsLastUnconfirmed(recent);
    }
}
