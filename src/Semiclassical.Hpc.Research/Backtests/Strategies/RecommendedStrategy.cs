namespace Semiclassical.Hpc.Research;

/// <summary>
/// What the model and the forecasts promised for one row's holdings, beyond any benchmark's, by the year and as shares of wealth.
/// The variance is after any scaling.
/// </summary>
internal readonly record struct Promise(double ExcessReturn, double Variance);

/// <summary>Decides on every row by the trading rule, from what is held, with a risk estimate that follows its recent gains and losses.</summary>
internal class RecommendedStrategy(Venue venue, BacktestPlan options, Journal journal)
    : ModelStrategy(PolicyNames.Recommended, venue, options, journal)
{
    // A leap that moves wealth by more than this share would move every other holding's limit too.
    private const double HarmlessLeap = 0.01;

    private readonly RiskScale riskScale = new();
    private readonly List<Promise> promises = [];
    private double varianceOfNextGain;

    /// <summary>One for each row, until any ruin.</summary>
    public IReadOnlyList<Promise> Promises => promises;

    /// <summary>The units held at the last close, beyond any benchmark's, for each unit of wealth.</summary>
    public double[] Bets { get; private set; } = new double[venue.Market.Count];

    public override void Advance(Today today)
    {
        riskScale.Observe(Vectors.Dot(Bets, Market.ExcessGains(today.Row, rate: 0)), varianceOfNextGain);
        base.Advance(today);
        if (Account.RuinedOn is not null)
        {
            Bets = new double[Market.Count];
            return;
        }

        Bets = Venue.Benchmark.Beyond(Vectors.Scale(Account.Holdings, 1 / Account.Wealth));
        Prediction prediction = today.Model?.Predict(Bets) ?? default;
        double[] weights = Vectors.Multiply(Bets, Market.Prices(today.Row));
        double forecast = today.ForecastsInForce.Sum(returns => Vectors.Dot(returns, weights));
        varianceOfNextGain = prediction.Variance * (today.Book?.YearsPerRow ?? 0);
        promises.Add(new(prediction.Profit + forecast, riskScale.Value * prediction.Variance));
    }

    /// <summary>
    /// Nobody could trade at a bad print, and only the next row can tell one from a real move. So an asset that leaps is left alone,
    /// and so are all the others if its price would steer them.
    /// </summary>
    protected override bool MayTrade(Today today)
    {
        if (today.Leaps.Length == 0)
        {
            return true;
        }

        string[] names = Array.ConvertAll(today.Leaps, asset => Market.Names[asset]);
        double atStake = today.Leaps.Sum(asset => Math.Abs(Account.Holdings[asset] * Market.Gain(today.Row, asset)));
        bool waits = names.Any(Options.Fit.SeeksReversion) || atStake > HarmlessLeap * Account.Wealth;
        Journal.Note(today.Row, waits
            ? $"the {Account.Name} account waits a row, since a leap in {Wording.List(names)} may be a bad print"
            : $"the {Account.Name} account leaves {Wording.List(names)} alone for a row, since a leap may be a bad print");
        return !waits;
    }

    protected override double[]? Decide(Today today)
    {
        var terms = new TradeTerms(LastOrder ?? Account.Holdings, RiskScale: riskScale.Value)
        {
            Volumes = Options.Volumes is null ? null : Venue.Liquidity.Volumes,
            LeftAlone = today.Leaps,
        };
        return today.Book is null ? new double[Market.Count] : Choose(today, terms);
    }

    /// <summary>The benchmarks put a rival's rule here, under the same safeguards.</summary>
    protected virtual double[]? Choose(Today today, TradeTerms terms) => TradeBy(today.Book!.Recommended, today, terms);

    /// <summary>Its orders are in units, so that what is left alone is not traded at all.</summary>
    protected override void Fill(Today today, double[] order)
    {
        Array.ForEach(today.Leaps, asset => order[asset] = Account.Holdings[asset]);
        Account.TradeTo(order);
    }
}
