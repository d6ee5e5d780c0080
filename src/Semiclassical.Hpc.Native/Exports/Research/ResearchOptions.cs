using System.Text.Json;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Native;

/// <summary>Parses the options of a function of semiclassical_research.h.</summary>
internal static class ResearchOptions
{
    public static Field Parse(string json, params IEnumerable<OptionTable> tables) => Parse(json, new KnownKeys(tables));

    /// <exception cref="InvalidProblemException">They are not a JSON object, or it has an unknown key.</exception>
    public static Field Parse(string json, KnownKeys keys)
    {
        try
        {
            return keys.Check(new(JsonElement.Parse(json), "options"));
        }
        catch (JsonException cause)
        {
            throw new InvalidProblemException($"options_json is not valid JSON: {cause.Message}", cause);
        }
    }
}
