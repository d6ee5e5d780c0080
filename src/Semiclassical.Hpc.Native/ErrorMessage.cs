using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Unicode;

namespace Semiclassical.Hpc.Native;

/// <summary>Writes an interpolated string straight into this thread's error text, with no allocation. What does not fit is cut off.</summary>
[InterpolatedStringHandler]
internal unsafe ref struct ErrorMessage
{
    // Starts at the terminating zero.
    private Span<byte> rest;

    public ErrorMessage(int literalLength, int formattedCount)
    {
        _ = literalLength;
        _ = formattedCount;
        ErrorRecord* error = Shim.Error();
        error->Field[0] = 0;
        error->Asset[0] = 0;
        rest = error->Text;
        Advance(0);
    }

    private ErrorMessage(Span<byte> buffer) => rest = buffer;

    /// <summary>Says what the message that was just written is about.</summary>
    public static void Blame(string? field, string? asset)
    {
        new ErrorMessage(Shim.Error()->Field).AppendFormatted(field);
        new ErrorMessage(Shim.Error()->Asset).AppendFormatted(asset);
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
