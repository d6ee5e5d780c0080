namespace Semiclassical.Hpc.Research;

/// <summary>A fit's report for a terminal of 80 columns.</summary>
internal sealed class FitTables(ModelFit fit, Appetite appetite)
{
    // A relation's smaller weights are left to the JSON.
    private const int MostWeightsShown = 8;

    // Likewise a signal's less likely slopes.
    private const int MostSlopesShown = 10;
    private const int LongestSignalName = 16;

    // A range that reaches this many times its estimate is shown as open.
    private const double Unbounded = 1000;

    private readonly TextReport report = new(labelWidth: 16);

    private PricePanel Panel => fit.Panel;

    private string ErrorHeading => fit.Options.IsPooled ? "95% range" : "standard error";

    public string Write()
    {
        if (fit.Linear is { } linear)
        {
            AddLinear(linear);
        }
        else
        {
            AddSeparable();
        }

        int[] payers = AssetsWhere(asset => Panel.Yields[asset] != 0);
        AddByAsset(payers, ["yield"], asset => [Share(Panel.Yields[asset])]);
        AddSummary();
        return report.ToString();
    }

    private static string Share(double share) => Wording.Percent(share, decimals: 1);

    private static string Rough(double value) => Digits.Trimmed(value, 3);

    private static string Price(double value) => Digits.Trimmed(value, 5);

    private static string Speed(double value) => value is > 0 and < 0.005 ? "<0.01" : Rough(Math.Round(value, 2));

    private static string[] Reversion(AssetFit asset) => [Wording.Duration(asset.HalfLife), Wording.Probability(asset.ReversionProbability)];

    private static string Error(Estimate estimate, Func<double, string> write)
    {
        if (estimate.Interval is not { } range)
        {
            return write(estimate.StandardError);
        }

        bool isOpen = double.IsInfinity(range.High)
            || (estimate is { Key: "level", Value: > 0 } && range.Low >= 0 && range.High > Unbounded * estimate.Value);
        return isOpen ? $"{write(range.Low)} or more" : $"{write(range.Low)} to {write(range.High)}";
    }

    private int[] AssetsWhere(Func<int, bool> holds) => [.. Enumerable.Range(0, Panel.Count).Where(holds)];

    private void AddSeparable()
    {
        int[] reverting = AssetsWhere(asset => fit.Assets[asset].Step.SeeksReversion);
        int[] walking = AssetsWhere(asset => fit.Options.IsRandomWalk(Panel.Assets[asset].Name));
        int[] drifting = [.. AssetsWhere(asset => !fit.Assets[asset].Step.SeeksReversion).Except(walking)];
        int[] elastic = AssetsWhere(asset => fit.Assets[asset].Process.Kind is ProcessKind.Cev or ProcessKind.Ckls);
        string[] Parameter(int asset, string key, Func<double, string> write) =>
            [write(fit.Assets[asset][key].Value), Error(fit.Assets[asset][key], write)];

        AddByAsset(
            reverting,
            ["speed a year", ErrorHeading, "half-life", fit.Options.IsPooled ? "reverts" : ""],
            asset => [.. Parameter(asset, "speed", Speed), .. Reversion(fit.Assets[asset])]);
        AddByAsset(
            reverting,
            ["last price", "level", ErrorHeading, "volatility"],
            asset => [Price(Panel.LastPrices[asset]), .. Parameter(asset, "level", value => Digits.Trimmed(value, 4)), Volatility(asset)]);
        AddByAsset(
            drifting,
            ["last price", "drift", ErrorHeading, "volatility"],
            asset => [Price(Panel.LastPrices[asset]), .. Parameter(asset, "drift", Share), Volatility(asset)]);
        AddByAsset(walking, ["last price", "volatility"], asset => [Price(Panel.LastPrices[asset]), Volatility(asset)]);
        AddByAsset(elastic, ["elasticity", ErrorHeading], asset => Parameter(asset, "elasticity", value => Digits.Trimmed(value, 2)));
    }

    // As a share of the last price, unless the price may be zero or negative.
    private string Volatility(int asset)
    {
        StandardProcess process = fit.Assets[asset].Process;
        double price = Panel.LastPrices[asset];
        return process.Elasticity == 0 ? Rough(process.Volatility) : Share(process.VolatilityAt(price) / price);
    }

    private void AddLinear(LinearFit linear)
    {
        string[] Row(int asset) =>
        [
            Price(Panel.LastPrices[asset]),
            Rough(linear.Model.Reversion(asset, asset) + 0.0),
            Rough(linear.ReversionErrors[asset, asset]),
            linear.Model.IsLogarithmic ? Share(linear.Volatilities[asset]) : Rough(linear.Volatilities[asset]),
        ];
        AddByAsset(AssetsWhere(_ => true), ["last price", "own reversion", "standard error", "volatility"], Row);
        report.Table(["assets tested", "rank at most", "trace statistic", "1% critical value"], [.. linear.Groups.SelectMany(TestRows)]);
        report.Table(["asset", "relation", "weight", "strength kept"], [.. linear.Relations.SelectMany(WeightRows)]);
        foreach ((int line, double[] some) in linear.HalfLives.Chunk(4).Index())
        {
            report.Fact(line == 0 ? "Half-lives" : "", string.Join(", ", some.Select(Wording.Duration)));
        }

        if (linear.Signals is { } signals)
        {
            AddSignals(signals);
        }
    }

    private void AddSignals(SignalFit signals)
    {
        static string[] SignalRow(SignalProcess signal) =>
            [signal.Name, Digits.Trimmed(signal.LastValue, 4), Rough(signal.Level), Wording.Duration(signal.HalfLife), Rough(signal.Volatility)];
        report.Table(["signal", "last value", "level", "half-life", "volatility"], [.. signals.Processes.Select(SignalRow)]);

        Slope[] shown = [.. signals.Slopes.GroupBy(slope => slope.Signal).SelectMany(Clearest)];
        report.Table(["asset", "signal", "slope", ErrorHeading, fit.Options.IsPooled ? "real" : ""], [.. shown.Select(SlopeRow)]);
        if (shown.Length < signals.Slopes.Count)
        {
            report.Fact("Slopes", $"each signal's {MostSlopesShown} clearest; --json gives all {signals.Slopes.Count}");
        }
    }

    private static IEnumerable<Slope> Clearest(IEnumerable<Slope> slopes) => slopes
        .OrderByDescending(slope => slope.Probability ?? Math.Abs(slope.Estimate.Value / slope.Estimate.StandardError))
        .Take(MostSlopesShown)
        .OrderBy(slope => slope.Asset);

    private string[] SlopeRow(Slope slope) =>
    [
        Panel.Assets[slope.Asset].Name,
        TextWidth.Shorten(Panel.Signals[slope.Signal].Name, LongestSignalName),
        Rough(slope.Estimate.Value),
        Error(slope.Estimate, Rough),
        Wording.Probability(slope.Probability),
    ];

    private IEnumerable<string[]> TestRows(GroupFit group)
    {
        string names = fit.Options.Groups.Count > 0 ? string.Join(", ", group.Members.Select(asset => Panel.Assets[asset].Name)) : "all";
        return group.Test.TraceStatistics.Take(group.Test.Rank + 1).Select((statistic, rank) =>
            (string[])[names, $"{rank}", Digits.Trimmed(statistic, 4), Digits.Trimmed(group.Test.CriticalValues[rank], 4)]);
    }

    private IEnumerable<string[]> WeightRows(Relation relation, int number)
    {
        double[] weights = relation.PlainWeights;
        IEnumerable<int> largest =
            AssetsWhere(asset => weights[asset] != 0).OrderByDescending(asset => Math.Abs(weights[asset])).Take(MostWeightsShown);
        return largest.Order().Select((asset, line) =>
            (string[])[Panel.Assets[asset].Name, $"{number + 1}", Rough(weights[asset]), line == 0 ? Wording.Percent(relation.Share) : ""]);
    }

    private void AddSummary()
    {
        Sampling sampling = Panel.Sampling;
        int incomplete = Panel.IncompleteRows;
        report.Fact("Model", $"{fit.Options.Model}, by the {Spelling.Of(fit.Options.Estimator)} estimator");
        report.Fact("Dates", $"{Wording.Date(Panel.Dates[0])} to {Wording.Date(Panel.Dates[^1])}");
        report.Fact("Rows", $"{Panel.CompleteRows} with every price{(incomplete > 0 ? $", {incomplete} with only some" : "")}");
        report.Fact("Sampling", $"{sampling.Name}, {Rough(1 / sampling.Years)} a year");
        if (fit.Factors is { } factors)
        {
            string source = fit.Options.RiskModel is null ? "from the prices" : "from the risk model";
            report.Fact("Factors", $"{factors.Count} {source}, which explain {Share(fit.ExplainedByFactors)} of the variance");
        }
        else if (Panel.Count > 1)
        {
            report.Fact("Correlations", $"shrunk by {Share(fit.Shrinkage)}");
        }

        report.Fact("Sharpe ratio", FormattableString.Invariant($"{fit.PromisedSharpeRatio:F2} promised at the last prices, before costs"));
        report.Fact("Would hold", appetite.Failure is null ? appetite.ToString() : null);
    }

    private void AddByAsset(int[] assets, string[] headings, Func<int, string[]> cells) =>
        report.Table(["asset", .. headings], [.. assets.Select(asset => (string[])[Panel.Assets[asset].Name, .. cells(asset)])]);
}
