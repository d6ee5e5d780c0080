using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>Rows of text under headings. The first column names the rows.</summary>
internal sealed record TextTable(string[] Headings, string[][] Rows);

/// <summary>A backtest in words and rounded figures, for the terminal and the page alike.</summary>
internal sealed class BacktestSummary(BacktestResult result)
{
    private const string Missing = "none";

    public string Model => $"The {result.Options.Fit.Model} model" + result.Options.Fit.Factors switch
    {
        null => "",
        FitOptions.AutoFactors => " with factors",
        1 => " with 1 factor",
        var count => $" with {count} factors",
    };

    public string Dates => $"{Wording.Date(result.Recommended.History[0].Date)} to {Wording.Date(result.Recommended.History[^1].Date)}";

    /// <summary>The limits that the accounts kept to, in a sentence.</summary>
    public string Limits => result.Options switch
    {
        { Limits: null } plan => $"No limit was given, so the recommended account keeps to {Describe(plan.RecommendedLimits)}. The others have none.",
        { LimitsRisk: false } plan => $"No volatility or gross limit was given, so the recommended account keeps to {Describe(plan.RecommendedLimits)}. "
            + $"The others keep to {Describe(plan.LimitsOnHoldings!)}.",
        var plan when Describe(plan.Limits) == Describe(plan.LimitsOnHoldings!) => $"Every account keeps to {Describe(plan.Limits)}.",
        var plan => $"The recommended account keeps to {Describe(plan.Limits)}. The others keep to {Describe(plan.LimitsOnHoldings!)}.",
    };

    /// <summary>How the backtest was run, in a few sentences.</summary>
    public string Method
    {
        get
        {
            BacktestPlan options = result.Options;
            string timing = options.Delay == 0 ? "at the close that they are decided on" : $"{Rows(options.Delay)} after they are decided";
            string window = options.Window == BacktestOptions.AllRows ? "all those" : $"the {options.Window}";
            return $"The model is refitted every {Rows(options.Refit)} on {window} before. "
                + $"The recommended account decides on every row, and the others every {Rows(options.Rebalance)}. Trades are made {timing}. "
                + Invariant($"Risk aversion is {options.Utility.Gamma}, the horizon {Wording.Duration(options.Horizon)} ")
                + $"and the cash rate {Exact(options.Rate)}. The costs are {Describe(options.Costs)}.";
        }
    }

    private bool HasBenchmark => result.Options.Fit.HasBenchmark;

    private string RatioName => HasBenchmark ? "information ratio" : "Sharpe ratio";

    private string RiskName => HasBenchmark ? "tracking error" : "volatility";

    public TextTable Promise()
    {
        Verdict verdict = result.Verdict;
        Performance realised = verdict.Realised;
        return new(
            [PolicyNames.Recommended, "promised", "realised", "standard error"],
            [
                [RatioName, Ratio(verdict.PromisedSharpeRatio), Ratio(realised.SharpeRatio), Ratio(realised.SharpeRatioError)],
                [RiskName, Share(verdict.PromisedVolatility), Share(realised.Volatility), Share(realised.VolatilityError)],
            ]);
    }

    public TextTable Accounts()
    {
        string[] Whole(string label, Func<StrategyResult, string> cell) => [label, .. result.RecommendedFirst.Select(cell)];
        string[] Row(string label, Func<Performance, string> cell) => Whole(label, account => cell(account.Performance));

        string[][] costs = [Whole("of which spread", account => Money(account.SpreadCosts)), Whole("of which impact", account => Money(account.ImpactCosts))];
        string[][] active =
        [
            Whole("over benchmark", account => Share(account.Judged.ExcessReturn)),
            Whole("tracking error", account => Share(account.TrackingError)),
            Whole("information ratio", account => Ratio(account.InformationRatio)),
        ];
        string[] ruins = Whole("ruined on", account => Invariant($"{account.RuinedOn:yyyy-MM-dd}"));
        string[][] rows =
        [
            Row("final wealth", figures => Money(figures.FinalWealth)),
            Row("return a year", figures => Share(figures.AnnualReturn)),
            Row("volatility", figures => Share(figures.Volatility)),
            Row("Sharpe ratio", figures => Ratio(figures.SharpeRatio)),
            Row("Sharpe, a row late", figures => Ratio(figures.DelayedSharpeRatio)),
            Row("worst drawdown", figures => Share(figures.MaxDrawdown)),
            Row("turnover a year", figures => Ratio(figures.Turnover)),
            Row("mean leverage", figures => Ratio(figures.MeanLeverage)),
            Row("highest leverage", figures => Ratio(figures.MaxLeverage)),
            Row("costs paid", figures => Money(figures.Costs)),
            .. result.HasImpact ? costs : [],
            .. HasBenchmark ? active : [],
        ];
        return new(["", .. AccountNames()], result.Strategies.Any(account => account.RuinedOn is not null) ? [.. rows, ruins] : rows);
    }

    public TextTable Forecasts()
    {
        bool hasScores = result.Forecasts.Any(forecast => forecast.IsScore);
        string[] Row(ForecastResult forecast) =>
        [
            forecast.Name,
            Share(forecast.PromisedReturn),
            Share(forecast.RealisedReturn),
            Share(forecast.RealisedReturnError),
            double.IsFinite(forecast.HalfLife) ? $"{Digits.Trimmed(CostSchedule.DaysInYear * forecast.HalfLife, 2)}d" : "never",
            .. hasScores ? [Wording.Probability(forecast.IsScore ? forecast.Probability : null)] : Array.Empty<string>(),
        ];

        string[] headings = ["forecast", "promised", "realised", "standard error", "half-life", "real"];
        return new(hasScores ? headings : headings[..^1], [.. result.Forecasts.Select(Row)]);
    }

    public TextTable Capacity()
    {
        static string[] Row(CapacityPoint point) =>
            [Invariant($"{point.Wealth:N0}"), Ratio(point.SharpeRatio), Share(point.ExcessReturn), Share(point.Volatility), Share(point.ImpactRate)];
        return new(["opening wealth", RatioName, "return", RiskName, "impact"], [.. result.Capacity.Select(Row)]);
    }

    public TextTable Years()
    {
        Dictionary<int, double>[] returns = [.. result.RecommendedFirst.Select(account => account.Performance.YearlyReturns())];
        IEnumerable<int> years = returns.SelectMany(account => account.Keys).Distinct().Order();
        string[] Row(int year) => [$"{year}", .. returns.Select(account => account.TryGetValue(year, out double made) ? Share(made) : "")];
        return new(["year", .. AccountNames()], [.. years.Select(Row)]);
    }

    /// <summary>The recommended account's, the most profitable first.</summary>
    public TextTable Assets()
    {
        string[] Row(string name, params IReadOnlyList<AssetLedger> assets) =>
        [
            name,
            Money(assets.Sum(asset => asset.Profit)),
            Money(assets.Sum(asset => asset.PriceGains)),
            Money(assets.Sum(asset => asset.Income)),
            Money(assets.Sum(asset => asset.SpreadCosts)),
            .. result.HasImpact ? [Money(assets.Sum(asset => asset.ImpactCosts))] : Array.Empty<string>(),
            Money(assets.Sum(asset => asset.BorrowingFees)),
        ];

        string[] costs = result.HasImpact ? ["spread", "impact"] : ["trading costs"];
        IReadOnlyList<AssetLedger> all = result.Recommended.Assets;
        return new(
            ["asset", "profit", "from prices", "from yields", .. costs, "borrowing fees"],
            [.. all.OrderByDescending(asset => asset.Profit).Select(asset => Row(asset.Name, asset)), Row("all assets", all)]);
    }

    /// <summary>Over the refits in which each asset or relation reverted at all.</summary>
    public TextTable HalfLives()
    {
        IReadOnlyList<FitRecord> fits = result.Journal.Fits;
        string[] Row(IGrouping<string, double> years) =>
        [
            years.Key,
            Wording.Duration(Sequences.Median(years)),
            Wording.Duration(years.Min()),
            Wording.Duration(fits[^1].HalfLives.GetValueOrDefault(years.Key, double.NaN)),
            $"{years.Count()} of {fits.Count}",
        ];

        var byName = fits.SelectMany(fit => fit.HalfLives).GroupBy(halfLife => halfLife.Key, halfLife => halfLife.Value);
        return new(["", "median", "shortest", "last fit", "fits"], [.. byName.OrderBy(Sequences.Median).Select(Row)]);
    }

    private static string Rows(int count) => count == 1 ? "1 row" : $"{count} rows";

    private static string Exact(double share) => Invariant($"{100 * share:0.####}%");

    private static string Share(double share) => double.IsFinite(share) ? Rounded(100 * share, decimals: 1, largest: 1e5) + "%" : Missing;

    private static string Ratio(double value) => Rounded(value, decimals: 2, largest: 1e4);

    private static string Money(double value) => Rounded(value, decimals: Math.Abs(value) is > 0 and < 100 ? 2 : 0, largest: 1e11);

    // Adding zero turns −0 into 0.
    private static string Rounded(double value, int decimals, double largest) => Math.Abs(value) switch
    {
        double.NaN or double.PositiveInfinity => Missing,
        var size when size >= largest => Invariant($"{value:0.00e0}"),
        _ => (Math.Round(value, decimals) + 0.0).ToString($"N{decimals}", System.Globalization.CultureInfo.InvariantCulture),
    };

    private static string Describe(Limits limits) => Join(LimitDefinitions.Table.Describe(limits), "no limits");

    private static string Describe(Costs costs) => Join(CostDefinitions.Table.Describe(costs), "nil");

    private static string Join(IEnumerable<string> parts, string ifNone) => parts.ToArray() switch
    {
        [] => ifNone,
        [var only] => only,
        [.. var others, var last] => $"{string.Join(", ", others)} and {last}",
    };

    private IEnumerable<string> AccountNames() => result.RecommendedFirst.Select(account => account.Name);
}
