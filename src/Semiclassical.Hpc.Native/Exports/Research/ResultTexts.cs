using System.Runtime.InteropServices;
using System.Text;

namespace Semiclassical.Hpc.Native;

/// <summary>The layout of sc_fit_result, sc_backtest_result and sc_report: a size, and three texts.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ResultTexts
{
    private readonly nuint size;
    private byte* first;
    private byte* second;
    private byte* third;

    /// <summary>Sets the three texts. Any fourth is copied with them, and returned.</summary>
    public byte* Set(string one, string two, string? three = null, string? fourth = null)
    {
        byte** copies = stackalloc byte*[4];
        Copy([one, two, three, fourth], copies);
        first = copies[0];
        second = copies[1];
        third = copies[2];
        return copies[3];
    }

    // Copies all the texts to memory from malloc, or else none. A null text gives a null pointer.
    private static void Copy(ReadOnlySpan<string?> texts, byte** copies)
    {
        int done = 0;
        try
        {
            for (; done < texts.Length; done++)
            {
                copies[done] = texts[done] is { } text ? Copy(text) : null;
            }
        }
        catch (OutOfMemoryException)
        {
            while (done-- > 0)
            {
                NativeMemory.Free(copies[done]);
            }

            throw;
        }
    }

    private static byte* Copy(string text)
    {
        int length = Encoding.UTF8.GetByteCount(text);
        byte* copy = (byte*)NativeMemory.Alloc((nuint)length + 1);
        Encoding.UTF8.GetBytes(text, new Span<byte>(copy, length));
        copy[length] = 0;
        return copy;
    }
}
