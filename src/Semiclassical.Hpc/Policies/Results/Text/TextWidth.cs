using System.Globalization;
using System.Text;

namespace Semiclassical.Hpc.Policies;

/// <summary>Measures and cuts text by the columns that it takes on a terminal.</summary>
internal static class TextWidth
{
    public static int Of(string text) => text.EnumerateRunes().Sum(Of);

    /// <summary>Lines of at most so many columns. They break at spaces, and inside a word only if it fills a line alone.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        while (Of(text) > width)
        {
            int fitting = LengthThatFits(text, width);
            int space = text.LastIndexOf(' ', fitting);
            int end = space > 0 ? space : fitting;
            yield return text[..end];
            text = text[end..].TrimStart(' ');
        }

        yield return text;
    }

    /// <summary>The text, or as much of it as fits before an ellipsis.</summary>
    public static string Shorten(string text, int width) => Of(text) <= width ? text : text[..LengthThatFits(text, width - 1)] + "…";

    private static int LengthThatFits(string text, int width)
    {
        int length = 0;
        foreach (Rune letter in text.EnumerateRunes())
        {
            width -= Of(letter);
            if (width < 0)
            {
                break;
            }

            length += letter.Utf16SequenceLength;
        }

        return length;
    }

    private static int Of(Rune letter) => letter.Value switch
    {
        _ when Rune.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => 0,

        // Hangul, the Chinese and Japanese scripts, the full-width forms and emoji.
        (>= 0x1100 and <= 0x115F) or (>= 0xAC00 and <= 0xD7A3) => 2,
        (>= 0x2E80 and <= 0xA4CF) or (>= 0xF900 and <= 0xFAFF) or (>= 0x20000 and <= 0x3FFFD) => 2,
        (>= 0xFF01 and <= 0xFF60) or (>= 0xFFE0 and <= 0xFFE6) or (>= 0x1F300 and <= 0x1FAFF) => 2,
        _ => 1,
    };
}
