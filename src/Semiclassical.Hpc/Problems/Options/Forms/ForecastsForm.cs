using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>A desk's forecasts. A change adds those that are new, and alters what it names in those that are there.</summary>
internal sealed class ForecastsForm() : ValueForm<IReadOnlyList<Forecast>>("forecasts")
{
    public const string Pattern = "NAME:RETURNS[:HALF-LIFE[:SIZE]], such as value:gas=5%,oil=-2%:20d:3%";

    private static ByAssetForm Shares => Forms.ShareByAsset;

    public override bool Repeats => true;

    public override JsonNode FromWords(string flag, IReadOnlyList<string> words) =>
        words is [None] ? None : new JsonArray([.. words.Select(word => FromWord(flag, word))]);

    public override IReadOnlyList<Forecast> Read(Field field, IReadOnlyList<Forecast> current, IReadOnlySet<string>? assets)
    {
        if (IsWord(field, None))
        {
            return [];
        }

        // Each keeps its place, by which an engine gives its returns. A name that is given twice stays so, for the problem to refuse.
        List<Forecast> forecasts = [.. current];
        Dictionary<string, int> places = current.Index().ToDictionary(old => old.Item.Name, old => old.Index);
        foreach (Field entry in field.Items())
        {
            string name = entry.Only("name", "returns", "halfLife", "size")["name"].Text();
            Field called = entry.Called($"{field.Path} '{name}'");
            if (places.Remove(name, out int place))
            {
                forecasts[place] = ReadForecast(called, name, forecasts[place], assets);
            }
            else
            {
                forecasts.Add(ReadForecast(called, name, old: null, assets));
            }
        }

        return forecasts;
    }

    public override JsonNode? Write(IReadOnlyList<Forecast> value, IReadOnlyList<Forecast> usual, MarketModel model)
    {
        JsonObject WriteForecast(Forecast forecast) => Present(
            ("name", forecast.Name),
            ("returns", Shares.WriteWhole(forecast.Returns, model)),
            ("halfLife", forecast.HalfLife),
            ("size", forecast.Size is null ? null : Shares.WriteWhole(forecast.Size, model)));
        return value.Count == 0 ? null : new JsonArray([.. value.Select(WriteForecast)]);
    }

    // A forecast that fades within days can be large by the year, so it is judged by what it earns while it lasts.
    public override IEnumerable<string> Doubts(IReadOnlyList<Forecast> value, FieldName field, double size) =>
        from forecast in value
        let yearsInForce = Math.Min(1, forecast.HalfLife / Math.Log(2) ?? 1)
        from doubt in Shares.Doubts(forecast.Returns, forecast.Field.Then("returns"), size / yearsInForce)
        select doubt;

    private static Forecast ReadForecast(Field entry, string name, Forecast? old, IReadOnlySet<string>? assets)
    {
        ByAsset returns = Shares.Read(entry["returns"], old?.Returns, assets);
        double? halfLife = entry.Optional("halfLife") is { } years ? Forms.Years.OrNone().Read(years, null, assets) : old?.HalfLife;
        AssetValues? size = entry.Optional("size") is { } sizes ? Shares.Read(sizes, old?.Size, assets).ToValuesIfAny() : old?.Size;
        return new(name, returns.ToValues(), halfLife, size);
    }

    // Assets' names may hold colons, as NYSE:IBM does, so the returns run to the last part that names an asset.
    private static JsonObject FromWord(string flag, string word)
    {
        string[] parts = word.Split(':');
        int end = Math.Max(1, Array.FindLastIndex(parts, part => part.Contains('='))) + 1;
        if (parts.Length < end || parts.Length > end + 2)
        {
            throw Require.Invalid($"{flag} must be {Pattern}, not '{word}'");
        }

        string halfLife = parts.ElementAtOrDefault(end) ?? "";
        string size = parts.ElementAtOrDefault(end + 1) ?? "";
        return Present(
            ("name", parts[0]),
            ("returns", Shares.FromWords(flag, [string.Join(':', parts[1..end])])),
            ("halfLife", halfLife.Length == 0 ? null : Forms.Years.OrNone().FromWords(flag, [halfLife])),
            ("size", size.Length == 0 ? null : Shares.FromWords(flag, [size])));
    }
}
