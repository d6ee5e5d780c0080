using System.Text;
using nietras.SeparatedValues;

namespace Semiclassical.Hpc.Research;

/// <summary>The text of a file, or of a workbook's sheet, which can be streamed more than once.</summary>
internal sealed class TextSource
{
    public const string Separators = ",;\t|";

    /// <summary>What it means when reading <see cref="Rows"/> throws <see cref="NotSupportedException"/>.</summary>
    public const string EndlessRow = "a row is too long, or a quotation mark is never closed";

    private readonly Stream stream;
    private readonly Encoding encoding;

    /// <summary>
    /// Takes the encoding named; else the one that a byte-order mark or zero bytes show; else UTF-8 if valid, and Windows-1252 if not.
    /// </summary>
    public TextSource(Stream stream, ReadOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        this.stream = stream;
        stream.Position = 0;
        byte[] start = new byte[256];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        if (start is [0x1F, 0x8B, ..])
        {
            throw new InvalidProblemException("this is an archive; unpack it first");
        }

        if (Workbook.Starts(start))
        {
            Workbook = new(stream, options.Sheet);
            this.stream = Workbook.ToCsv();
            encoding = Encoding.UTF8;
            return;
        }

        encoding = options.Encoding is { } name ? Named(name) : Detect(start);
        IsGuessed = options.Encoding is null && encoding.CodePage == 1252;
    }

    public bool IsGuessed { get; }

    /// <summary>Null for a text file.</summary>
    public Workbook? Workbook { get; }

    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell) => cell.Trim() is ['"', .. var inner, '"'] ? inner.Trim() : cell.Trim();

    /// <summary>Sep has read past the first row by the time it hands that row over, and so gives it the next line's number.</summary>
    public static int LineOf(SepReader.Row row) => row.RowIndex == 0 ? 1 : row.LineNumberFrom;

    public static TextRow Copy(SepReader.Row row)
    {
        string[] cells = new string[row.ColCount];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = Clean(row[i].Span).ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        }

        return new(LineOf(row), cells);
    }

    /// <summary>The rows from the start. Quotes are left in, since a space may come before one.</summary>
    public SepReader Rows(char separator) =>
        Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).From(Open(encoding));

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (ArgumentException cause)
        {
            throw new InvalidProblemException($"--encoding '{name}' is unknown; use a name such as windows-1250 or shift_jis", cause);
        }
    }

    private Encoding Detect(byte[] start)
    {
        bool HasManyZeros(int parity) => start.Where((value, i) => value == 0 && i % 2 == parity).Count() > start.Length / 4;
        if (HasManyZeros(1))
        {
            return Encoding.Unicode;
        }

        if (HasManyZeros(0))
        {
            return Encoding.BigEndianUnicode;
        }

        return IsUtf8() ? Encoding.UTF8 : Encoding.GetEncoding(1252);
    }

    private StreamReader Open(Encoding chosen)
    {
        stream.Position = 0;
        return new StreamReader(stream, chosen, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16, leaveOpen: true);
    }

    private bool IsUtf8()
    {
        try
        {
            using StreamReader reader = Open(new UTF8Encoding(false, throwOnInvalidBytes: true));
            for (char[] buffer = new char[1 << 16]; reader.Read(buffer) > 0;)
            {
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
}
