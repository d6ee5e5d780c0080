namespace Semiclassical.Hpc.Research;

/// <summary>Walks forward through prices. Each fit sees only rows before today's, and each trade is at today's close.</summary>
internal sealed class Backtest
{
    private readonly List<(DateTime Date, string Text)> events = [];
    private readonly List<string> priceWarnings = [];
    private List<string> fitWarnings = [];

    public Backtest(IReadOnlyList<PriceSeries> history, BacktestOptions options, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        DateTime[] dates = PriceSeries.SharedDates(history);
        PriceSeries[] series = [.. history.Select(one => one.On(dates))];
        options.Fit.Check(series);
        options.Check(dates.Length);
        Array.ForEach(series, one => Splits.Warn(one, priceWarnings));
        if (Sampling.Of(dates).Gaps is [_, ..] gaps)
        {
            priceWarnings.Add($"holdings are carried without trading across gaps in the shared dates, after {Wording.List(gaps.Select(row => dates[row]))}");
        }

        (Options, AssetNames) = (options, [.. series.Select(one => one.Name)]);
        Accounts = [.. ((string[])["dynamic", "myopic", "equal weights"]).Select(name => new Account(name, series.Length, options.Wealth))];
        double[] equal = EqualWeights(new AllowedSet(options.Limits, new SeparableModel([.. AssetNames.Select(name => new Asset(name, PriceProcess.Lognormal(0, 1)))])));
        Workspace? workspace = null;
        for (int row = options.Window; row < dates.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke((double)(row - options.Window) / (dates.Length - options.Window));
            DateTime date = dates[row];
            double[] prices = [.. series.Select(one => one.Prices[row])];
            if ((row - options.Window) % options.Refit == 0)
            {
                workspace = Refit([.. series.Select(one => one.Slice((row - options.Window)..row))], date, workspace);
            }

            double growth = row == options.Window ? 1 : Math.Exp(options.Rate * (date - dates[row - 1]).TotalDays / 365.25);
            foreach ((int strategy, Account account) in Accounts.Index())
            {
                double[]? wanted = (row - options.Window) % options.Rebalance != 0 || account.RuinedOn is not null ? null
                    : strategy == 2 ? [.. equal.Zip(prices, (weight, price) => price > 0 ? weight / price : 0)]
                    : Solve(workspace, myopic: strategy == 1, prices, date, account, cancellation);
                account.Close(date, prices, growth, wanted, options.Cost);
                if (account.RuinedOn == date)
                {
                    events.Add((date, $"the {account.Name} account is ruined, and closed"));
                }
            }
        }
    }

    public BacktestOptions Options { get; }

    public string[] AssetNames { get; }

    public IReadOnlyList<Account> Accounts { get; }

    /// <summary>Every failed refit, failed solve and ruin.</summary>
    public IEnumerable<string> Events => events.Select(entry => $"{Wording.Date(entry.Date)}: {entry.Text}");

    public int Refits { get; private set; }

    public int FailedRefits { get; private set; }

    public int FailedSolves { get; private set; }

    /// <summary>Doubts about the prices traded on, and those of the last fit that worked.</summary>
    public IEnumerable<string> Warnings => priceWarnings.Concat(fitWarnings.Select(warning => $"in the last fit, {warning}"));

    // The largest common weight, up to a full investment, that the limits allow once each is clipped to its bounds.
    private static double[] EqualWeights(AllowedSet allowed)
    {
        double[] Clipped(double weight) => [.. allowed.Lower.ToArray().Zip(allowed.Upper.ToArray(), (lower, upper) => Math.Clamp(weight, lower, upper))];
        double full = 1.0 / allowed.Lower.Length, fits = 0;
        for (double step = full; step > 1e-17; step /= 2)
        {
            fits += fits + step <= full && Clipped(fits + step).Sum(Math.Abs) <= allowed.Rows[0].Upper * (1 + 1e-14) ? step : 0;
        }

        return Clipped(fits);
    }

    private Workspace? Refit(PriceSeries[] window, DateTime date, Workspace? last)
    {
        Refits++;
        try
        {
            var warnings = new List<string>();
            var fit = new ModelFit(window, Options.Fit with { MayLeaveOut = false, Rate = Options.Rate }, warnings);
            Workspace workspace = new Solver(fit.Model, Options.Utility, Options.Horizon, Options.Rate) { Limits = Options.Limits }.CreateWorkspace();
            fitWarnings = warnings;
            return workspace;
        }
        catch (InvalidProblemException fault)
        {
            FailedRefits++;
            events.Add((date, $"the refit failed, so {(last is null ? "the policies stay in cash" : "the last model stays in use")}: {fault.Message}"));
            return last;
        }
    }

    private double[]? Solve(Workspace? workspace, bool myopic, double[] prices, DateTime date, Account account, CancellationToken cancellation)
    {
        double[] units = new double[prices.Length];
        if ((myopic ? workspace?.SolveMyopic(0, prices, 1, units) : workspace?.Solve(0, prices, 1, units, cancellation))?.Reason is { } reason)
        {
            cancellation.ThrowIfCancellationRequested();
            FailedSolves++;
            events.Add((date, $"the {account.Name} solve failed, so the holdings are kept: {reason}"));
            return null;
        }

        return units;
    }
}
