using System.Globalization;

namespace Semiclassical.Hpc.Research;

/// <summary>How messages and reports write names and dates.</summary>
internal static class Wording
{
    private const int MostListed = 5;

    public static string Date(DateTime date) =>
        date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture);

    public static string List(IEnumerable<string> names) => Join([.. names.Select(name => $"'{name}'")]);

    public static string List(IEnumerable<DateTime> dates) => Join([.. dates.Select(Date)]);

    /// <summary>A change by a factor, as in "falls 68%".</summary>
    public static string Move(double factor) => $"{(factor < 1 ? "falls" : "rises")} {Percent(Math.Abs(factor - 1))}";

    public static string Percent(double share, int decimals = 0) => (100 * share).ToString($"F{decimals}", CultureInfo.InvariantCulture) + "%";

    /// <summary>Rounding never claims certainty. Null is blank.</summary>
    public static string Probability(double? value) => value switch
    {
        null => "",
        > 0.99 => ">99%",
        < 0.01 => "<1%",
        _ => Percent(value.Value),
    };

    /// <summary>By the calendar.</summary>
    public static string Duration(double years) => (years * Market.DaysInYear) switch
    {
        double.NaN => "none",
        double.PositiveInfinity => "never",
        > 100 * Market.DaysInYear => ">100 years",
        > Market.DaysInYear => $"{Digits.Trimmed(years, 2)} years",
        Market.DaysInYear => "1 year",
        > 1 and var days => $"{Digits.Trimmed(days, 2)} days",
        var days => $"{Digits.Trimmed(24 * days, 2)} hours",
    };

    /// <summary>The start of a cell, safe to print on a terminal.</summary>
    public static string Short(ReadOnlySpan<char> cell) =>
        string.Concat(cell[..Math.Min(cell.Length, 40)].ToString().Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>The same error, with the warnings that may explain it.</summary>
    public static InvalidProblemException WithWarnings(InvalidProblemException cause, IEnumerable<string> warnings) =>
        new(string.Join(Environment.NewLine, warnings.Select(warning => $"warning: {warning}").Prepend(cause.Message)), cause);

    private static string Join(string[] items) =>
        string.Join(", ", items.Take(MostListed)) + (items.Length > MostListed ? $" and {items.Length - MostListed} more" : "");
}
