using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Semiclassical.Hpc.Research;

/// <summary>One sheet of an Excel workbook, written out as CSV with a line for each row, so that it is read as any other file.</summary>
internal sealed class Workbook
{
    // Excel dates a time of day at the start of its calendar.
    private const int YearOfBareTimes = 1899;

    private readonly Sheet chosen;

    /// <summary>Takes the sheet named, or else the visible one with the most numbers.</summary>
    public Workbook(Stream stream, string? sheetName)
    {
        if (IsEncrypted(stream))
        {
            throw new InvalidProblemException("the workbook is protected by a password; save it without one");
        }

        List<Sheet> sheets = ReadSheets(stream);
        Sheet[] filled = [.. sheets.Where(sheet => sheet.IsVisible && sheet.Numbers > 0)];
        chosen = sheetName is null
            ? filled.MaxBy(sheet => sheet.Numbers) ?? sheets.FirstOrDefault() ?? throw new InvalidProblemException("the workbook has no sheets")
            : sheets.Find(sheet => sheet.Name.Equals(sheetName, StringComparison.OrdinalIgnoreCase))
                ?? throw new InvalidProblemException($"--sheet '{sheetName}' is none of {Wording.List(sheets.Select(sheet => sheet.Name))}");
        Rivals = sheetName is null && filled.Length > 1 ? [.. filled.Select(sheet => sheet.Name)] : [];
    }

    public string SheetName => chosen.Name;

    /// <summary>The sheets that hold numbers, if there are several and the user chose none.</summary>
    public string[] Rivals { get; }

    /// <summary>Whether a file starts as .xlsx and .xlsb do, or as .xls does.</summary>
    public static bool Starts(ReadOnlySpan<byte> start) => start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>In UTF-8.</summary>
    public MemoryStream ToCsv() => new(Encoding.UTF8.GetBytes(chosen.Csv));

    // The reader would try a default password, for which the runtime loads OpenSSL, and ends the process if there is none.
    private static bool IsEncrypted(Stream stream)
    {
        stream.Position = 0;
        if (stream.ReadByte() == 'P')
        {
            return false;
        }

        byte[] file = new byte[stream.Length];
        stream.Position = 0;
        stream.ReadExactly(file);

        // An .xlsx is wrapped in a stream of this name. In an .xls a FILEPASS record follows the first, and perhaps a WRITEPROT.
        const int FirstRecordLength = 20;
        ReadOnlySpan<byte> firstRecord = [0x09, 0x08, 0x10, 0, 0, 0x06, 0x05, 0];
        ReadOnlySpan<byte> records = file.AsSpan().IndexOf(firstRecord) is >= 0 and var start ? file.AsSpan(start) : [];
        return file.AsSpan().IndexOf(Encoding.Unicode.GetBytes("EncryptedPackage")) >= 0
            || records[Math.Min(FirstRecordLength, records.Length)..] is [0x2F, 0, ..] or [0x86, 0, 0, 0, 0x2F, 0, ..];
    }

    private static List<Sheet> ReadSheets(Stream stream)
    {
        var sheets = new List<Sheet>();
        try
        {
            stream.Position = 0;
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
            for (bool hasMore = reader.ResultsCount > 0; hasMore; hasMore = reader.NextResult())
            {
                sheets.Add(ReadSheet(reader));
            }
        }
        catch (Exception cause) when (cause is not OutOfMemoryException)
        {
            // A damaged workbook can fail in the archive, the XML or the records, each with exceptions of its own.
            throw new InvalidProblemException(
                "this is an archive, or a workbook that is damaged or is not Excel's; save the table as CSV", cause);
        }

        return sheets;
    }

    private static Sheet ReadSheet(IExcelDataReader reader)
    {
        var csv = new StringBuilder();
        long numbers = 0;
        while (reader.Read())
        {
            object?[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)];
            string[] texts = Array.ConvertAll(cells, TextOf);
            numbers += texts.Count(NumberReader.IsNumber);
            csv.AppendJoin(',', texts).Append('\n');
        }

        return new(reader.Name, reader.VisibleState is null or "visible", csv.ToString(), numbers);
    }

    private static string TextOf(object? cell) => cell switch
    {
        null => "",
        string text => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        DateTime { Year: YearOfBareTimes } time => time.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        DateTime date => Wording.Date(date),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    private sealed record Sheet(string Name, bool IsVisible, string Csv, long Numbers);
}
