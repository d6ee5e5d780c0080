using System.Globalization;

namespace Semiclassical.Hpc.Research;

/// <summary>Reads a column's dates in one order of day and month, trying first the format that fitted the last row.</summary>
/// <param name="numeric">Whether the column may hold plain numbers, such as Unix times.</param>
internal sealed class DateReader(DateOrder order, bool numeric = false)
{
    private static readonly string[] Times =
    [
        "", " H:mmK", " H:mm:ss.FFFFFFFK", "'T'H:mmK", "'T'H:mm:ss.FFFFFFFK", " h:mm tt", " h:mm:ss tt", " H:mm:ss.FFFFFFF K",
        " H:mm:ss.FFFFFFF' UTC'", " H:mm:ss.FFFFFFF' GMT'K", " HHmmss", " HHmmssfff",
    ];

    private static readonly string[] Plain = WithTimes(
        "yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "MMM d yyyy", "MMM d, yyyy", "MMMM d yyyy", "MMMM d, yyyy", "d MMM yyyy", "d MMMM yyyy",
        "d-MMM-yyyy", "ddMMMyyyy", "yyyy-MMM-d", "ddd, d MMM yyyy", "dddd, MMMM d, yyyy", "dddd, d MMMM yyyy", "d-MMM-yy", "d MMM yy",
        "yyyy-MM", "yyyy/MM", "MM/yyyy", "yyyy'M'MM", "MMM yyyy", "MMMM yyyy", "yyyy年M月d日", "yyyy年M月", "yyyy년 M월 d일", "yyyy. M. d.",
        "yyyy MMM", "yyyy-MMM", "yyyy-MMMM-d", "MMM yy", "ddd MMM d yyyy");

    private static readonly string[] DayFirst = [.. WithTimes("d/M/yyyy", "d.M.yyyy", "d-M-yyyy", "d/M/yy", "d.M.yy", "d-M-yy"), .. Plain];
    private static readonly string[] MonthFirst = [.. WithTimes("M/d/yyyy", "M-d-yyyy", "M/d/yy", "M-d-yy"), .. Plain];

    private readonly string[] formats = order == DateOrder.MonthFirst ? MonthFirst : DayFirst;
    private int last;

    /// <summary>Whether any date had a year of two digits, which could also be its day.</summary>
    public bool SawShortYear { get; private set; }

    /// <summary>Whether the last date read names its month, or starts with its year.</summary>
    public bool LastWasPlain => last >= formats.Length - Plain.Length;

    public static bool IsDate(string text, bool numeric = false) =>
        (new DateReader(DateOrder.DayFirst, numeric).Read(text) ?? new DateReader(DateOrder.MonthFirst).Read(text)) is not null;

    public DateTimeOffset? Read(ReadOnlySpan<char> text)
    {
        if (Parse(text, last) is { } usual)
        {
            return usual;
        }

        if (text.Length > 40 || text.IndexOfAnyInRange('0', '9') < 0)
        {
            return null;
        }

        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && text.Length != 8)
        {
            // Among dates such as 20240131, another number is a slip or a total, and no Unix time.
            if (formats[last] == "yyyyMMdd")
            {
                return null;
            }

            last = formats.Length - 1;
            return numeric ? FromNumber(number) : null;
        }

        string respelled = DateSpelling.Usual(text.ToString());
        return Parse(respelled, last) ?? Search(respelled);
    }

    private DateTimeOffset? Search(ReadOnlySpan<char> text)
    {
        if (Quarter(text) is { } quarter)
        {
            last = formats.Length - 1;
            return quarter;
        }

        for (int format = 0; format < formats.Length; format++)
        {
            if (Parse(text, format) is { } date)
            {
                last = format;
                SawShortYear |= !formats[format].Contains("yyyy", StringComparison.Ordinal);
                return date;
            }
        }

        return null;
    }

    // 2024Q3 or 2024-Q3, as its first day.
    private static DateTimeOffset? Quarter(ReadOnlySpan<char> text) =>
        text is [_, _, _, _, .. [] or ['-' or ' '], 'Q', >= '1' and <= '4' and var quarter] && int.TryParse(text[..4], out int year) && year > 0
            ? new DateTimeOffset(year, (3 * (quarter - '1')) + 1, 1, 0, 0, 0, TimeSpan.Zero)
            : null;

    // 1950 is that year's first day. 1950.01 is its January, and 1950.1 its October, as a spreadsheet writes 1950.10.
    private static DateTimeOffset? FromYear(double number)
    {
        int year = (int)number;
        double month = Math.Round(100 * (number - year), 6);
        return double.IsInteger(month) && month <= 12 ? new DateTimeOffset(year, Math.Max(1, (int)month), 1, 0, 0, 0, TimeSpan.Zero) : null;
    }

    // A year, a spreadsheet's day number, a month as YYYYMM, or a Unix time in seconds down to nanoseconds.
    private static DateTimeOffset? FromNumber(double number) => number switch
    {
        > 1600 and < 2200 => FromYear(number),
        > 1e4 and < 1e5 => new DateTimeOffset(DateTime.FromOADate(number), TimeSpan.Zero),
        > 1600_00 and < 2200_00 when double.IsInteger(number) && number % 100 is >= 1 and <= 12 =>
            new DateTimeOffset((int)number / 100, (int)number % 100, 1, 0, 0, 0, TimeSpan.Zero),
        > 1e8 and < 5e9 => DateTimeOffset.UnixEpoch.AddSeconds(number),
        > 2.1e11 and < 5e12 => DateTimeOffset.UnixEpoch.AddMilliseconds(number),
        > 2.1e14 and < 5e15 => DateTimeOffset.UnixEpoch.AddMicroseconds(number),
        > 2.1e17 and < 5e18 => DateTimeOffset.UnixEpoch.AddMicroseconds(Math.Round(number / 1000)),
        _ => null,
    };

    private static string[] WithTimes(params string[] dates) => [.. from date in dates from time in Times select date + time];

    private DateTimeOffset? Parse(ReadOnlySpan<char> text, int format)
    {
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowInnerWhite;
        return DateTimeOffset.TryParseExact(text, formats[format], CultureInfo.InvariantCulture, Styles, out DateTimeOffset date) ? date : null;
    }
}
