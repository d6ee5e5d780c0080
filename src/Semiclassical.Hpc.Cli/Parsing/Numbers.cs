using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;

namespace Semiclassical.Hpc.Cli;

/// <summary>Numbers on the command line. The parser's own reading takes a comma for a thousands mark and drops it, so 2,5 would be 25.</summary>
internal static class Numbers
{
    /// <summary>Gives the strict reading to every numeric option of a command and its subcommands, unless it has a parser of its own.</summary>
    public static void ReadStrictly(Command command)
    {
        foreach (Option option in command.Options)
        {
            ReadStrictly<double>(option, NumberStyles.Float, "a number");
            ReadStrictly<int>(option, NumberStyles.Integer, $"a whole number, at most {int.MaxValue}");
            ReadStrictly<long>(option, NumberStyles.Integer, $"a whole number, at most {long.MaxValue}");
        }

        foreach (Command subcommand in command.Subcommands)
        {
            ReadStrictly(subcommand);
        }
    }

    public static bool TryParse(string text, out double value) => TryParse(text, NumberStyles.Float, out value);

    private static bool TryParse<T>(string text, NumberStyles style, out T value)
        where T : struct, INumber<T> => T.TryParse(text, style, CultureInfo.InvariantCulture, out value) && T.IsFinite(value);

    private static void ReadStrictly<T>(Option option, NumberStyles style, string expected)
        where T : struct, INumber<T>
    {
        T Read(ArgumentResult result)
        {
            string text = result.Tokens[0].Value;
            if (!TryParse(text, style, out T value))
            {
                string advice = text.Contains(',') ? "; write decimals with a point, and thousands with no mark" : "";
                result.AddError($"{option.Name} must be {expected}, not '{text}'{advice}");
            }

            return value;
        }

        if (option is Option<T> plain)
        {
            plain.CustomParser ??= Read;
        }
        else if (option is Option<T?> optional)
        {
            optional.CustomParser ??= result => Read(result);
        }
    }
}
