using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>The values of a report's JSON, made without reflection.</summary>
internal static class JsonNodes
{
    /// <summary>JSON has no infinity or NaN, so they become null.</summary>
    public static JsonNode? Finite(double value) => double.IsFinite(value) ? value : null;

    public static JsonArray Numbers(IEnumerable<double> values) => new([.. values.Select(Finite)]);

    public static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);
}
