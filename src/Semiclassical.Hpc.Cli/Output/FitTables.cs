using Semiclassical.Hpc.Research;
using Spectre.Console;

namespace Semiclassical.Hpc.Cli;

/// <summary>A fit's report for a terminal of 80 columns.</summary>
internal sealed class FitTables(ModelFit fit, TextWriter output)
{
    private const int Width = 80;
    private const int ShortestName = 6;

    // A relation's smaller weights are left to the JSON.
    private const int MostWeightsShown = 8;

    // Likewise a signal's less likely slopes.
    private const int MostSlopesShown = 10;
    private const int LongestSignalName = 16;

    // A range that reaches this many times its estimate is shown as open.
    private const double Unbounded = 1000;

    private PricePanel Panel => fit.Panel;

    private string ErrorHeading => fit.Options.IsPooled ? "95% range" : "standard error";

    public void Print()
    {
        if (fit.Linear is { } linear)
        {
            PrintLinear(linear);
        }
        else
        {
            PrintSeparable();
        }

        int[] payers = AssetsWhere(asset => Panel.Yields[asset] != 0);
        PrintByAsset(payers, ["yield"], asset => [Share(Panel.Yields[asset])]);
        PrintSummary();
    }

    private static string Share(double share) => Wording.Percent(share, decimals: 1);

    private static string Rough(double value) => Digits(value, 3);

    private static string Price(double value) => Digits(value, 5);

    // So many significant digits, with an exponent only for the very large and very small.
    private static string Digits(double value, int digits)
    {
        double size = Math.Abs(value);
        return size is >= 1e-4 and < 1e9
            ? FormattableString.Invariant($"{Math.Round(value, Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)))):0.#########}")
            : FormattableString.Invariant($"{value:G2}");
    }

    private static string Speed(double value) => value is > 0 and < 0.005 ? "<0.01" : Rough(Math.Round(value, 2));

    private static string Duration(double years) => (years * 365.25) switch
    {
        double.PositiveInfinity => "never",
        > 100 * 365.25 => ">100 years",
        > 365.25 => $"{Digits(years, 2)} years",
        > 1 and var days => $"{Digits(days, 2)} days",
        var days => $"{Digits(24 * days, 2)} hours",
    };

    private static string[] Reversion(AssetFit asset) => [Duration(asset.HalfLife), Probability(asset.ReversionProbability)];

    // Rounding never claims certainty.
    private static string Probability(double? value) => value switch
    {
        null => "",
        > 0.99 => ">99%",
        < 0.01 => "<1%",
        _ => Wording.Percent(value.Value),
    };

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

    private void PrintSeparable()
    {
        int[] reverting = AssetsWhere(asset => fit.Assets[asset].Step.SeeksReversion);
        int[] drifting = AssetsWhere(asset => !fit.Assets[asset].Step.SeeksReversion);
        int[] elastic = AssetsWhere(asset => fit.Assets[asset].Process.Kind is ProcessKind.Cev or ProcessKind.Ckls);
        string[] Parameter(int asset, string key, Func<double, string> write) =>
            [write(fit.Assets[asset][key].Value), Error(fit.Assets[asset][key], write)];

        PrintByAsset(
            reverting,
            ["speed a year", ErrorHeading, "half-life", fit.Options.IsPooled ? "reverts" : ""],
            asset => [.. Parameter(asset, "speed", Speed), .. Reversion(fit.Assets[asset])]);
        PrintByAsset(
            reverting,
            ["last price", "level", ErrorHeading, "volatility"],
            asset => [Price(Panel.LastPrices[asset]), .. Parameter(asset, "level", value => Digits(value, 4)), Volatility(asset)]);
        PrintByAsset(
            drifting,
            ["last price", "drift", ErrorHeading, "volatility"],
            asset => [Price(Panel.LastPrices[asset]), .. Parameter(asset, "drift", Share), Volatility(asset)]);
        PrintByAsset(elastic, ["elasticity", ErrorHeading], asset => Parameter(asset, "elasticity", value => Digits(value, 2)));
    }

    // As a share of the last price, unless the price may be zero or negative.
    private string Volatility(int asset)
    {
        StandardProcess process = fit.Assets[asset].Process;
        double price = Panel.LastPrices[asset];
        return process.Elasticity == 0 ? Rough(process.Volatility) : Share(process.VolatilityAt(price) / price);
    }

    private void PrintLinear(LinearFit linear)
    {
        string[] Row(int asset) =>
        [
            Price(Panel.LastPrices[asset]),
            Rough(linear.Model.Reversion(asset, asset) + 0.0),
            Rough(linear.ReversionErrors[asset, asset]),
            linear.Model.IsLogarithmic ? Share(linear.Volatilities[asset]) : Rough(linear.Volatilities[asset]),
        ];
        PrintByAsset(AssetsWhere(_ => true), ["last price", "own reversion", "standard error", "volatility"], Row);
        PrintTable(["assets tested", "rank at most", "trace statistic", "1% critical value"], [.. linear.Groups.SelectMany(TestRows)]);
        PrintTable(["asset", "relation", "weight", "strength kept"], [.. linear.Relations.SelectMany(WeightRows)]);
        foreach ((int line, double[] some) in linear.HalfLives.Chunk(4).Index())
        {
            PrintLine(line == 0 ? "Half-lives" : "", string.Join(", ", some.Select(Duration)));
        }

        if (linear.Signals is { } signals)
        {
            PrintSignals(signals);
        }
    }

    private void PrintSignals(SignalFit signals)
    {
        static string[] SignalRow(SignalProcess signal) =>
            [signal.Name, Digits(signal.LastValue, 4), Rough(signal.Level), Duration(signal.HalfLife), Rough(signal.Volatility)];
        PrintTable(["signal", "last value", "level", "half-life", "volatility"], [.. signals.Processes.Select(SignalRow)]);

        Slope[] shown = [.. signals.Slopes.GroupBy(slope => slope.Signal).SelectMany(Clearest)];
        PrintTable(["asset", "signal", "slope", ErrorHeading, fit.Options.IsPooled ? "real" : ""], [.. shown.Select(SlopeRow)]);
        if (shown.Length < signals.Slopes.Count)
        {
            PrintLine("Slopes", $"each signal's {MostSlopesShown} clearest; --json gives all {signals.Slopes.Count}");
        }
    }

    private static IEnumerable<Slope> Clearest(IEnumerable<Slope> slopes) => slopes
        .OrderByDescending(slope => slope.Probability ?? Math.Abs(slope.Estimate.Value / slope.Estimate.StandardError))
        .Take(MostSlopesShown)
        .OrderBy(slope => slope.Asset);

    private string[] SlopeRow(Slope slope) =>
    [
        Panel.Assets[slope.Asset].Name,
        Shorten(Panel.Signals[slope.Signal].Name, LongestSignalName),
        Rough(slope.Estimate.Value),
        Error(slope.Estimate, Rough),
        Probability(slope.Probability),
    ];

    private IEnumerable<string[]> TestRows(GroupFit group)
    {
        string names = fit.Options.Groups.Count > 0 ? string.Join(", ", group.Members.Select(asset => Panel.Assets[asset].Name)) : "all";
        return group.Test.TraceStatistics.Take(group.Test.Rank + 1).Select((statistic, rank) =>
            (string[])[names, $"{rank}", Digits(statistic, 4), Digits(group.Test.CriticalValues[rank], 4)]);
    }

    private IEnumerable<string[]> WeightRows(Relation relation, int number)
    {
        double[] weights = relation.PlainWeights;
        IEnumerable<int> largest =
            AssetsWhere(asset => weights[asset] != 0).OrderByDescending(asset => Math.Abs(weights[asset])).Take(MostWeightsShown);
        return largest.Order().Select((asset, line) =>
            (string[])[Panel.Assets[asset].Name, $"{number + 1}", Rough(weights[asset]), line == 0 ? Wording.Percent(relation.Share) : ""]);
    }

    private void PrintSummary()
    {
        Sampling sampling = Panel.Sampling;
        int incomplete = Panel.IncompleteRows;
        PrintLine("Model", $"{fit.Options.Model}, by the {Spelling.Of(fit.Options.Estimator)} estimator");
        PrintLine("Dates", $"{Wording.Date(Panel.Dates[0])} to {Wording.Date(Panel.Dates[^1])}");
        PrintLine("Rows", $"{Panel.Dates.Length} with every price{(incomplete > 0 ? $", {incomplete} with only some" : "")}");
        PrintLine("Sampling", $"{sampling.Name}, {Rough(1 / sampling.Years)} a year");
        if (Panel.Count > 1)
        {
            PrintLine("Correlations", $"shrunk by {Share(fit.Shrinkage)}");
        }

        PrintLine("Sharpe ratio", FormattableString.Invariant($"{fit.PromisedSharpeRatio:F2} promised at the last prices, before costs"));
    }

    private void PrintLine(string label, string text) => output.WriteLine($"{label,-16}{text}");

    private void PrintByAsset(int[] assets, string[] headings, Func<int, string[]> cells) =>
        PrintTable(["asset", .. headings], [.. assets.Select(asset => (string[])[Panel.Assets[asset].Name, .. cells(asset)])]);

    // The first column is cut to the room that the others leave.
    private void PrintTable(string[] headings, string[][] rows)
    {
        const int Padding = 3;
        if (rows.Length == 0)
        {
            return;
        }

        int others = Enumerable.Range(1, headings.Length - 1).Sum(column => rows.Append(headings).Max(row => row[column].Length));
        int room = Math.Max(ShortestName, Width - others - (Padding * headings.Length) - 1);
        Report.Table(output, headings, rows.Select(row => (string[])[Shorten(row[0], room), .. row[1..]]));
    }

    private static string Shorten(string name, int room)
    {
        if (name.GetCellWidth() <= room)
        {
            return name;
        }

        string start = name[..Math.Min(name.Length, room)];
        while (start.GetCellWidth() >= room || char.IsHighSurrogate(start[^1]))
        {
            start = start[..^1];
        }

        return start + "…";
    }
}
