using System.Globalization;

namespace Semiclassical.Hpc.Research;

/// <summary>Reads a column's dates in one order of day and month, trying first the format that fitted the last row.</summary>
/// <param name="numeric">Whether the column may hold Unix times or a spreadsheet's day numbers.</param>
internal sealed class DateReader(DateOrder order, bool numeric = false)
{
    private static readonly string[] Times = ["", " H:mmK", " H:mm:ss.FFFFFFFK", "'T'H:mmK", "'T'H:mm:ss.FFFFFFFK", " h:mm tt", " h:mm:ss tt", " H:mm:ss.FFFFFFF K", " H:mm:ss.FFFFFFF' UTC'", " HHmmss"];

    private static readonly string[] Plain = WithTimes(
        "yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "MMM d yyyy", "MMM d, yyyy", "MMMM d yyyy", "MMMM d, yyyy", "d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy", "ddMMMyyyy",
        "yyyy-MMM-d", "ddd, d MMM yyyy", "dddd, MMMM d, yyyy", "dddd, d MMMM yyyy", "d-MMM-yy", "d MMM yy", "yyyy-MM", "yyyy'M'MM", "MMM yyyy", "MMMM yyyy", "yyyy年M月d日");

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
            last = formats.Length - 1;
            return !numeric ? null : number switch
            {
                > 1e4 and < 1e5 => new DateTimeOffset(DateTime.FromOADate(number), TimeSpan.Zero),
                > 1e8 and < 5e9 => DateTimeOffset.UnixEpoch.AddSeconds(number),
                > 2.1e11 and < 5e12 => DateTimeOffset.UnixEpoch.AddMilliseconds(number),
                _ => null,
            };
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

    private static string[] WithTimes(params string[] dates) => [.. from date in dates from time in Times select date + time];

    private DateTimeOffset? Parse(ReadOnlySpan<char> text, int format) =>
        DateTimeOffset.TryParseExact(text, formats[format], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowInnerWhite, out DateTimeOffset date) ? date : null;
}
