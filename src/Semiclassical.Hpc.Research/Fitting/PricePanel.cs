using static System.FormattableString;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// The prices that a fit works from: screened, inspected for faults, and lined up on the dates that the assets share.
/// Under factors, a date is shared if half of the assets have it.
/// </summary>
internal sealed class PricePanel
{
    private readonly double rate;

    public PricePanel(IReadOnlyList<PriceSeries> history, FitOptions options, List<string> warnings)
    {
        options.Check(history);
        PriceSeries[] signals = [.. history.Where(one => options.Signals.Contains(one.Name))];
        List<PriceSeries> usable = Screening.Usable([.. history.Except(signals)], options, warnings);
        options.Check([.. usable, .. signals]);

        Dates = options.HasFactors ? DatesOfHalf(usable) : SignalSeries.Covered(PriceSeries.SharedDates(usable), signals);
        Sampling = Sampling.Of(Dates, options.StepsPerYear, options.SessionHours);
        RequireEnoughReturns(usable.Count, history.Count - signals.Length, options);
        Sampling OwnSampling(PriceSeries one) =>
            one.Dates.AsSpan().SequenceEqual(Dates) ? Sampling : Sampling.Of(one.Dates, options.StepsPerYear, options.SessionHours);

        InspectedSeries Inspect(PriceSeries one) => new(one, OwnSampling(one), options.MendsPrices, options.SeeksReversion(one.Name), warnings);
        Assets = [.. usable.Select(Inspect)];
        Shared = [.. Assets.Select(asset => LineUp(asset.Series))];
        LastPrices = [.. usable.Select(one => options.HasFactors ? one.Prices[^1] : one.Prices[one.RowOf(Dates[^1])])];
        Yields = [.. Assets.Select(asset => options.YieldOf(asset.Name) ?? asset.DividendYield)];
        rate = options.Rate;

        Signals = [.. signals.Select(signal => SignalSeries.AsOf(signal, Dates))];
        Array.ForEach(signals, signal => SignalSeries.WarnIfCarried(signal, Dates, warnings));
        Dictionary<string, double> lastValues = usable.Select(one => one.Name).Zip(LastPrices).ToDictionary();
        foreach (PriceSeries signal in Signals)
        {
            lastValues[signal.Name] = signal.Prices[^1];
        }


        Names = [.. history.Select(one => one.Name).Where(lastValues.ContainsKey)];
        State = Array.ConvertAll(Names, name => lastValues[name]);

        string? near = options.HasFactors ? null : Dependence.Find([.. usable.Select(one => one.On(Dates))], Sampling);
        if (near is not null && options.Shrinkage is null or 0)
        {
            warnings.Add($"{near} almost exactly, so the holdings will be large and offsetting; leave one out, or use --shrinkage");
        }

        WarnOfDates(warnings);
        warnings.AddRange(options.HasFactors ? WarningOfOldPrices() : WarningOfEarlyState());
    }

    /// <summary>Each traded asset on all its own dates.</summary>
    public IReadOnlyList<InspectedSeries> Assets { get; }

    public int Count => Assets.Count;

    /// <summary>The dates that the assets share, once every signal has begun.</summary>
    public DateTime[] Dates { get; }

    /// <summary>The steps between those dates.</summary>
    public Sampling Sampling { get; }

    /// <summary>The prices to fit on those dates, which give the correlation, the drifts and the linear models. NaN where there is none.</summary>
    public IReadOnlyList<PriceSeries> Shared { get; }

    /// <summary>As they were read: on the last of those dates, or under factors each asset's latest.</summary>
    public double[] LastPrices { get; }

    public double[] Yields { get; }

    /// <summary>What was known of each signal on those dates.</summary>
    public IReadOnlyList<PriceSeries> Signals { get; }

    /// <summary>The assets and the signals, in the order given, which is the model's.</summary>
    public string[] Names { get; }

    /// <summary>The last value of each of those.</summary>
    public double[] State { get; }

    /// <summary>The dates that have a price of every asset.</summary>
    public int CompleteRows => Enumerable.Range(0, Dates.Length).Count(row => Shared.All(one => !double.IsNaN(one.Prices[row])));

    /// <summary>The dates that have a price of only some.</summary>
    public int IncompleteRows => Assets.SelectMany(asset => asset.Series.Dates).Distinct().Count() - CompleteRows;

    /// <summary>The growth rate at which an asset's price earns no more than cash.</summary>
    public double FairDrift(int asset) => rate - Yields[asset];

    /// <summary>Whether an asset was trading over the shared step that starts at a row.</summary>
    public bool Trades(int asset, int row) =>
        !double.IsNaN(Shared[asset].Prices[row] + Shared[asset].Prices[row + 1]) && !Assets[asset].IsStaleOn(Dates[row + 1]);

    private static DateTime[] DatesOfHalf(List<PriceSeries> series) =>
        [.. series.SelectMany(one => one.Dates).CountBy(date => date).Where(date => 2 * date.Value >= series.Count).Select(date => date.Key).Order()];

    private PriceSeries LineUp(PriceSeries one) => one.Dates.AsSpan().SequenceEqual(Dates)
        ? one
        : one with { Dates = Dates, Prices = Array.ConvertAll(Dates, date => one.RowOf(date) is >= 0 and var row ? one.Prices[row] : double.NaN) };

    private void RequireEnoughReturns(int kept, int offered, FitOptions options)
    {
        int returns = Sampling.Starts.Length;
        if (options.Signals.Count > 0 && returns < Cointegration.FewestSteps(options.Signals.Count))
        {
            throw new InvalidProblemException(
                $"{returns} returns cannot support {options.Signals.Count} signals; name fewer with --signals, or use more dates");
        }

        if (options.Factors > returns / 2)
        {
            throw new InvalidProblemException($"{returns} returns cannot support {options.Factors} factors; use at most half as many, or more dates");
        }

        int testedTogether = options.Groups.Select(group => group.Count).DefaultIfEmpty(kept).Max();
        bool isEnoughIfShrunk = returns >= Screening.FewestSteps && (!options.IsLinear || returns >= Cointegration.FewestSteps(testedTogether));
        if (isEnoughIfShrunk && (options.HasFactors || options.Shrinkage != 0 || returns >= NoiseCorrelation.FewestSteps(kept)))
        {
            return;
        }

        string assets = $"{offered} assets{(kept < offered ? $", nor the {kept} kept" : "")}";
        string remedy = isEnoughIfShrunk ? ", or use --shrinkage auto or --factors" : "";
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
    }

    private IEnumerable<string> WarningOfEarlyState()
    {
        if (Assets.Any(asset => asset.Series.Dates[^1] > Dates[^1]))
        {
            string first = Assets.MinBy(asset => asset.Series.Dates[^1])!.Name;
            yield return $"the state is that of {Wording.Date(Dates[^1])}, the last date with a price of every asset; '{first}' ends first";
        }
    }

    private IEnumerable<string> WarningOfOldPrices()
    {
        DateTime last = Assets.Max(asset => asset.Series.Dates[^1]);
        if (Assets.Where(asset => asset.Series.Dates[^1] < last).Select(asset => asset.Name).ToArray() is [_, ..] behind)
        {
            yield return $"{Wording.List(behind)}: there is no price on {Wording.Date(last)}, so the state has the last one before it";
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
