using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Unicode;

namespace Semiclassical.Hpc.Native;

/// <summary>Writes an interpolated string straight into this thread's error text, with no allocation. What does not fit is cut off.</summary>
[InterpolatedStringHandler]
internal ref struct ErrorMessage
{
    // Starts at the terminating zero.
    private Span<byte> rest;

    public ErrorMessage(int literalLength, int formattedCount)
    {
        _ = literalLength;
        _ = formattedCount;
        rest = Shim.ErrorText;
        Advance(0);
    }

    public void AppendLiteral(string text) => AppendFormatted(text);

    public void AppendFormatted(ReadOnlySpan<char> text)
    {
        Utf8.FromUtf16(text, rest[..^1], out _, out int written);
        Advance(written);
    }

    public void AppendFormatted(long number) => AppendNumber(number);

    public void AppendFormatted(nuint number) => AppendNumber(number);

    private void AppendNumber<T>(T number)
        where T : IUtf8SpanFormattable
    {
        number.TryFormat(rest[..^1], out int written, default, CultureInfo.InvariantCulture);
        Advance(written);
    }

    private void Advance(int written)
    {
        rest = rest[written..];
        rest[0] = 0;
    }
}
