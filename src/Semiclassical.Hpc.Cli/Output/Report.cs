using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Spectre.Console;

namespace Semiclassical.Hpc.Cli;

/// <summary>The two forms of a result: one JSON object, or tables.</summary>
internal static class Report
{
    public static Option<bool> JsonOption() => new("--json") { Description = "Print one JSON object." };

    public static string Number(double value) => value.ToString("G7", CultureInfo.InvariantCulture);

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

    /// <summary>Prints an object's single values, one a line.</summary>
    public static void Scalars(TextWriter output, JsonObject result)
    {
        foreach ((string key, JsonNode? node) in result)
        {
            if (node is JsonValue value)
            {
                output.WriteLine($"{key,-22}{(value.TryGetValue(out double number) ? Number(number) : value.ToString())}");
            }
        }
    }
}
