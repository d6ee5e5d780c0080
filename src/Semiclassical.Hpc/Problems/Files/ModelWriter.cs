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
            GeneralModel { Texts: var (drift, diffusion) } => Describe(model, drift, diffusion),
            _ => throw new InvalidProblemException("a general model written in C# has no problem file; make it from formulas"),
        };
        for (int i = 0; i < model.Count; i++)
        {
            JsonNode asset = node["assets"]![i]!;
            if (model.Yields[i] != 0)
            {
                asset["yield"] = model.Yields[i];
            }

            if (!model.IsTraded(i))
            {
                asset["traded"] = false;
            }
        }

        return node;
    }

    public static JsonObject Describe(Asset asset)
    {
        var node = new JsonObject { ["name"] = asset.Name, ["process"] = Spelling.Of(asset.Process.Kind) };
        switch (asset.Process)
        {
            case StandardProcess standard:
                foreach (string key in Spelling.Parameters(standard.Kind))
                {
                    if (Parameter(standard, key) is { } stated)
                    {
                        node[key] = stated;
                    }
                }

                return node;
            case CustomProcess { Texts: var (drift, volatility) } custom:
                node["drift"] = drift;
                node["volatility"] = volatility;
                if (custom.TypicalPrice is { } typicalPrice)
                {
                    node["typicalPrice"] = typicalPrice;
                }

                return node;
            default:
                throw Require.Invalid($"the process of '{asset.Name}' is code, and has no problem file");
        }
    }

    private static double? Parameter(StandardProcess process, string key) => key switch
    {
        "drift" => process.StatedDrift,
        "speed" => process.Speed,
        "level" => process.Level,
        "volatility" => process.StatedVolatility,
        _ => process.Elasticity,
    };

    private static JsonObject Describe(SeparableModel model) => new()
    {
        ["type"] = "separable",
        ["assets"] = new JsonArray([.. model.Assets.Select(Describe)]),
        [model.Factors is null ? "correlation" : "factors"] =
            model.Factors is { } factors ? FactorsSection.Write(factors) : ProblemWriter.Square(model.Count, model.Correlation),
    };

    private static JsonObject Describe(LinearModel model) => new()
    {
        ["type"] = model.IsLogarithmic ? "log-linear" : "linear",
        ["assets"] = NamedAssets(model),
        ["intercept"] = ProblemWriter.List(model.Intercept),
        ["reversion"] = ProblemWriter.Square(model.Count, model.Reversion),
        ["covariance"] = ProblemWriter.Square(model.Count, model.Covariance),
    };

    private static JsonObject Describe(MarketModel model, string[] drift, string[][] diffusion) => new()
    {
        ["type"] = "general",
        ["assets"] = NamedAssets(model),
        ["drift"] = Formulas(drift),
        ["diffusion"] = new JsonArray([.. diffusion.Select(Formulas)]),
    };

    private static JsonArray NamedAssets(MarketModel model) => new([.. model.AssetNames.Select(name => new JsonObject { ["name"] = name })]);

    private static JsonArray Formulas(string[] texts) => new([.. texts.Select(text => (JsonNode)text)]);
}
