using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Spectre.Console;

namespace Semiclassical.Hpc.Cli;

/// <summary>The two forms of a result: one JSON object, or tables.</summary>
internal static class Report
{
    public static Option<bool> JsonOption() => new("--json") { Description = "Print one JSON object." };

    public static Argument<string> ProblemArgument() => new("PROBLEM") { Description = "The problem file." };

    /// <summary>JSON has no infinity or NaN, so they become null.</summary>
    public static JsonNode? Finite(double value) => double.IsFinite(value) ? value : null;

    public static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    public static string Number(double value, int digits = 7) => value.ToString(Math.Abs(value) is >= 1e3 and < 1e7 ? "G7" : $"G{digits}", CultureInfo.InvariantCulture);

    /// <summary>Prints the result as JSON if that was asked for; otherwise the tables, and then its single values.</summary>
    public static void Print(ParseResult parsed, Option<bool> json, JsonObject result, Action<TextWriter> tables)
    {
        TextWriter output = parsed.InvocationConfiguration.Output;
        if (parsed.GetValue(json))
        {
            output.WriteLine(result.ToJsonString());
            return;
        }

        tables(output);
        foreach ((string key, JsonNode? node) in result.Where(pair => pair.Value is JsonValue))
        {
            output.WriteLine($"{key,-22}{Cell(node)}");
        }
    }

    public static void Warn(ParseResult parsed, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            parsed.InvocationConfiguration.Error.WriteLine($"warning: {warning}");
        }
    }

    /// <summary>Says why there is no trustworthy answer, if there is a reason, and gives the exit status.</summary>
    public static int Finish(ParseResult parsed, string? failure)
    {
        if (failure is not null)
        {
            parsed.InvocationConfiguration.Error.WriteLine($"no answer: {failure}");
        }

        return failure is null ? Application.Done : Application.NoAnswer;
    }

    /// <summary>A row for each object, and a column for each key that holds a single value.</summary>
    public static void Table(TextWriter output, IReadOnlyList<JsonObject> rows, int digits = 7)
    {
        string[] keys = [.. rows.SelectMany(row => row.Where(pair => pair.Value is JsonValue).Select(pair => pair.Key)).Distinct()];
        Table(output, keys, rows.Select(row => keys.Select(key => Cell(row[key], digits)).ToArray()));
    }

    public static void Table(TextWriter output, string[] headings, IEnumerable<string[]> rows)
    {
        Table table = new Table().Border(TableBorder.Simple);
        foreach ((int index, string heading) in headings.Index())
        {
            table.AddColumn(new TableColumn(new Text(heading)) { NoWrap = true, Alignment = index == 0 ? Justify.Left : Justify.Right });
        }

        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output), Ansi = AnsiSupport.No });
        console.Profile.Width = 1 << 16;
        console.Write(table);
    }

    private static string Cell(JsonNode? node, int digits = 7) => node is JsonValue value && value.TryGetValue(out double number) ? Number(number, digits) : node?.ToString() ?? "";
}
