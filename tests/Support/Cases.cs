using System.Text.Json;

namespace Semiclassical.Hpc.Tests;

internal static class Cases
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "cases");

    public static IEnumerable<string> Names => Directory.GetFiles(Folder, "*.expected.json").Select(path => Path.GetFileName(path)[..^".expected.json".Length]).Order();

    public static string SimulatedPrices => Path.Combine(AppContext.BaseDirectory, "simulated-prices.csv");

    public static string PathOf(string name) => Path.Combine(Folder, name + ".json");

    public static Problem Load(string name) => Problem.Load(PathOf(name));

    public static JsonElement Expected(string name) => JsonElement.Parse(File.ReadAllText(PathOf(name + ".expected")));
}
