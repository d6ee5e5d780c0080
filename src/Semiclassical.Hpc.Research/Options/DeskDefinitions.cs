using System.Text.Json;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>A forecast's name, and where its table is.</summary>
internal sealed record NamedSource(string Name, string Source);

/// <summary>Where a backtest's tables are, and what is given of its forecasts, by their names.</summary>
internal sealed record DeskSources
{
    public IReadOnlyList<NamedSource> Forecasts { get; init; } = [];

    public IReadOnlyList<NamedSource> Scores { get; init; } = [];

    public string? Volumes { get; init; }

    public ByAsset HalfLives { get; init; } = ByAsset.None;

    public ByAsset Sizes { get; init; } = ByAsset.None;
}

/// <summary>The definitions of the options that give a backtest a desk's own forecasts and volumes.</summary>
internal sealed class DeskDefinitions : Definitions<DeskSources>
{
    public static OptionTable<DeskSources> Table { get; } = new("Forecasts and volumes by date", new(),
    [
        Define("forecasts", "--forecast", new SourcesForm(),
            "A table of yearly returns by date and asset, as FILE or NAME=FILE. They add to the model's. Repeat it for each forecast.",
            desk => desk.Forecasts, (desk, tables) => desk with { Forecasts = tables })
            with { Aliases = ["--forecasts"] },

        Define("scores", "--scores", new SourcesForm(),
            "The same in any unit. They are scaled by what they earned on earlier rows.",
            desk => desk.Scores, (desk, tables) => desk with { Scores = tables }),

        Define("halfLife", "--half-life", new ByForecastForm(Unit.Years),
            "The time in which a forecast fades by half, as NAME=3d. By default it is measured on the earlier rows.",
            desk => desk.HalfLives, (desk, years) => desk with { HalfLives = years }),

        Define("forecastSize", "--forecast-size", new ByForecastForm(Unit.Share),
            "The standard deviation over time of a forecast's numbers, as NAME=5%. By default it is measured too.",
            desk => desk.Sizes, (desk, sizes) => desk with { Sizes = sizes }),

        Define("volumes", "--volumes", new WordForm<string?>("dated table", field => field.Text()),
            "A table of the money traded in a day, by date and asset. Every account then pays impact.",
            desk => desk.Volumes, (desk, table) => desk with { Volumes = table }),
    ]);

    /// <param name="load">Gives the table at a source.</param>
    public static BacktestOptions AddTo(BacktestOptions options, Field root, Func<string, AssetTable> load)
    {
        DeskSources desk = Table.Change(null, root);
        string[] names = [.. desk.Forecasts.Concat(desk.Scores).Select(forecast => forecast.Name)];
        RequireForecasts("--half-life", desk.HalfLives, names);
        RequireForecasts("--forecast-size", desk.Sizes, names);

        // Reading large tables is a sixth of a backtest, so they are read side by side.
        IEnumerable<string> sources = desk.Forecasts.Concat(desk.Scores).Select(forecast => forecast.Source).Append(desk.Volumes).OfType<string>();
        Dictionary<string, Task<AssetTable>> reading = sources.Distinct().ToDictionary(source => source, source => Task.Run(() => load(source)));
        AssetTable TableAt(string source) => reading[source].GetAwaiter().GetResult();

        static double? Of(ByAsset values, string name) => values.Named.TryGetValue(name, out double own) ? own : values.Others;
        ForecastHistory Read(NamedSource forecast) => new(forecast.Name, TableAt(forecast.Source))
        {
            HalfLife = Of(desk.HalfLives, forecast.Name),
            Size = Of(desk.Sizes, forecast.Name) is { } size ? (AssetValues)size : null,
        };

        return options with
        {
            Forecasts = [.. desk.Forecasts.Select(Read), .. desk.Scores.Select(score => Read(score) with { IsScore = true })],
            Volumes = desk.Volumes is null ? null : TableAt(desk.Volumes),
        };
    }

    private static void RequireForecasts(string flag, ByAsset values, string[] names)
    {
        if (names.Length == 0 && values.ToValuesIfAny() is not null)
        {
            throw Require.Invalid($"{flag} needs a --forecast or --scores");
        }

        if (values.Named.Keys.Except(names).FirstOrDefault() is { } stranger)
        {
            throw Require.Invalid($"{flag} names '{stranger}', but the forecasts are {Wording.List(names)}");
        }
    }

    /// <summary>A source, an object of sources by name, or a list of either. One without a name is called after its file.</summary>
    private sealed class SourcesForm() : ValueForm<IReadOnlyList<NamedSource>>("dated tables")
    {
        public override bool Repeats => true;

        public override JsonNode FromWords(string flag, IReadOnlyList<string> words) => new JsonArray([.. words.Select(FromWord)]);

        public override IReadOnlyList<NamedSource> Read(Field field, IReadOnlyList<NamedSource> current, IReadOnlySet<string>? assets) =>
            field.Value.ValueKind switch
            {
                JsonValueKind.Array => [.. field.Items().SelectMany(item => Read(item, current, assets))],
                JsonValueKind.Object => [.. field.ByName(assets: null).Select(entry => new NamedSource(entry.Asset, entry.Value.Text()))],
                _ => [new(Path.GetFileNameWithoutExtension(field.Text()), field.Text())],
            };

        // A path may hold the sign itself.
        private static JsonNode FromWord(string word) =>
            word.Split('=', 2) is [[_, ..] name, var path] && !File.Exists(word) ? new JsonObject { [name] = path } : word;
    }

    /// <summary>Written as values by asset are, but with the names of forecasts.</summary>
    private sealed class ByForecastForm(Unit unit) : ValueForm<ByAsset>($"{unit.Name} by forecast")
    {
        private readonly ByAssetForm form = new(unit);

        public override bool Repeats => true;

        public override JsonNode FromWords(string flag, IReadOnlyList<string> words) => form.FromWords(flag, words);

        public override ByAsset Read(Field field, ByAsset current, IReadOnlySet<string>? assets) => form.Read(field, current, assets: null);
    }
}
