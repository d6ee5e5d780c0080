namespace Semiclassical.Hpc.Research;

/// <summary>
/// Reads the parts of a <see cref="MarketState"/> from CSV or a workbook, matched to a model's assets by name. A list has a row for each
/// asset, as in a broker's export, or one row under the assets' names. Errors name each option by its flag in the command.
/// </summary>
public static class StateFile
{
    /// <summary>The units held, in the model's order. An asset that the list lacks is not held. <see cref="UpdateHoldings"/> checks more.</summary>
    /// <exception cref="InvalidProblemException">A name or a number is wrong; the message gives the line.</exception>
    public static double[] ReadHoldings(Stream stream, MarketModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return ReadUnits(stream, model, problem: null, new(), warnings: []);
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
        ArgumentNullException.ThrowIfNull(model);
        LastPrices prices = ReadLast(stream, name, model, new());
        RequireAll(prices, model);
        return [.. model.AssetNames.Select(asset => prices.Known[asset])];
    }

    /// <summary>
    /// A problem with a file's holdings. They are converted and checked at the problem's prices and wealth, so update those first.
    /// </summary>
    /// <exception cref="InvalidProblemException">A row is wrong or in doubt; the message gives the line, and any option that settles it.</exception>
    public static StateReading UpdateHoldings(Problem problem, Stream stream, StateFileOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var warnings = new List<string>();
        double[] held = ReadUnits(stream, problem.Model, problem, options ?? new(), warnings);
        return new((ProblemDraft.Of(problem) with { Holdings = held }).Build(problem.Model), warnings);
    }

    /// <summary>A problem with a file's prices, and the warnings of <see cref="Problem.CheckPrices"/>.</summary>
    /// <param name="problem">Its state has the last known prices.</param>
    /// <param name="stream">The file, as for <see cref="ReadPrices"/>.</param>
    /// <param name="name">The file's name without its extension.</param>
    /// <param name="freezeMissing">Whether an asset with no price is frozen at its last known one, as suits a trade, or is an error.</param>
    /// <param name="options">How to read the file.</param>
    /// <exception cref="InvalidProblemException">The file is malformed, or lacks prices; the message says where.</exception>
    public static StateReading UpdatePrices(Problem problem, Stream stream, string name, bool freezeMissing, StateFileOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        (MarketModel model, MarketState old) = (problem.Model, problem.State);
        LastPrices last = ReadLast(stream, name, model, options ?? new());
        if (!freezeMissing)
        {
            RequireAll(last, model);
        }

        double[] prices = [.. model.AssetNames.Select((asset, i) => last.Known.GetValueOrDefault(asset, old.Prices[i]))];
        int[] missing = [.. Enumerable.Range(0, model.Count).Where(i => !last.IsFresh(model.AssetNames[i]))];
        IEnumerable<string> frozen = missing.Where(model.IsTraded).Select(i => model.AssetNames[i]);
        Problem updated = (ProblemDraft.Of(problem) with { Prices = prices, Frozen = [.. old.Frozen.Union(frozen)] }).Build(model);

        string Fate(int i) => model.IsTraded(i) ? "is frozen" : "stays";
        string Describe(int i) => FormattableString.Invariant(
            $"there is no price of '{model.AssetNames[i]}', so it {Fate(i)} at its last known one, {prices[i]:G10}");
        return new(updated, [.. last.Warnings, .. missing.Select(Describe), .. problem.CheckPrices(updated.State)]);
    }

    private static double[] ReadUnits(Stream stream, MarketModel model, Problem? problem, StateFileOptions options, List<string> warnings)
    {
        using MemoryStream copy = Copy(stream);
        var file = new ListFile(copy, model.AssetNames, options);
        return file.IsEmpty
            ? throw new InvalidProblemException("the file is empty; for a book that holds nothing, give the headings asset,units alone")
            : new UnitsHeld(model, problem, options, warnings).From(PositionList.Read(file, model, options, warnings));
    }

    private static LastPrices ReadLast(Stream stream, string name, MarketModel model, StateFileOptions options)
    {
        ArgumentNullException.ThrowIfNull(name);
        using MemoryStream copy = Copy(stream);
        return LastPrices.Read(copy, name, model, options);
    }

    private static void RequireAll(LastPrices prices, MarketModel model)
    {
        if (model.AssetNames.Except(prices.Known.Keys).ToArray() is [_, ..] missing)
        {
            throw LastPrices.NoPriceOf(missing);
        }

        if (prices is { Stale: [_, ..] stale, Date: { } date })
        {
            throw new InvalidProblemException($"the last row, of {Wording.Date(date)}, has no price of {Wording.List(stale)}");
        }
    }

    private static MemoryStream Copy(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var copy = new MemoryStream();
        stream.CopyTo(copy);
        return copy;
    }
}
