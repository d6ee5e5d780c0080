using System.CommandLine;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Cli;

/// <summary>What a command says: its result as text or as one JSON object, its warnings, and why it has no answer.</summary>
internal static class Report
{
    private const string Indent = "  ";

    public static Option<bool> JsonOption() => new("--json") { Description = "Print one JSON object." };

    /// <summary>Prints the result in the form that was asked for. Only that form is made.</summary>
    public static void Print(ParseResult parsed, Option<bool> json, Func<JsonNode> asJson, Func<string> asText) =>
        parsed.InvocationConfiguration.Output.WriteLine(parsed.GetValue(json) ? asJson().ToJsonString() : asText());

    /// <summary>The same for a report that comes ready-made, to which it adds the files that the command wrote.</summary>
    public static void PrintWithFiles(
        ParseResult parsed, Option<bool> json, Func<string> asJson, Func<string> asText, params (string Key, string Path)[] files)
    {
        JsonNode WithFiles()
        {
            JsonNode result = JsonNode.Parse(asJson())!;
            Array.ForEach(files, file => result[file.Key] = file.Path);
            return result;
        }

        string[] notes = files.Length > 0 ? ["", .. files.Select(file => $"Wrote {file.Path}")] : [];
        Print(parsed, json, WithFiles, () => string.Join(Environment.NewLine, [asText(), .. notes]));
    }

    public static void Warn(ParseResult parsed, IEnumerable<string> warnings) => Remark(parsed, "warning", warnings);

    /// <summary>Tells of things that happened, and cast no doubt on the result.</summary>
    public static void Note(ParseResult parsed, IEnumerable<string> events) => Remark(parsed, "event", events);

    /// <summary>The first few texts, and a count of the rest.</summary>
    public static IEnumerable<string> Some(IReadOnlyList<string> texts, int most, string kind) =>
        texts.Count > most ? [.. texts.Take(most), $"and {texts.Count - most} more {kind}"] : texts;

    /// <summary>Says why there is no trustworthy answer, if there is a reason, and gives the exit status.</summary>
    public static int Finish(ParseResult parsed, string? failure)
    {
        if (failure is not null)
        {
            parsed.InvocationConfiguration.Error.WriteLine($"no answer: {new FlagNames(parsed).Spell(failure)}");
        }

        return failure is null ? Application.Done : Application.NoAnswer;
    }

    /// <summary>A solve reports bad input by its status, and the command by an error.</summary>
    public static void ThrowIfInvalid(SolveSummary summary)
    {
        if (summary.Status == SolveStatus.InvalidInput)
        {
            throw new InvalidProblemException(summary.Reason!);
        }
    }

    // Each breaks between words, and runs on in indented lines.
    private static void Remark(ParseResult parsed, string kind, IEnumerable<string> texts)
    {
        var names = new FlagNames(parsed);
        foreach (string text in texts)
        {
            IEnumerable<string> lines = TextWidth.Wrap($"{kind}: {names.Spell(text)}", TextReport.Width - Indent.Length);
            parsed.InvocationConfiguration.Error.WriteLine(string.Join(Environment.NewLine + Indent, lines));
        }
    }
}
