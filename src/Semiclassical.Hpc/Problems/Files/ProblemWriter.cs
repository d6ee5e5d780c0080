using System.Text.Json;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Problems;

/// <summary>Writes a problem file with every number at full precision.</summary>
internal static class ProblemWriter
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static string Write(Problem problem)
    {
        var root = new JsonObject
        {
            ["formatVersion"] = ProblemReader.FormatVersion,
            ["model"] = ModelWriter.Describe(problem.Model),
            ["utility"] = Describe(problem.Utility),
            ["horizon"] = problem.Horizon,
            ["rate"] = problem.Rate,
            ["state"] = new JsonObject { ["time"] = problem.State.Time, ["prices"] = List(problem.State.Prices.ToArray()), ["wealth"] = problem.State.Wealth },
        };
        if (problem.Limits is { } limits)
        {
            root["limits"] = Describe(limits, problem.Model.AssetNames);
        }

        if (problem.Options is var options && options != new SolverOptions())
        {
            root["solver"] = OptionsSection.Write(options);
        }

        return root.ToJsonString(Indented) + "\n";
    }

    public static JsonArray List(IEnumerable<double> values) => new([.. values.Select(value => (JsonNode)value)]);

    public static JsonArray Square(int count, Func<int, int, double> entry) =>
        new([.. Enumerable.Range(0, count).Select(i => List(Enumerable.Range(0, count).Select(j => entry(i, j))))]);

    public static JsonObject Describe(Asset asset) => ModelWriter.Describe(asset);

    private static JsonObject Describe(Utility utility) => utility.Kind switch
    {
        UtilityKind.Log => new() { ["type"] = "log" },
        UtilityKind.Hara => new() { ["type"] = "hara", ["a"] = utility.A, ["b"] = utility.B, ["gamma"] = utility.Gamma },
        _ => new() { ["type"] = Spelling.Of(utility.Kind), ["gamma"] = utility.Gamma },
    };

    private static JsonObject Describe(Limits limits, IReadOnlyList<string> assets)
    {
        static JsonObject Present(IEnumerable<(string Key, JsonNode? Value)> entries) =>
            new(entries.Where(entry => entry.Value is not null).Select(entry => KeyValuePair.Create(entry.Key, entry.Value)));
        JsonNode? Bound(double? all, IReadOnlyDictionary<string, double> named) =>
            named.Count == 0 ? all : Present(assets.Select(name => (name, (JsonNode?)(named.TryGetValue(name, out double own) ? own : all))));

        return Present([("grossLeverage", limits.GrossLeverage), ("minWeight", Bound(limits.MinWeight, limits.MinWeights)), ("maxWeight", Bound(limits.MaxWeight, limits.MaxWeights))]);
    }
}
