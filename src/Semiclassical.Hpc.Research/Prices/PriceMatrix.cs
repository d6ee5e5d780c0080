namespace Semiclassical.Hpc.Research;

/// <summary>Turns prices in memory into series, by the same rules as a file's rows.</summary>
internal static class PriceMatrix
{
    public static PriceSeries[] Read(
        IReadOnlyList<string> names, ReadOnlySpan<DateTime> dates, ReadOnlySpan<double> prices, ReadOptions options, List<string> warnings)
    {
        CheckNames(names);
        long expected = (long)dates.Length * names.Count;
        if (prices.Length != expected)
        {
            throw Require.Invalid($"{dates.Length} dates of {names.Count} assets need {expected} prices, row by row, not {prices.Length}");
        }

        var series = new List<PriceSeries>();
        var clockChanges = new SortedSet<DateTime>();
        foreach ((int column, string name) in names.Index().Where(column => options.Wants(column.Item)))
        {
            var builder = new SeriesBuilder(name, quoteField: null) { RowsAreCalled = "rows" };
            for (int row = 0; row < dates.Length; row++)
            {
                Add(builder, row, dates[row], prices[(row * names.Count) + column]);
            }

            series.Add(Build(builder, options));
            clockChanges.UnionWith(builder.ClockChanges);
        }

        if (clockChanges.Count > 0)
        {
            warnings.Add(SeriesBuilder.DescribeClockChanges(clockChanges));
        }

        return [.. series];
    }

    private static void CheckNames(IReadOnlyList<string> names)
    {
        var seen = new HashSet<string>();
        foreach ((int column, string name) in names.Index())
        {
            if (string.IsNullOrWhiteSpace(name))
            {
                throw Require.Invalid($"column {column} has no name");
            }

            if (!seen.Add(name))
            {
                throw Require.Invalid($"two columns are named '{name}'");
            }
        }
    }

    private static void Add(SeriesBuilder builder, int row, DateTime date, double price)
    {
        if (double.IsNaN(price))
        {
            return;
        }

        if (date == default)
        {
            throw Require.Invalid($"row {row} has a price of '{builder.Name}', but no date");
        }

        if (double.IsInfinity(price))
        {
            throw Require.Invalid($"row {row}, of {Wording.Date(date)}: the price of '{builder.Name}' is infinite; use NaN for a missing one");
        }

        builder.Add(new DateTimeOffset(date.Ticks, TimeSpan.Zero), price, row);
    }

    private static PriceSeries Build(SeriesBuilder builder, ReadOptions options)
    {
        try
        {
            return builder.Build(options.RuleForRepeats);
        }
        catch (SeriesBuilder.RepeatedDateException cause)
        {
            throw new InvalidProblemException(cause.Message, cause);
        }
    }
}
