using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Semiclassical.Hpc.Cli;

/// <summary>Parses the words of a command line, and says what is wrong with them in the user's terms.</summary>
internal static partial class CommandLine
{
    private const int MostTypingSlips = 2;

    /// <summary>@FILE stands for the words in that file, but never as an option's value: futures have names such as @ES.</summary>
    public static ParseResult Parse(RootCommand root, string[] args)
    {
        root.Options.OfType<HelpOption>().Single().Action = new Help();
        args = args is ["help", .. var topic] ? [.. topic, "--help"] : args;
        ParseResult literal = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        string[] responseFiles = [.. LooseWords(literal).Where(NamesResponseFile).Select(word => word[1..])];
        if (responseFiles.Length == 0)
        {
            return literal;
        }

        TryReplaceToken readFile = new ParserConfiguration().ResponseFileTokenReplacer!;
        bool Expand(string name, out IReadOnlyList<string>? words, out string? error)
        {
            words = null;
            error = null;
            return responseFiles.Contains(name) && readFile(name, out words, out error);
        }

        return root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = Expand });
    }

    /// <summary>What is wrong with the words. There is nothing to say of no words at all.</summary>
    public static string[] Faults(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command is RootCommand)
        {
            return [.. LooseWords(parsed).Take(1).Select(word => UnknownCommand(word, command))];
        }

        if (parsed.Action is Help)
        {
            return [];
        }

        // The parser takes an unknown option and its value for files, so whatever else it reports only follows from that.
        string[] words = [.. LooseWords(parsed)];
        string[] unknown = [.. words.Where(LooksLikeOption).Select(word => UnknownOption(word, command))];
        if (unknown.Length > 0)
        {
            return unknown;
        }

        return words.Contains("") ? ["a file name is empty"] : [.. parsed.Errors.Select(error => TypeName().Replace(error.Message, ""))];
    }

    // The words before any "--" that are neither a command, an option nor an option's value.
    private static IEnumerable<string> LooseWords(ParseResult parsed)
    {
        IEnumerable<Token> values = parsed.CommandResult.Children.OfType<OptionResult>().SelectMany(option => option.Tokens);
        var taken = new HashSet<Token>(values, ReferenceEqualityComparer.Instance);
        return parsed.Tokens
            .TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument && !taken.Contains(token))
            .Select(token => token.Value);
    }

    private static bool NamesResponseFile(string word) => word.StartsWith('@') && !File.Exists(word) && File.Exists(word[1..]);

    private static bool LooksLikeOption(string word) => word is ['-', _, ..] && !Unit.Share.TryParse(word, out _) && !File.Exists(word);

    private static string UnknownCommand(string word, Command root)
    {
        string? nearest = Nearest(word, root.Subcommands.Select(command => command.Name).Concat(["help", "--version"]));
        return $"there is no command '{word}'; {(nearest is null ? "semiclassical help lists them" : $"did you mean {nearest}?")}";
    }

    private static string UnknownOption(string word, Command command)
    {
        string typed = word.Split('=', ':')[0];
        string? nearest = Nearest(typed, command.Options.Select(option => option.Name).Append("--help"));
        return $"{command.Name} has no option {typed}; {(nearest is null ? "--help lists its options" : $"did you mean {nearest}?")}";
    }

    // The name that was probably meant, if there is one. Part of a name counts as near to it.
    private static string? Nearest(string typed, IEnumerable<string> names)
    {
        string stem = typed.TrimStart('-').ToLowerInvariant();
        int Slips(string name) => stem.Length > MostTypingSlips && name.Contains(stem, StringComparison.Ordinal)
            ? Math.Min(MostTypingSlips, EditDistance(stem, name.TrimStart('-')))
            : EditDistance(stem, name.TrimStart('-'));
        return names.Where(name => Slips(name) <= MostTypingSlips).MinBy(Slips);
    }

    // Levenshtein's count of the letters to insert, delete or replace, a row of the table at a time.
    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                int replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, 1 + Math.Min(row[j], row[j - 1]));
            }
        }

        return row[^1];
    }

    [GeneratedRegex(" as expected type '[^']*'")]
    private static partial Regex TypeName();
}
