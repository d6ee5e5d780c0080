namespace Semiclassical.Hpc.Research;

/// <summary>The series of several files, joined by asset, cut to the window of dates and converted as asked.</summary>
/// <param name="OutsideWindow">The prices that the window left out.</param>
internal sealed record PriceHistory(IReadOnlyList<PriceSeries> Series, long OutsideWindow, IReadOnlyList<string> Warnings)
{
    private const string EveryAsset = "all";

    public static PriceHistory Load(IEnumerable<string> paths, ReadOptions options, CancellationToken cancellation = default)
    {
        PriceFile[] files = [.. paths.Select(path => PriceFile.Read(path, options, cancellation))];
        PriceSeries[] joined = [.. files.SelectMany(file => NameApart(file, files)).GroupBy(one => one.Name).Select(Merge)];
        return Of(joined, options) with { Warnings = [.. files.SelectMany(file => file.Warnings)] };
    }

    /// <summary>The same for series that are already in memory, each with rising dates and a name of its own.</summary>
    public static PriceHistory Of(IReadOnlyList<PriceSeries> series, ReadOptions options)
    {
        PriceSeries[] chosen = Choose(series, options);
        PriceSeries[] cut = Array.ConvertAll(chosen, one => Cut(one, options));
        if (cut.All(one => one.Dates.Length == 0))
        {
            throw new InvalidProblemException("there are no prices, or none between --from and --to");
        }

        if (options.Inverted.Except([EveryAsset, .. cut.Select(one => one.Name)]).FirstOrDefault() is { } stranger)
        {
            throw new InvalidProblemException($"--invert names '{stranger}', which is not one of the assets");
        }

        if (options.Resample is { } interval && (interval <= TimeSpan.Zero || interval > TimeSpan.FromDays(1)))
        {
            throw new InvalidProblemException("--resample must be more than nothing, and at most a day");
        }

        long outside = chosen.Sum(one => (long)one.Dates.Length) - cut.Sum(one => (long)one.Dates.Length);
        return new(Array.ConvertAll(cut, one => Convert(one, options)), outside, []);
    }

    // A mark that several files put on their headings, over the same dates, is a vendor's and names no asset.
    private static IEnumerable<PriceSeries> NameApart(PriceFile file, PriceFile[] files)
    {
        bool Clashes(PriceFile other) =>
            other.IsNamedByAffix && other.Name != file.Name && other.Series[0].Name == file.Series[0].Name
            && FirstDisagreement(Union([file.Series[0], other.Series[0]])) is not null;

        return file.IsNamedByAffix && files.Any(Clashes) ? [file.Series[0] with { Name = file.Name }] : file.Series;
    }

    private static PriceSeries Merge(IGrouping<string, PriceSeries> parts)
    {
        if (parts.Count() == 1)
        {
            return parts.First();
        }

        PriceSeries union = Union([.. parts]);
        return FirstDisagreement(union) is { } date
            ? throw new InvalidProblemException($"two files give '{parts.Key}' different prices on {Wording.Date(date)}")
            : union;
    }

    private static PriceSeries Union(PriceSeries[] parts)
    {
        (DateTime Date, double Price)[] all = [.. parts.SelectMany(part => part.Dates.Zip(part.Prices)).Distinct().Order()];
        return parts[0] with
        {
            Dates = [.. all.Select(entry => entry.Date)],
            Prices = [.. all.Select(entry => entry.Price)],
            Dividends = [.. parts.SelectMany(part => part.Dividends).DistinctBy(dividend => dividend.Date)],
        };
    }

    private static DateTime? FirstDisagreement(PriceSeries union) =>
        union.Dates.Skip(1).Where((date, before) => date == union.Dates[before]).Cast<DateTime?>().FirstOrDefault();

    private static PriceSeries[] Choose(IReadOnlyList<PriceSeries> series, ReadOptions options)
    {
        PriceSeries Named(string name) =>
            series.FirstOrDefault(one => one.Name == name)
            ?? throw new InvalidProblemException(options.Signals.Contains(name)
                ? $"--signals names '{name}', which no file has; give a column's heading or a symbol, exactly as written"
                : $"--assets: no file has prices of '{name}'");

        PriceSeries[] chosen = options.Assets.Count == 0 ? [.. series] : [.. options.Assets.Union(options.Signals).Select(Named)];
        return chosen.Length is 0 or > Capacity.Assets
            ? throw new InvalidProblemException($"the files hold {chosen.Length} assets; from 1 to {Capacity.Assets} can be fitted")
            : chosen;
    }

    private static PriceSeries Cut(PriceSeries series, ReadOptions options) =>
        series.On([.. series.Dates.Where(date => DateOnly.FromDateTime(date) >= options.From && DateOnly.FromDateTime(date) <= options.To)]);

    private static PriceSeries Convert(PriceSeries series, ReadOptions options)
    {
        bool isPrice = !options.Signals.Contains(series.Name);
        if (isPrice && options.Returns != ReturnKind.None)
        {
            series = Conversions.Compound(series, options.Returns);
        }

        if (options.Inverted.Contains(series.Name) || (isPrice && options.Inverted.Contains(EveryAsset)))
        {
            series = Conversions.Invert(series);
        }

        return options.Resample is { } interval ? Conversions.Resample(series, interval) : series;
    }
}
