using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Research;

/// <summary>The latest price that a file gives each of a model's assets: in a list, or at the end of a price history.</summary>
/// <param name="Known">An asset that the file has no price of is absent.</param>
/// <param name="Stale">The assets whose latest price is older than a history's last row.</param>
/// <param name="Date">That row's; null for a list.</param>
internal sealed partial record LastPrices(Dictionary<string, double> Known, string[] Stale, DateTime? Date, IReadOnlyList<string> Warnings)
{
    /// <summary>Reads a seekable stream.</summary>
    /// <exception cref="InvalidProblemException">The file is malformed, or prices none of the assets.</exception>
    public static LastPrices Read(Stream stream, string name, MarketModel model, StateFileOptions options)
    {
        var list = new ListFile(stream, model.AssetNames, options);
        if (list.IsEmpty)
        {
            throw new InvalidProblemException("the file is empty");
        }

        try
        {
            var warnings = new List<string>();
            Dictionary<string, double> prices = PriceList.Read(list, options, warnings);
            return prices.Count > 0 ? new(prices, [], Date: null, warnings) : throw NoPriceOf(model.AssetNames);
        }
        catch (InvalidProblemException) when (list.Rows.Any(row => row.Cells.Any(UsualDate().IsMatch)))
        {
            return FromHistory(stream, name, model, options.ForHistory);
        }
        catch (InvalidProblemException)
        {
            // It may yet be a history with dates of another form. If not, the list's fault is the one to report.
            if (TryLastRow(stream, name, model, options.ForHistory) is { } prices)
            {
                return prices;
            }

            throw;
        }
    }

    public static InvalidProblemException NoPriceOf(IEnumerable<string> assets) => new($"there is no price of {Wording.List(assets)}");

    public bool IsFresh(string asset) => Known.ContainsKey(asset) && !Stale.Contains(asset);

    // A few recent rows may not show whether the day or the month comes first, and it seldom matters which.
    private static LastPrices FromHistory(Stream stream, string name, MarketModel model, ReadOptions options)
    {
        try
        {
            return LastRow(stream, name, model, options);
        }
        catch (InvalidProblemException) when (options.DateOrder == DateOrder.Auto)
        {
            LastPrices? dayFirst = TryLastRow(stream, name, model, options with { DateOrder = DateOrder.DayFirst });
            LastPrices? monthFirst = TryLastRow(stream, name, model, options with { DateOrder = DateOrder.MonthFirst });
            if (dayFirst is not null && monthFirst is not null
                && dayFirst.Known.SequenceEqual(monthFirst.Known) && dayFirst.Stale.SequenceEqual(monthFirst.Stale))
            {
                return dayFirst;
            }

            throw;
        }
    }

    private static LastPrices? TryLastRow(Stream stream, string name, MarketModel model, ReadOptions options)
    {
        try
        {
            return LastRow(stream, name, model, options);
        }
        catch (InvalidProblemException)
        {
            return null;
        }
    }

    // A signal keeps its last known value, however old.
    private static LastPrices LastRow(Stream stream, string name, MarketModel model, ReadOptions options)
    {
        string[] traded = [.. model.AssetNames.Where((_, asset) => model.IsTraded(asset))];
        var file = PriceFile.Read(stream, name, options with { Assets = traded, Signals = [.. model.AssetNames.Except(traded)] });
        PriceSeries[] all = [.. file.Series.Where(series => series.Dates.Length > 0)];
        PriceSeries[] priced = [.. all.IntersectBy(traded, series => series.Name)];
        DateTime last = priced.Length > 0 ? priced.Max(series => series.Dates[^1]) : throw NoPriceOf(traded);
        string[] stale = [.. priced.Where(series => series.Dates[^1] < last).Select(series => series.Name)];
        return new(all.ToDictionary(series => series.Name, series => series.Prices[^1]), stale, last, Warnings: []);
    }

    [GeneratedRegex(@"^[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}")]
    private static partial Regex UsualDate();
}
