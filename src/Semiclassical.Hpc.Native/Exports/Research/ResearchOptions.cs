using System.Text.Json;
using Semiclassical.Hpc.Problems;

namespace Semiclassical.Hpc.Native;

/// <summary>Parses the options of a function of semiclassical_research.h.</summary>
internal static class ResearchOptions
{
    /// <exception cref="InvalidProblemException">They are not a JSON object, or it has a key that is in none of the tables.</exception>
    public static Field Parse(string json, params IEnumerable<OptionTable> tables)
    {
        try
        {
            return new KnownKeys(tables).Check(new(JsonElement.Parse(json), "options"));
        }
        catch (JsonException cause)
        {
            throw new InvalidProblemException($"options_json is not valid JSON: {cause.Message}", cause);
        }
    }
}
