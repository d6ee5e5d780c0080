using System.Net;
using System.Text;

namespace Semiclassical.Hpc.Research;

/// <summary>Makes any text, such as an asset's name, fit to stand in SVG or HTML.</summary>
internal static class Markup
{
    /// <summary>The text with U+FFFD for each character that XML or HTML forbids even when escaped.</summary>
    public static string Legal(string text) => string.Concat(text.EnumerateRunes().Select(rune => IsLegal(rune) ? rune : Rune.ReplacementChar));

    public static string Html(string text) => WebUtility.HtmlEncode(Legal(text));

    private static bool IsLegal(Rune rune)
    {
        bool isNoncharacter = rune.Value is >= 0xFDD0 and <= 0xFDEF || (rune.Value & 0xFFFF) >= 0xFFFE;
        return rune.Value is '\t' or '\n' or '\r' || !(Rune.IsControl(rune) || isNoncharacter);
    }
}
