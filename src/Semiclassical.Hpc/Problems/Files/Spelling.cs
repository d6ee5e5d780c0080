using System.Text.Json;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>How files and commands spell the enumerations.</summary>
internal static class Spelling
{
    public static string Of<T>(T value)
        where T : struct, Enum => value is Provider.OpenBlas ? "openblas" : JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static T Parse<T>(string text, string field)
        where T : struct, Enum
    {
        T[] values = [.. Enum.GetValues<T>().Where(value => value is not ProcessKind.Custom)];
        int found = Array.FindIndex(values, value => Of(value) == text);
        return found >= 0 ? values[found] : throw Require.Invalid($"{field} must be one of {string.Join(", ", values.Select(Of))}, not '{text}'");
    }

    /// <summary>The keys of a process's parameters.</summary>
    public static string[] Parameters(ProcessKind kind) => kind switch
    {
        ProcessKind.Lognormal => ["drift", "volatility"],
        ProcessKind.Cev => ["drift", "volatility", "elasticity"],
        ProcessKind.Ckls => ["speed", "level", "volatility", "elasticity"],
        _ => ["speed", "level", "volatility"],
    };
}
