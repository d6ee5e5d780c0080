using System.Text.Json.Nodes;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Problems;

/// <summary>Writes the model of a problem file.</summary>
internal static class ModelWriter
{
    public static JsonObject Describe(MarketModel model)
    {
        JsonObject node = model switch
        {
            SeparableModel separable => Describe(separable),
            LinearModel linear => Describe(linear),
            _ => throw new InvalidProblemException("a general model is code, and has no problem file"),
        };
        foreach ((int asset, double paid) in model.Yields.Index().Where(entry => entry.Item != 0))
        {
            node["assets"]![asset]!["yield"] = paid;
        }

        return node;
    }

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
        new() { ["type"] = "separable", ["assets"] = new JsonArray([.. model.Assets.Select(Describe)]), ["correlation"] = ProblemWriter.Square(model.Count, model.Correlation) };

    private static JsonObject Describe(LinearModel model) => new()
    {
        ["type"] = model.IsLogarithmic ? "log-linear" : "linear",
        ["assets"] = new JsonArray([.. model.AssetNames.Select(name => new JsonObject { ["name"] = name })]),
        ["intercept"] = ProblemWriter.List(model.Intercept),
        ["reversion"] = ProblemWriter.Square(model.Count, model.Reversion),
        ["covariance"] = ProblemWriter.Square(model.Count, model.Covariance),
    };
}
