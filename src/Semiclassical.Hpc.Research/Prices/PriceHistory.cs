namespace Semiclassical.Hpc.Research;

/// <summary>The series of several files, joined by asset and cut to the window of dates.</summary>
/// <param name="OutsideWindow">The prices that the window left out.</param>
internal sealed record PriceHistory(IReadOnlyList<PriceSeries> Series, long OutsideWindow, IReadOnlyList<string> Warnings)
{
    public static PriceHistory Load(IEnumerable<string> paths, ReadOptions options, CancellationToken cancellation = default)
    {
        var warnings = new List<string>();
        PriceSeries[] whole = [.. paths.SelectMany(path => Read(path, options, warnings, cancellation)).GroupBy(one => one.Name).Select(Merge)];
        if (options.Assets.Except(whole.Select(one => one.Name)).FirstOrDefault() is { } absent)
        {
            throw new InvalidProblemException($"--assets: no file has prices of '{absent}'");
        }

        if (whole.Length is 0 or > Capacity.Assets)
        {
            throw new InvalidProblemException($"the files hold {whole.Length} assets; from 1 to {Capacity.Assets} can be fitted");
        }

        List<string> order = [.. options.Assets];
        PriceSeries Cut(PriceSeries one) => one.On([.. one.Dates.Where(date => DateOnly.FromDateTime(date) >= options.From && DateOnly.FromDateTime(date) <= options.To)]);
        PriceSeries[] kept = [.. whole.OrderBy(one => order.IndexOf(one.Name)).Select(Cut)];
        return kept.All(one => one.Dates.Length == 0)
            ? throw new InvalidProblemException("there are no prices, or none between --from and --to")
            : new(kept, whole.Sum(one => (long)one.Dates.Length) - kept.Sum(one => (long)one.Dates.Length), warnings);
    }

    private static List<PriceSeries> Read(string path, ReadOptions options, List<string> warnings, CancellationToken cancellation)
    {
        // A spreadsheet may have the file open, and a pipe cannot be read twice.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var copy = new MemoryStream();
        if (!file.CanSeek)
        {
            file.CopyTo(copy);
            copy.Position = 0;
        }

        try
        {
            return PriceFile.Read(file.CanSeek ? file : copy, Path.GetFileNameWithoutExtension(path), options, warnings, cancellation) is var series && series.CountBy(one => one.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
                ? throw new InvalidProblemException($"two columns are headed '{twice}'")
                : series;
        }
        catch (InvalidProblemException cause)
        {
            throw new InvalidProblemException($"{path}: {cause.Message}", cause);
        }
    }

    private static PriceSeries Merge(IGrouping<string, PriceSeries> parts)
    {
        if (parts.Count() == 1)
        {
            return parts.First();
        }

        (DateTime Date, double Price)[] all = [.. parts.SelectMany(part => part.Dates.Zip(part.Prices)).Distinct().Order()];
        foreach (var (earlier, _) in all.Zip(all.Skip(1)).Where(pair => pair.First.Date == pair.Second.Date))
        {
            throw new InvalidProblemException($"two files give '{parts.Key}' different prices on {Wording.Date(earlier.Date)}");
        }

        return new(parts.Key, [.. all.Select(entry => entry.Date)], [.. all.Select(entry => entry.Price)]);
    }
}
