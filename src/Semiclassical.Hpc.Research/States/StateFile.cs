using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Research;

/// <summary>
/// Reads the parts of a <see cref="MarketState"/> from CSV, matched to a model's assets by name. A list has a row for each asset,
/// with or without headings, or one row under the assets' names.
/// </summary>
public static partial class StateFile
{
    /// <summary>The units held, in the model's order. An asset that the list lacks is not held.</summary>
    /// <exception cref="InvalidProblemException">A name or a number is wrong; the message gives the line.</exception>
    public static double[] ReadHoldings(Stream stream, MarketModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        using MemoryStream copy = Copy(stream);
        var list = new AssetList(copy);
        if (list.IsEmpty)
        {
            throw new InvalidProblemException("the file is empty; for a book that holds nothing, give the headings asset,units alone");
        }

        Dictionary<string, double> units = list.Read(Measure.Units, model.AssetNames);
        return [.. model.AssetNames.Select(name => units.GetValueOrDefault(name))];
    }

    /// <summary>
    /// The prices in the model's order, from a list or from the last row of a price history, in which a signal keeps its last known value.
    /// Other assets are passed over.
    /// </summary>
    /// <param name="stream">The file.</param>
    /// <param name="name">The file's name without its extension, which is the asset's if the file holds one asset's quotes.</param>
    /// <param name="model">The model whose assets are wanted.</param>
    /// <exception cref="InvalidProblemException">An asset has no price, or the file is malformed; the message says where.</exception>
    public static double[] ReadPrices(Stream stream, string name, MarketModel model)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(model);
        using MemoryStream copy = Copy(stream);
        var list = new AssetList(copy);
        if (list.IsEmpty)
        {
            throw new InvalidProblemException("the file is empty");
        }

        try
        {
            return InOrder(list.Read(Measure.Prices, model.AssetNames), model);
        }
        catch (InvalidProblemException) when (list.Cells.Any(UsualDate().IsMatch))
        {
            return FromHistory(copy, name, model);
        }
        catch (InvalidProblemException)
        {
            // It may yet be a history with dates of another form. If not, the list's fault is the one to report.
            if (TryHistory(copy, name, model, DateOrder.Auto) is { } prices)
            {
                return prices;
            }

            throw;
        }
    }

    private static MemoryStream Copy(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var copy = new MemoryStream();
        stream.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    // A few recent rows may not show whether the day or the month comes first, and it seldom matters which.
    private static double[] FromHistory(Stream stream, string name, MarketModel model)
    {
        try
        {
            return LastRow(stream, name, model, DateOrder.Auto);
        }
        catch (InvalidProblemException)
        {
            double[]? dayFirst = TryHistory(stream, name, model, DateOrder.DayFirst);
            double[]? monthFirst = TryHistory(stream, name, model, DateOrder.MonthFirst);
            if (dayFirst is not null && monthFirst is not null && dayFirst.SequenceEqual(monthFirst))
            {
                return dayFirst;
            }

            throw;
        }
    }

    private static double[]? TryHistory(Stream stream, string name, MarketModel model, DateOrder order)
    {
        try
        {
            return LastRow(stream, name, model, order);
        }
        catch (InvalidProblemException)
        {
            return null;
        }
    }

    private static double[] LastRow(Stream stream, string name, MarketModel model, DateOrder order)
    {
        string[] traded = [.. model.AssetNames.Where((_, asset) => model.IsTraded(asset))];
        var options = new ReadOptions { Assets = traded, Signals = [.. model.AssetNames.Except(traded)], DateOrder = order };
        stream.Position = 0;
        PriceSeries[] all = [.. PriceFile.Read(stream, name, options).Series.Where(series => series.Dates.Length > 0)];
        double[] prices = InOrder(all.ToDictionary(series => series.Name, series => series.Prices[^1]), model);

        PriceSeries[] priced = Array.FindAll(all, series => traded.Contains(series.Name));
        DateTime last = priced.Max(series => series.Dates[^1]);
        string[] stale = [.. priced.Where(series => series.Dates[^1] < last).Select(series => series.Name)];
        return stale.Length == 0
            ? prices
            : throw new InvalidProblemException($"the last row, of {Wording.Date(last)}, has no price of {Wording.List(stale)}");
    }

    private static double[] InOrder(Dictionary<string, double> prices, MarketModel model)
    {
        string[] missing = [.. model.AssetNames.Where(asset => !prices.ContainsKey(asset))];
        return missing.Length == 0
            ? [.. model.AssetNames.Select(asset => prices[asset])]
            : throw new InvalidProblemException($"there is no price of {Wording.List(missing)}");
    }

    [GeneratedRegex(@"^[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}")]
    private static partial Regex UsualDate();
}
