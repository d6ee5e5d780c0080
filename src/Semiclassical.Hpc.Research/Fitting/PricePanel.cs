using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>The prices that a fit works from: screened, inspected for faults, and lined up on the dates that the assets share.</summary>
internal sealed class PricePanel
{
    private readonly double rate;

    public PricePanel(IReadOnlyList<PriceSeries> history, FitOptions options, List<string> warnings)
    {
        options.Check(history);
        PriceSeries[] signals = [.. history.Where(one => options.Signals.Contains(one.Name))];
        List<PriceSeries> usable = Screening.Usable([.. history.Except(signals)], options, warnings);
        options.Check([.. usable, .. signals]);

        Dates = SignalSeries.Covered(PriceSeries.SharedDates(usable), signals);
        Sampling = Sampling.Of(Dates, options.StepsPerYear, options.SessionHours);
        RequireEnoughReturns(usable.Count, history.Count - signals.Length, options);
        Sampling OwnSampling(PriceSeries one) =>
            one.Dates.Length == Dates.Length ? Sampling : Sampling.Of(one.Dates, options.StepsPerYear, options.SessionHours);

        InspectedSeries Inspect(PriceSeries one) => new(one, OwnSampling(one), options.MendsPrices, options.SeeksReversion(one.Name), warnings);
        Assets = [.. usable.Select(Inspect)];
        Shared = [.. Assets.Select(asset => asset.Series.On(Dates))];
        LastPrices = [.. usable.Select(one => one.Prices[one.RowOf(Dates[^1])])];
        Yields = [.. Assets.Select(asset => options.YieldOf(asset.Name) ?? asset.DividendYield)];
        rate = options.Rate;

        Signals = [.. signals.Select(signal => SignalSeries.AsOf(signal, Dates))];
        Array.ForEach(signals, signal => SignalSeries.WarnIfCarried(signal, Dates, warnings));
        Dictionary<string, double> lastValues = usable.Concat(Signals).ToDictionary(one => one.Name, one => one.Prices[one.RowOf(Dates[^1])]);
        Names = [.. history.Select(one => one.Name).Where(lastValues.ContainsKey)];
        State = Array.ConvertAll(Names, name => lastValues[name]);

        if (Dependence.Find([.. usable.Select(one => one.On(Dates))], Sampling) is { } near && options.Shrinkage is null or 0)
        {
            warnings.Add($"{near} almost exactly, so the holdings will be large and offsetting; leave one out, or use --shrinkage");
        }

        WarnOfDates(warnings);
    }

    /// <summary>Each traded asset on all its own dates.</summary>
    public IReadOnlyList<InspectedSeries> Assets { get; }

    public int Count => Assets.Count;

    /// <summary>The dates on which every asset has a price, once every signal has begun.</summary>
    public DateTime[] Dates { get; }

    /// <summary>The steps between those dates.</summary>
    public Sampling Sampling { get; }

    /// <summary>The prices to fit on those dates, which give the correlation, the drifts and the linear models.</summary>
    public IReadOnlyList<PriceSeries> Shared { get; }

    /// <summary>On the last of those dates, as they were read.</summary>
    public double[] LastPrices { get; }

    public double[] Yields { get; }

    /// <summary>What was known of each signal on those dates.</summary>
    public IReadOnlyList<PriceSeries> Signals { get; }

    /// <summary>The assets and the signals, in the order given, which is the model's.</summary>
    public string[] Names { get; }

    /// <summary>The last value of each of those.</summary>
    public double[] State { get; }

    /// <summary>The dates that have a price of only some assets.</summary>
    public int IncompleteRows => Assets.All(asset => asset.Series.Dates.Length == Dates.Length)
        ? 0
        : Assets.SelectMany(asset => asset.Series.Dates).Distinct().Count() - Dates.Length;

    /// <summary>The growth rate at which an asset's price earns no more than cash.</summary>
    public double FairDrift(int asset) => rate - Yields[asset];

    /// <summary>Whether an asset was trading over the shared step that starts at a row.</summary>
    public bool Trades(int asset, int row) => !Assets[asset].IsStaleOn(Dates[row + 1]);

    private void RequireEnoughReturns(int kept, int offered, FitOptions options)
    {
        int returns = Sampling.Starts.Length;
        if (options.Signals.Count > 0 && returns < Cointegration.FewestSteps(options.Signals.Count))
        {
            throw new InvalidProblemException(
                $"{returns} returns cannot support {options.Signals.Count} signals; name fewer with --signals, or use more dates");
        }

        int testedTogether = options.Groups.Select(group => group.Count).DefaultIfEmpty(kept).Max();
        bool isEnoughIfShrunk = returns >= Screening.FewestSteps && (!options.IsLinear || returns >= Cointegration.FewestSteps(testedTogether));
        if (isEnoughIfShrunk && (options.Shrinkage != 0 || returns >= NoiseCorrelation.FewestSteps(kept)))
        {
            return;
        }

        string assets = $"{offered} assets{(kept < offered ? $", nor the {kept} kept" : "")}";
        string remedy = isEnoughIfShrunk ? ", or use --shrinkage auto" : "";
        throw new InvalidProblemException(
            $"{returns} returns cannot support {assets}; choose fewer with --assets, or more dates that they share{remedy}");
    }

    private void WarnOfDates(List<string> warnings)
    {
        foreach (IGrouping<string, InspectedSeries> alike in Assets.Where(asset => asset.Sampling.Gaps.Length > 0).GroupBy(DescribeGaps))
        {
            warnings.Add($"{Wording.List(alike.Select(asset => asset.Name))}: {alike.Key}");
        }

        if (Sampling.AssumedSessionHours is { } hours)
        {
            warnings.Add(
                "the prices all fall within one day, so the length of the trading day is unknown; "
                + Invariant($"a session of {hours:G3} hours is assumed, and --session-hours gives another"));
        }

        if (Assets.Any(asset => asset.Series.Dates[^1] > Dates[^1]))
        {
            string first = Assets.MinBy(asset => asset.Series.Dates[^1])!.Name;
            warnings.Add($"the state is that of {Wording.Date(Dates[^1])}, the last date with a price of every asset; '{first}' ends first");
        }
    }

    private static string DescribeGaps(InspectedSeries asset)
    {
        DateTime[] dates = asset.Series.Dates;
        int[] gaps = asset.Sampling.Gaps;
        int longest = gaps.MaxBy(row => dates[row + 1] - dates[row]);
        string count = gaps.Length == 1 ? "a gap is left out," : $"{gaps.Length} gaps are left out, the longest";
        return $"{count} from {Wording.Date(dates[longest])} to {Wording.Date(dates[longest + 1])}";
    }
}
