namespace Semiclassical.Hpc.Research;

/// <summary>The charts of a backtest's page.</summary>
internal sealed class BacktestCharts(BacktestResult result)
{
    private const int MostCurves = 5;

    // A longer curve keeps only the lowest and highest point of each of this many stretches.
    private const int Stretches = 400;

    // Longer half-lives are all alike to a trader, and would flatten the rest.
    private const double LongestHalfLife = 100;

    public Chart Wealth() => ByAccount("Wealth", close => close.Wealth) with { IsLogarithmic = true };

    public Chart Drawdown() => ByAccount("Drawdown, %", close => -100 * close.Drawdown);

    public Chart GrossExposure() => Exposure("Gross exposure, times wealth", close => close.GrossExposure);

    public Chart NetExposure() => Exposure("Net exposure, times wealth", close => close.NetExposure);

    /// <summary>The recommended account's weights in the assets that it held most of.</summary>
    public Chart Holdings()
    {
        Market market = result.Market;
        double Weight(AccountState close, int asset) => 100 * close.Holdings[asset] * market.Prices(close.Row)[asset] / close.Wealth;
        double Size(int asset) => result.Recommended.History.Sum(close => Math.Abs(Weight(close, asset)));
        Line Weights(int asset) => Curve(market.Names[asset], result.Recommended, close => Weight(close, asset));

        string which = market.Traded.Length > MostCurves ? $"The {MostCurves} largest holdings" : "Holdings";
        return new($"{which}, % of wealth", null, [.. market.Traded.OrderByDescending(Size).Take(MostCurves).Order().Select(Weights)]);
    }

    /// <summary>At each refit, of the assets or relations that reverted fastest.</summary>
    public Chart HalfLives()
    {
        IReadOnlyList<FitRecord> fits = result.Journal.Fits;
        static double Years(FitRecord fit, string name) => Math.Min(fit.HalfLives.GetValueOrDefault(name, double.MaxValue), LongestHalfLife);
        Line Lives(string name) => new(name, Thinned([.. fits.Select(fit => (Chart.Position(fit.Date), Years(fit, name)))]));

        string[] names = [.. fits.SelectMany(fit => fit.HalfLives.Keys).Distinct()];
        IEnumerable<string> fastest = names.OrderBy(name => fits.Sum(fit => Math.Log(Years(fit, name)))).Take(MostCurves);
        return new($"Half-lives in years, up to {LongestHalfLife}", null, [.. names.Intersect(fastest).Select(Lives)]) { IsLogarithmic = true };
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

    // Exposure soars as wealth vanishes, so a ruined rival would flatten every other curve.
    private Chart Exposure(string title, Func<AccountState, double> value)
    {
        IEnumerable<StrategyResult> shown = result.RecommendedFirst.Where(account => account.RuinedOn is null || account == result.Recommended);
        return new(title, null, [.. shown.Select(account => Curve(account.Name, account, value))]);
    }

    private Chart ByAccount(string title, Func<AccountState, double> value) =>
        new(title, null, [.. result.RecommendedFirst.Select(account => Curve(account.Name, account, value))]);
}
