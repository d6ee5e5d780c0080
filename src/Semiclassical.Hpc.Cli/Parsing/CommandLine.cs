using System.CommandLine;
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
        Numbers.ReadStrictly(root);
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

    /// <summary>The faults in the words after a command's name. A missing or misspelt command is left to the parser, which lists the commands.</summary>
    public static string[] Faults(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        bool wantsHelp = parsed.Errors.Count == 0 && parsed.Action != command.Action;
        if (command is RootCommand || wantsHelp)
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

    private static bool LooksLikeOption(string word) => word is ['-', _, ..] && !Numbers.TryParse(word, out _) && !File.Exists(word);

    private static string UnknownOption(string word, Command command)
    {
        string typed = word.Split('=', ':')[0];
        string stem = typed.TrimStart('-').ToLowerInvariant();
        int Slips(string name) => stem.Length > MostTypingSlips && name.Contains(stem, StringComparison.Ordinal)
            ? Math.Min(MostTypingSlips, EditDistance(stem, name[2..]))
            : EditDistance(stem, name[2..]);

        string? nearest = command.Options.Select(option => option.Name).Append("--help").MinBy(Slips);
        string advice = nearest is not null && Slips(nearest) <= MostTypingSlips ? $"did you mean {nearest}?" : "--help lists its options";
        return $"{command.Name} has no option {typed}; {advice}";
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
