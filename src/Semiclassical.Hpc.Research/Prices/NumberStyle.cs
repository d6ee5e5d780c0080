using System.Globalization;
using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Research;

/// <summary>How one file writes its numbers.</summary>
internal sealed partial class NumberStyle
{
    private static readonly HashSet<string> Missing = new(["", ".", "-", "NA", "N/A", "#N/A", "NaN", "null", "None"], StringComparer.OrdinalIgnoreCase);

    private readonly bool decimalComma;

    public NumberStyle(IEnumerable<string> cells, char separator)
    {
        string[] withComma = [.. cells.Where(cell => cell.Contains(',')).Select(Bare)];
        decimalComma = withComma.Any(cell => !PointDecimal().IsMatch(cell) && PointDecimal().IsMatch(SwapMarks(cell)));
        if (!decimalComma && separator != ',' && withComma.Length > 0 && !cells.Any(cell => cell.Length > 1 && cell.Contains('.')))
        {
            throw new InvalidProblemException($"the comma in '{withComma[0]}' could mark decimals or thousands; save the file with decimal points");
        }
    }

    /// <summary>The number, NaN for a missing value, or null for anything else.</summary>
    public double? Read(string cell)
    {
        string text = decimalComma ? SwapMarks(Bare(cell)) : Bare(cell);
        return Missing.Contains(cell) ? double.NaN
            : PointDecimal().IsMatch(text) && double.TryParse(text.Replace(",", ""), CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value
            : null;
    }

    private static string Bare(string cell) => cell.Trim('$', '€', '£', '¥', ' ');

    private static string SwapMarks(string text) => string.Concat(text.Select(c => c switch { ',' => '.', '.' => ',', _ => c }));

    [GeneratedRegex(@"^[-+]?([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d*)?([eE][-+]?\d+)?$")]
    private static partial Regex PointDecimal();
}
