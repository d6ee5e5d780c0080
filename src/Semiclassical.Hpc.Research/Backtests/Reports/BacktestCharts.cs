namespace Semiclassical.Hpc.Research;

/// <summary>The charts of a backtest's page.</summary>
internal sealed class BacktestCharts(BacktestResult result)
{
    private const int MostCurves = 5;
    private const double DeepestDrawn = 0.9;

    // A longer curve keeps only the lowest and highest point of each of this many stretches.
    private const int Stretches = 400;

    // Longer half-lives are all alike to a trader, and would flatten the rest.
    private const double LongestHalfLife = 100;

    private IEnumerable<StrategyResult> Survivors => result.RecommendedFirst.Where(account => !IsLeftOut(account));

    /// <summary>Whether a rival lost so much that its wealth, and its exposure as that vanished, would flatten every other curve.</summary>
    public bool IsLeftOut(StrategyResult account) => account != result.Recommended && account.MaxDrawdown > DeepestDrawn;

    public Chart Wealth()
    {
        Line benchmark = new(PolicyNames.Benchmark, Thinned([.. result.Dates.Select(Chart.Position).Zip(result.BenchmarkWealth)]));
        Line[] accounts = Curves(Survivors, close => close.Wealth);
        return new("Wealth", null, new("money", IsLogarithmic: true), benchmark.Points.Length > 0 ? [.. accounts, benchmark] : accounts);
    }

    public Chart OverBenchmark()
    {
        int firstRow = result.Recommended.History[0].Row;
        double Lead(AccountState close) => 100 * ((close.Wealth / result.BenchmarkWealth[close.Row - firstRow]) - 1);
        return new("Wealth beyond the benchmark's", null, new("% of the benchmark"), Curves([result.Recommended], Lead));
    }

    public Chart Drawdown() => new("Drawdown", null, new("% of the peak"), Curves(result.RecommendedFirst, close => -100 * close.Drawdown));

    public Chart GrossExposure() => new("Gross exposure", null, new("times wealth", IsLogarithmic: true), Curves(Survivors, close => close.GrossExposure));

    public Chart NetExposure() => new("Net exposure", null, new("times wealth"), Curves(Survivors, close => close.NetExposure));

    public Chart Capacity()
    {
        string ratio = result.Options.Fit.HasBenchmark ? "information ratio" : "Sharpe ratio";
        (double Wealth, double Ratio)[] points = [.. result.Capacity.Select(point => (point.Wealth, point.SharpeRatio))];
        return new($"The {ratio} after costs", new("opening wealth", IsLogarithmic: true), new(ratio), [new(PolicyNames.Recommended, points)])
        {
            Marker = new("this backtest", Array.FindAll(points, point => point.Wealth == result.Options.Wealth)),
        };
    }

    public static Chart Decay(ForecastResult forecast)
    {
        Line Curve(string name, Func<DecayPoint, double> ratio) => new(name, [.. forecast.Decay.Select(point => ((double)point.RowsLate, ratio(point)))]);
        Line[] lines = [Curve("realised", point => point.RealisedSharpeRatio), Curve("promised", point => point.PromisedSharpeRatio)];
        return new($"How {forecast.Name} fades", new("rows late"), new("Sharpe ratio"), lines);
    }

    /// <summary>The recommended account's weights in the assets that it held most of.</summary>
    public Chart Holdings()
    {
        Market market = result.Market;
        double Weight(AccountState close, int asset) => 100 * close.Holdings[asset] * market.Prices(close.Row)[asset] / close.Wealth;
        double Size(int asset) => result.Recommended.History.Sum(close => Math.Abs(Weight(close, asset)));
        Line Weights(int asset) => Curve(market.Names[asset], result.Recommended, close => Weight(close, asset));

        string which = market.Traded.Length > MostCurves ? $"The {MostCurves} largest holdings" : "Holdings";
        return new(which, null, new("% of wealth"), [.. market.Traded.OrderByDescending(Size).Take(MostCurves).Order().Select(Weights)]);
    }

    /// <summary>At each refit, of the assets or relations that reverted fastest.</summary>
    public Chart HalfLives()
    {
        IReadOnlyList<FitRecord> fits = result.Journal.Fits;
        static double Years(FitRecord fit, string name) => Math.Min(fit.HalfLives.GetValueOrDefault(name, double.MaxValue), LongestHalfLife);
        Line Lives(string name) => new(name, Thinned([.. fits.Select(fit => (Chart.Position(fit.Date), Years(fit, name)))]));

        string[] names = [.. fits.SelectMany(fit => fit.HalfLives.Keys).Distinct()];
        IEnumerable<string> fastest = names.OrderBy(name => fits.Sum(fit => Math.Log(Years(fit, name)))).Take(MostCurves);
        return new($"Half-lives, up to {LongestHalfLife} years", null, new("years", IsLogarithmic: true), [.. names.Intersect(fastest).Select(Lives)]);
    }

    // A ruined account's curve stops at its last solvent close.
    private static Line Curve(string name, StrategyResult account, Func<AccountState, double> value)
    {
        IEnumerable<AccountState> solvent = account.History.Where(close => close.Wealth > 0);
        return new(name, Thinned([.. solvent.Select(close => (Chart.Position(close.Date), value(close)))]));
    }

    private static (double X, double Y)[] Thinned((double X, double Y)[] points)
    {
        if (points.Length <= 2 * Stretches)
        {
            return points;
        }

        var extremes = points.Chunk(points.Length / Stretches).SelectMany(part => new[] { part.MinBy(at => at.Y), part.MaxBy(at => at.Y) });
        return [.. extremes.Append(points[0]).Append(points[^1]).Distinct().Order()];
    }

    private static Line[] Curves(IEnumerable<StrategyResult> accounts, Func<AccountState, double> value) =>
        [.. accounts.Select(account => Curve(account.Name, account, value))];
}
