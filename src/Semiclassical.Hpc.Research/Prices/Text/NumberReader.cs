using System.Buffers;
using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Research;

/// <summary>Reads a price as people write it: with a currency, thousands separators, and either decimal mark.</summary>
internal static partial class NumberReader
{
    private const int Longest = 64;

    private static readonly string[] MarksOfNothing =
    [
        "", ".", "..", "-", "--", "–", "—", "?", ":", "NA", "N/A", "N.A.", "#N/A", "#N/A N/A", "#NA", "<NA>", "ND", "NaN", "null", "None", "\\N",
    ];

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Missing =
        MarksOfNothing.ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly SearchValues<char> PointDigits = SearchValues.Create("0123456789-.");
    private static readonly SearchValues<char> CommaDigits = SearchValues.Create("0123456789-,");
    private static readonly NumberFormatInfo CommaFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    public static bool IsMissing(ReadOnlySpan<char> cell) => Missing.Contains(cell);

    public static bool IsNumber(string cell) => (Read(cell, DecimalMark.Point) ?? Read(cell, DecimalMark.Comma)) is not null;

    /// <summary>The number, or null if the cell is not one under this mark.</summary>
    public static double? Read(ReadOnlySpan<char> cell, DecimalMark mark)
    {
        bool comma = mark == DecimalMark.Comma;
        if (cell is [not ('-' or '+' or '−' or '('), .., not '-', '-'] or [>= '0' and <= '9', '-'])
        {
            // Accounting systems write the minus last.
            return Read(cell[..^1].TrimEnd(), mark) is >= 0 and var size ? -size : null;
        }

        if (!cell.ContainsAnyExcept(comma ? CommaDigits : PointDigits))
        {
            return Parse(cell, comma ? CommaFormat : NumberFormatInfo.InvariantInfo);
        }

        if (cell.Length > Longest)
        {
            return null;
        }

        bool bracketed = cell is ['(', .., ')'];
        Span<char> text = stackalloc char[Longest];
        int length = 0;
        foreach (char c in WithoutUnit(bracketed ? cell[1..^1] : cell))
        {
            bool isLeadingSpace = char.IsWhiteSpace(c) && text[..length] is [] or ['-'];
            if (!isLeadingSpace && char.GetUnicodeCategory(c) != UnicodeCategory.CurrencySymbol)
            {
                text[length++] = InEnglish(c, comma);
            }
        }

        if (!Grouped().IsMatch(text[..length]))
        {
            return null;
        }

        return (bracketed ? -1 : 1) * Parse(text[..length], NumberFormatInfo.InvariantInfo, NumberStyles.AllowThousands);
    }

    /// <summary>The sign or code of the currency that a number is written with, if any.</summary>
    public static string? CurrencyOf(ReadOnlySpan<char> cell)
    {
        if (!cell.ContainsAnyExcept(PointDigits))
        {
            return null;
        }

        foreach (ValueMatch currency in Currency().EnumerateMatches(cell))
        {
            return cell.Slice(currency.Index, currency.Length).ToString();
        }

        return null;
    }

    // A point before the decimals, a comma between thousands, and no full-width forms.
    private static char InEnglish(char c, bool decimalComma) => c switch
    {
        >= '＋' and <= '９' => InEnglish((char)(c - '０' + '0'), decimalComma),
        '−' => '-',
        ',' when decimalComma => '.',
        '.' when decimalComma => ',',
        '\'' or '’' or ' ' or '\u00A0' or '\u202F' => ',',
        _ => c,
    };

    // Drops a percent sign, a currency sign, or a code such as USD or zł. One letter could be K or M, which would change the number.
    private static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> cell)
    {
        foreach (ValueMatch unit in Unit().EnumerateMatches(cell))
        {
            return (unit.Index == 0 ? cell[unit.Length..] : cell[..unit.Index]).Trim();
        }

        return cell;
    }

    private static double? Parse(ReadOnlySpan<char> text, NumberFormatInfo format, NumberStyles more = NumberStyles.None) =>
        double.TryParse(text, NumberStyles.Float | more, format, out double value) && double.IsFinite(value) ? value : null;

    [GeneratedRegex(@"^([A-Z]{3}\s|[A-Z]{1,2}\$)|(%|\p{Sc}|\s[A-Z]{3}|zł|Kč|kr)$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"[A-Z]{3}|[A-Z]{0,2}\p{Sc}|zł|Kč|kr")]
    private static partial Regex Currency();

    [GeneratedRegex(@"^[-+]?([1-9][0-9]{0,2}(,[0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}|[0-9]*)(\.[0-9]*)?([eE][-+]?[0-9]+)?$")]
    private static partial Regex Grouped();
}
