using System.Text.Json;

namespace Semiclassical.Hpc.Problems;

/// <summary>How files and commands spell the enumerations.</summary>
internal static class Spelling
{
    public static string Of<T>(T value)
        where T : struct, Enum => value is Provider.OpenBlas ? "openblas" : JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>The value with a spelling. Of the processes it knows the built-in ones, which are those that can be fitted.</summary>
    public static T Parse<T>(string text, string field)
        where T : struct, Enum => Parse<T>(text, field, value => value is not (ProcessKind.Custom or ProcessKind.Formula));

    /// <summary>Any process that a problem file can hold.</summary>
    public static ProcessKind ParseProcess(string text, string field) => Parse<ProcessKind>(text, field, kind => kind != ProcessKind.Custom);

    /// <summary>The keys of a process's parameters.</summary>
    public static string[] Parameters(ProcessKind kind) => kind switch
    {
        ProcessKind.Lognormal => ["drift", "volatility"],
        ProcessKind.Cev => ["drift", "volatility", "elasticity"],
        ProcessKind.Ckls => ["speed", "level", "volatility", "elasticity"],
        ProcessKind.Formula => ["drift", "volatility", "typicalPrice"],
        _ => ["speed", "level", "volatility"],
    };

    private static T Parse<T>(string text, string field, Func<T, bool> isAllowed)
        where T : struct, Enum
    {
        T[] values = [.. Enum.GetValues<T>().Where(isAllowed)];
        string[] spellings = [.. values.Select(Of)];
        int found = Array.IndexOf(spellings, text);
        return found >= 0
            ? values[found]
            : throw new InvalidProblemException($"{field} must be one of {string.Join(", ", spellings)}, not '{text}'") { Field = field };
    }
}
