namespace Semiclassical.Hpc.Research;

/// <summary>Chooses the series that are asked for, cuts them to the window of dates and converts them.</summary>
internal static class SeriesSelection
{
    /// <summary>Stands in a list of names for them all.</summary>
    public const string EveryAsset = "all";

    /// <summary>Each series must have rising dates and a name of its own. It also counts the prices that the window left out.</summary>
    public static (PriceSeries[] Series, long OutsideWindow) Apply(IReadOnlyList<PriceSeries> series, ReadOptions options)
    {
        PriceSeries[] chosen = Choose(series, options);
        PriceSeries[] cut = Array.ConvertAll(chosen, one => one.On(Array.FindAll(one.Dates, options.Wants)));
        if (cut.All(one => one.Dates.Length == 0))
        {
            throw new InvalidProblemException("there are no prices, or none between --from and --to");
        }

        if (options.Invert.Except([EveryAsset, .. cut.Select(one => one.Name)]).FirstOrDefault() is { } stranger)
        {
            throw new InvalidProblemException($"--invert names '{stranger}', which is not one of the assets");
        }

        if (options.Resample is { } interval && (interval <= TimeSpan.Zero || interval > TimeSpan.FromDays(1)))
        {
            throw new InvalidProblemException("--resample must be more than nothing, and at most a day");
        }

        long outside = chosen.Sum(one => (long)one.Dates.Length) - cut.Sum(one => (long)one.Dates.Length);
        return (Array.ConvertAll(cut, one => Convert(one, options)), outside);
    }

    /// <summary>A warning if the assets are priced in several currencies, which a model would add up as one.</summary>
    public static IEnumerable<string> DescribeCurrencies(IEnumerable<PriceSeries> series, ReadOptions options)
    {
        ILookup<string, string> assets = series
            .Where(one => !options.Signals.Contains(one.Name) && one.Dates.Length > 0)
            .SelectMany(one => one.Currencies, (one, currency) => (one.Name, Currency: currency))
            .ToLookup(priced => priced.Currency, priced => priced.Name);
        if (Currencies.Differ(assets.Select(alike => alike.Key)))
        {
            string priced = string.Join("; ", assets.Select(alike => $"{Wording.List(alike)} in {Wording.Short(alike.Key)}"));
            yield return $"the prices are in different currencies ({priced}), but are taken as one, so holdings will be of the wrong size; "
                + "convert them to one currency, or choose --assets";
        }
    }

    private static PriceSeries[] Choose(IReadOnlyList<PriceSeries> series, ReadOptions options)
    {
        PriceSeries Named(string name) =>
            series.FirstOrDefault(one => one.Name == name)
            ?? throw new InvalidProblemException(options.Signals.Contains(name)
                ? $"--signals names '{name}', which is not among the prices; give a column's heading or a symbol, exactly as written"
                : $"--assets: there are no prices of '{name}'");

        PriceSeries[] chosen = options.Assets.Count == 0 ? [.. series] : [.. options.Assets.Union(options.Signals).Select(Named)];
        return chosen.Length is 0 or > Capacity.Assets
            ? throw new InvalidProblemException($"there are prices of {chosen.Length} assets; from 1 to {Capacity.Assets} can be fitted")
            : chosen;
    }

    private static PriceSeries Convert(PriceSeries series, ReadOptions options)
    {
        bool isPrice = !options.Signals.Contains(series.Name);
        series = isPrice && options.Returns != ReturnKind.None ? Conversions.Compound(series, options.Returns) : Adjustment.ApplyAll(series);

        if (options.Invert.Contains(series.Name) || (isPrice && options.Invert.Contains(EveryAsset)))
        {
            series = Conversions.Invert(series);
        }

        return options.Resample is { } interval ? Conversions.Resample(series, interval) : series;
    }
}
