using System.CommandLine;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Research;

namespace Semiclassical.Hpc.Cli;

/// <summary>Lets a CSV file of names and numbers stand for a value by asset, or for forecasts, since a large book's are too many to type.</summary>
internal static class FileValues
{
    private const string Extension = ".csv";

    /// <summary>The JSON for a flag's words, any of which may name such a file.</summary>
    public static JsonNode Parse(ValueForm form, string flag, IReadOnlyList<string> words) => form switch
    {
        ByAssetForm when words is [var path] && path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) =>
            ByName(NamedTable.Load(path).OnlyColumn().Select(own => (own.Key, own.Value))),
        ForecastsForm when words.Any(word => PathIn(word) is not null) => new JsonArray([.. words.SelectMany(word => Forecasts(form, flag, word))]),
        _ => form.FromWords(flag, words),
    };

    /// <summary>The files that the flags name in this way.</summary>
    public static IEnumerable<string> Paths(ParseResult parsed) =>
        TableFlags.Given(parsed).SelectMany(flag => parsed.GetResult((Option)flag)!.Tokens).Select(word => PathIn(word.Value)).OfType<string>();

    private static string? PathIn(string word) =>
        word.LastIndexOf(Extension, StringComparison.OrdinalIgnoreCase) is > 0 and var at && word[(at + Extension.Length)..] is "" or [':', ..]
            ? word[..(at + Extension.Length)]
            : null;

    // FILE[:HALF-LIFE[:SIZE]]. A lone column is named after the file, and each of several after its heading.
    private static IEnumerable<JsonNode> Forecasts(ValueForm form, string flag, string word)
    {
        if (PathIn(word) is not { } path)
        {
            return [form.FromWords(flag, [word])[0]!.DeepClone()];
        }

        var table = NamedTable.Load(path);
        JsonNode fading = form.FromWords(flag, [$"file:0{word[path.Length..]}"])[0]!;
        JsonNode Forecast(string column)
        {
            JsonNode forecast = fading.DeepClone();
            forecast["name"] = table.Columns.Count == 1 ? Path.GetFileNameWithoutExtension(path) : column;
            forecast["returns"] = ByName(table.Rows.Select(asset => (asset, Cell(table, asset, column))));
            return forecast;
        }

        return [.. table.Columns.Select(Forecast)];
    }

    private static double Cell(NamedTable table, string asset, string column) =>
        table[asset, column] ?? throw new InvalidProblemException($"{table.Source} has no number for '{asset}' under '{column}'");

    private static JsonObject ByName(IEnumerable<(string Asset, double Value)> values) =>
        new(values.Select(own => KeyValuePair.Create(own.Asset, (JsonNode?)own.Value)));
}
