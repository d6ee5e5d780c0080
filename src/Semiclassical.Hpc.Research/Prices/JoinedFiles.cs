namespace Semiclassical.Hpc.Research;

/// <summary>Joins the series of several files by asset.</summary>
internal static class JoinedFiles
{
    public static PriceSeries[] Series(PriceFile[] files) =>
        [.. files.SelectMany(file => NameApart(file, files)).GroupBy(one => one.Name).Select(Merge)];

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
            Splits = [.. parts.SelectMany(part => part.Splits).DistinctBy(split => split.Date)],
            Rolls = [.. parts.SelectMany(part => part.Rolls).DistinctBy(roll => roll.Adjustment.Date)],
            Volumes = parts.Select(part => part.Volumes).OfType<PriceSeries>().ToArray() is [_, ..] volumes ? Union(volumes) : null,
            Currencies = [.. parts.SelectMany(part => part.Currencies).Distinct()],
        };
    }

    private static DateTime? FirstDisagreement(PriceSeries union) =>
        union.Dates.Skip(1).Where((date, before) => date == union.Dates[before]).Cast<DateTime?>().FirstOrDefault();
}
