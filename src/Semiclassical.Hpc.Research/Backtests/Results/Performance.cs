using MathNet.Numerics.Statistics;

namespace Semiclassical.Hpc.Research;

/// <summary>An account's figures up to its end or its ruin. Rates are by the calendar year. A figure that does not exist is NaN.</summary>
internal sealed class Performance
{
    // Less volatility than this is rounding, and gives no Sharpe ratio.
    private const double LeastVolatility = 1e-12;

    private readonly Account account;
    private readonly Market market;
    private readonly double rate;
    private readonly Benchmark? benchmark;
    private readonly AccountState[] closes;

    // Each step's return over cash, or over the benchmark.
    private readonly double[] excess;

    /// <param name="benchmark">If given, returns are measured from it: the volatility is the tracking error, and so on.</param>
    public Performance(Account account, Market market, double rate, Benchmark? benchmark = null)
    {
        this.benchmark = benchmark;
        this.account = account;
        this.market = market;
        this.rate = rate;
        closes = [.. account.History.TakeWhile(close => !(close.Date > account.RuinedOn))];
        excess = [.. Enumerable.Range(1, closes.Length - 1).Select(step => (closes[step].Wealth / WealthBefore(step)) - Hurdle(step))];
        double[] late = [.. excess.Select((own, before) => own + GainFromDelay(before + 1))];
        DelayedExcessReturn = late.Mean() * StepsPerYear;
        DelayedSharpeRatio = account.RuinedOn is null ? SharpeRatioOf(late) : double.NaN;
    }

    public double Years => (closes[^1].Date - closes[0].Date).TotalDays / Market.DaysInYear;

    public double FinalWealth => closes[^1].Wealth;

    /// <summary>Compounded; −1 after a ruin.</summary>
    public double AnnualReturn => account.RuinedOn is null ? Math.Pow(FinalWealth / account.OpeningWealth, 1 / Years) - 1 : -1;

    /// <summary>The mean return over cash, not compounded.</summary>
    public double ExcessReturn => excess.Mean() * StepsPerYear;

    public double Volatility => VolatilityOf(excess);

    /// <summary>The standard error of the volatility, which allows for fat tails.</summary>
    public double VolatilityError => Volatility * Math.Sqrt((excess.PopulationKurtosis() + 2) / (4 * excess.Length));

    public double SharpeRatio => SharpeRatioOf(excess);

    /// <summary>The standard error of the Sharpe ratio, if the steps are independent.</summary>
    public double SharpeRatioError => Math.Sqrt((1 + (SharpeRatio * SharpeRatio / (2 * StepsPerYear))) / Years);

    /// <summary>The excess return if each row's holdings had been reached one row later, at the same costs.</summary>
    public double DelayedExcessReturn { get; }

    public double DelayedSharpeRatio { get; }

    public double MaxDrawdown => closes.Max(close => close.Drawdown);

    /// <summary>The wealths traded in a year.</summary>
    public double Turnover => closes.Sum(close => close.Turnover) / Years;

    public double MeanLeverage => closes.Average(close => close.GrossExposure);

    public double MaxLeverage => closes.Max(close => close.GrossExposure);

    /// <summary>The money paid to trade and to borrow.</summary>
    public double Costs => closes.Sum(close => close.Costs);

    /// <summary>The same, as a yearly share of wealth.</summary>
    public double CostRate => YearlyShare(close => close.Costs);

    /// <summary>The part of that which is impact.</summary>
    public double ImpactRate => YearlyShare(close => close.Impact);

    private double StepsPerYear => excess.Length / Years;

    /// <summary>The return in each calendar year, or in the part of it that the account ran for.</summary>
    public Dictionary<int, double> YearlyReturns()
    {
        var returns = new Dictionary<int, double>();
        double opening = account.OpeningWealth;
        foreach (AccountState last in closes.GroupBy(close => close.Date.Year).Select(year => year.Last()))
        {
            returns[last.Date.Year] = Math.Max((last.Wealth / opening) - 1, -1);
            opening = last.Wealth;
        }

        return returns;
    }

    // The opening trade's cost belongs to the first step.
    private double WealthBefore(int step) => step == 1 ? account.OpeningWealth : closes[step - 1].Wealth;

    private double YearlyShare(Func<AccountState, double> money) =>
        closes.Where(close => close.Wealth > 0).Sum(close => money(close) / close.Wealth) / Years;

    private double Hurdle(int step) => benchmark?.Growth(closes[step].Row) ?? market.CashGrowth(closes[step].Row, rate);

    // What the holdings of the close before last make over a step, less what those of the last do, as shares of their own wealths.
    private double GainFromDelay(int step)
    {
        double[] gains = market.ExcessGains(closes[step].Row, rate);
        double GainOf(AccountState close) => Vectors.Dot(close.Units, gains) / close.Wealth;
        return (step > 1 ? GainOf(closes[step - 2]) : 0) - GainOf(closes[step - 1]);
    }

    private double VolatilityOf(double[] returns) => returns.StandardDeviation() * Math.Sqrt(StepsPerYear);

    private double SharpeRatioOf(double[] returns) =>
        VolatilityOf(returns) is > LeastVolatility and var volatility ? returns.Mean() * StepsPerYear / volatility : double.NaN;
}
