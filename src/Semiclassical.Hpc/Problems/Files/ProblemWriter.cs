using System.Text.Json;
using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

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
            ["model"] = problem.Model is LinearModel linear ? Describe(linear) : Describe(problem.Model as SeparableModel ?? throw new InvalidProblemException("a general model is code, and has no problem file")),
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
            root["solver"] = new JsonObject
            {
                ["order"] = options.Order,
                ["tolerance"] = options.Tolerance,
                ["method"] = Spelling.Of(options.Method),
                ["provider"] = Spelling.Of(options.Provider),
            };
        }

        return root.ToJsonString(Indented) + "\n";
    }

    public static JsonArray List(IEnumerable<double> values) => new([.. values.Select(value => (JsonNode)value)]);

    public static JsonArray Square(int count, Func<int, int, double> entry) =>
        new([.. Enumerable.Range(0, count).Select(i => List(Enumerable.Range(0, count).Select(j => entry(i, j))))]);

    public static JsonObject Describe(Asset asset)
    {
        StandardProcess process = asset.Process as StandardProcess ?? throw Require.Invalid($"the process of '{asset.Name}' is code, and has no problem file");
        var node = new JsonObject { ["name"] = asset.Name, ["process"] = Spelling.Of(process.Kind) };
        foreach (string key in Spelling.Parameters(process.Kind))
        {
            node[key] = key switch { "drift" => process.Drift, "speed" => process.Speed, "level" => process.Level, "volatility" => process.Volatility, _ => process.Elasticity };
        }

        return node;
    }

    private static JsonObject Describe(SeparableModel model) =>
        new() { ["type"] = "separable", ["assets"] = new JsonArray([.. model.Assets.Select(Describe)]), ["correlation"] = Square(model.Count, model.Correlation) };

    private static JsonObject Describe(LinearModel model) => new()
    {
        ["type"] = model.IsLogarithmic ? "log-linear" : "linear",
        ["assets"] = new JsonArray([.. model.AssetNames.Select(name => new JsonObject { ["name"] = name })]),
        ["intercept"] = List(model.Intercept),
        ["reversion"] = Square(model.Count, model.Reversion),
        ["covariance"] = Square(model.Count, model.Covariance),
    };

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
