using System.Globalization;

namespace Semiclassical.Hpc.Cli;

/// <summary>Numbers with as many digits as a reader can use. The JSON has them all.</summary>
internal static class Digits
{
    /// <summary>This many significant digits, with no exponent unless the number is tiny or huge.</summary>
    public static string Significant(double value, int digits = 6)
    {
        double size = Math.Abs(value);
        if (size is not (>= 1e-4 and < 1e10))
        {
            return size == 0 ? "0" : value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture);
        }

        int decimals = Math.Max(digits - 1 - (int)Math.Floor(Math.Log10(size)), 0);
        return value.ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    /// <summary>A share as a percentage.</summary>
    public static string Percent(double share, int digits = 2) => $"{Significant(100 * share, digits)}%";

    /// <summary>Writes a line for each label that has a value.</summary>
    public static void WriteFacts(TextWriter output, params (string Label, string? Value)[] facts)
    {
        foreach ((string label, string? value) in facts.Where(fact => fact.Value is not null))
        {
            output.WriteLine($"{label,-26}{value}");
        }
    }
}
