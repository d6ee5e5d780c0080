using System.Globalization;

namespace Semiclassical.Hpc.Policies;

/// <summary>Numbers with as many digits as a reader can use, whatever the culture.</summary>
internal static class Digits
{
    /// <summary>What stands for a figure that does not exist.</summary>
    public const string Missing = "none";

    /// <summary>This many significant digits, with no exponent unless the number is tiny or huge.</summary>
    public static string Significant(double value, int digits = 6) => Write(value, digits, decimalPlace: '0');

    /// <summary>The same without zeros at the end, for numbers that are often round.</summary>
    public static string Trimmed(double value, int digits = 6) => Write(value, digits, decimalPlace: '#');

    /// <summary>A share as a percentage.</summary>
    public static string Percent(double share, int digits = 2) => double.IsFinite(share) ? $"{Significant(100 * share, digits)}%" : Missing;

    /// <summary>A number of things, such as "1 step" or "12 steps".</summary>
    public static string Count(long count, string thing) => count == 1 ? $"1 {thing}" : $"{count} {thing}s";

    private static string Write(double value, int digits, char decimalPlace)
    {
        double size = Math.Abs(value);
        if (size == 0 || !double.IsFinite(size))
        {
            return size == 0 ? "0" : Missing;
        }

        if (size is < 1e-4 or >= 1e10)
        {
            return value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture);
        }

        int decimals = Math.Max(digits - 1 - (int)Math.Floor(Math.Log10(size)), 0);
        return value.ToString($"0.{new string(decimalPlace, decimals)}", CultureInfo.InvariantCulture);
    }
}
