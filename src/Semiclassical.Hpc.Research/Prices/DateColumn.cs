using System.Globalization;

namespace Semiclassical.Hpc.Research;

/// <summary>Which of 01/02/2024's two readings a file means.</summary>
internal enum DateOrder
{
    Auto,
    DayFirst,
    MonthFirst,
}

/// <summary>Reads a whole column of dates one way, so that no row is read differently from its neighbours.</summary>
internal static class DateColumn
{
    private static readonly string[] Plain = WithTimes("yyyy-M-d", "yyyy/M/d", "yyyyMMdd", "MMM d yyyy", "MMM d, yyyy", "d MMM yyyy", "d-MMM-yyyy", "yyyy-MM");
    private static readonly string[] DayFirst = WithTimes("d/M/yyyy", "d.M.yyyy", "d-M-yyyy");
    private static readonly string[] MonthFirst = WithTimes("M/d/yyyy", "M-d-yyyy");

    public static bool IsDate(string text) => (Parse(text, Plain) ?? Parse(text, DayFirst) ?? Parse(text, MonthFirst)) is not null;

    public static DateTime[] Read(string[] cells, DateOrder order)
    {
        DateTime?[] Column(string[] formats) => [.. cells.Select(cell => Parse(cell, Plain) ?? Parse(cell, formats))];
        DateTime?[] byDay = Column(DayFirst), byMonth = Column(MonthFirst);
        bool dayFits = !byDay.Contains(null), monthFits = !byMonth.Contains(null);
        if (order == DateOrder.Auto && dayFits && monthFits && !byDay.SequenceEqual(byMonth))
        {
            throw new InvalidProblemException($"dates such as '{cells[0]}' could be day first or month first; say which with --date-order");
        }

        DateTime?[] dates = order == DateOrder.DayFirst || (order == DateOrder.Auto && dayFits) ? byDay : byMonth;
        return [.. dates.Select((date, i) => date ?? throw new InvalidProblemException($"the date '{cells[i]}' does not fit the order of day and month in use"))];
    }

    private static string[] WithTimes(params string[] dates) =>
        [.. from time in (string[])["", " H:mmK", " H:mm:ss.FFFFFFFK", "'T'H:mmK", "'T'H:mm:ss.FFFFFFFK"] from date in dates select date + time];

    private static DateTime? Parse(string text, string[] formats) =>
        DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime date) ? date : null;
}
