using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Problems;

/// <summary>Writes a problem file with every number at full precision.</summary>
internal static class ProblemWriter
{
    private static readonly JsonSerializerOptions Indented = new()
    {
        WriteIndented = true,
        NewLine = "\n",

        // A file is not a web page, so a formula's + and a name's accents may stand as they are.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(Problem problem)
    {
        var root = new JsonObject
        {
            ["formatVersion"] = ProblemReader.FormatVersion,
            ["model"] = ModelWriter.Describe(problem.Model),
            ["utility"] = Describe(problem.Utility),
            ["horizon"] = problem.Horizon,
            ["rate"] = problem.Rate,
            ["state"] = Describe(problem.State),
        };
        if (problem.RollingHorizon)
        {
            root.Insert(root.IndexOf("horizon") + 1, "rollingHorizon", true);
        }

        if (problem.Limits is { } limits)
        {
            root["limits"] = TradingSections.Write(limits, problem.Model);
        }

        if (problem.Costs is { } costs)
        {
            root["costs"] = TradingSections.Write(costs, problem.Model);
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

    private static JsonObject Describe(Utility utility) => utility.Kind switch
    {
        UtilityKind.Log => new() { ["type"] = "log" },
        UtilityKind.Hara => new() { ["type"] = "hara", ["a"] = utility.A, ["b"] = utility.B, ["gamma"] = utility.Gamma },
        _ => new() { ["type"] = Spelling.Of(utility.Kind), ["gamma"] = utility.Gamma },
    };

    private static JsonObject Describe(MarketState state)
    {
        var node = new JsonObject { ["time"] = state.Time, ["prices"] = List(state.Prices.ToArray()), ["wealth"] = state.Wealth };
        if (!state.Holdings.IsEmpty)
        {
            node["holdings"] = List(state.Holdings.ToArray());
        }

        return node;
    }
}
