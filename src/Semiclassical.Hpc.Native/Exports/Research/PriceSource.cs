using System.Runtime.InteropServices;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Native;

/// <summary>The layout of sc_prices.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct PriceSource
{
    private const long MissingDate = long.MinValue;

    private readonly nuint size;
    private readonly byte** paths;
    private readonly nuint pathCount;
    private readonly byte** names;
    private readonly nuint nameCount;
    private readonly long* dates;
    private readonly nuint dateCount;
    private readonly double* values;

    private bool HasFiles => paths != null || pathCount > 0;

    private bool HasMatrix => names != null || dates != null || values != null;

    private ReadOnlySpan<double> Matrix => new(values, (int)(dateCount * nameCount));

    /// <summary>Checks the pointers and counts, as <see cref="Argument"/> does.</summary>
    /// <param name="name">What the caller knows it as.</param>
    public bool IsUsable(string name = "prices")
    {
        if (HasFiles == HasMatrix)
        {
            return Refuse($"{name} must have either paths, or names, dates and values");
        }

        if (HasFiles)
        {
            return AreTexts(paths, pathCount, $"{name}->paths", $"{name}->path_count");
        }

        return AreTexts(names, nameCount, $"{name}->names", $"{name}->name_count")
            && Argument.IsGiven(dates, $"{name}->dates")
            && Argument.IsGiven(values, $"{name}->values")
            && (dateCount <= int.MaxValue / nameCount || Refuse($"{name}->date_count is {dateCount}, which is too many"));
    }

    public PriceHistory Read(ReadOptions options, CancellationToken cancellation)
    {
        if (HasFiles)
        {
            return PriceHistory.Load(Texts(paths, pathCount), options, cancellation);
        }

        return PriceHistory.FromMatrix(Texts(names, nameCount), Dates("prices"), Matrix, options);
    }

    /// <summary>The matrix as numbers that are not prices.</summary>
    public AssetTable ReadTable(string name)
    {
        try
        {
            return HasFiles
                ? throw new InvalidProblemException("it must be a matrix; give a file's path in the options")
                : AssetTable.FromMatrix(Texts(names, nameCount), Dates("table"), Matrix);
        }
        catch (InvalidProblemException cause)
        {
            throw new InvalidProblemException($"the table '{name}': {cause.Message}", cause);
        }
    }

    public static bool AreTexts(byte** texts, nuint count, string name, string countName)
    {
        if (count is 0 or > int.MaxValue)
        {
            return Refuse($"{countName} is {count}, but must be from 1 to {int.MaxValue}");
        }

        if (!Argument.IsGiven(texts, name))
        {
            return false;
        }

        int absent = new ReadOnlySpan<nint>(texts, (int)count).IndexOf(0);
        return absent < 0 || Refuse($"{name}[{absent}] is NULL");
    }

    private static bool Refuse(string message)
    {
        Errors.Fail(Code.Argument, message);
        return false;
    }

    public static string[] Texts(byte** texts, nuint count) =>
        Array.ConvertAll(new ReadOnlySpan<nint>(texts, (int)count).ToArray(), text => Marshal.PtrToStringUTF8(text)!);

    private DateTime[] Dates(string name)
    {
        var moments = new DateTime[dateCount];
        for (int row = 0; row < moments.Length; row++)
        {
            // NumPy marks a missing date so.
            moments[row] = dates[row] == MissingDate
                ? throw new InvalidProblemException($"{name}->dates[{row}] is missing")
                : DateTime.UnixEpoch.AddTicks(dates[row] / TimeSpan.NanosecondsPerTick);
        }

        return moments;
    }
}
