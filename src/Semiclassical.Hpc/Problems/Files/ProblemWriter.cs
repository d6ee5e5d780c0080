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
        MarketModel model = problem.Model;
        var draft = ProblemDraft.Of(problem);
        var root = new JsonObject
        {
            ["formatVersion"] = ProblemReader.FormatVersion,
            ["model"] = ModelWriter.Describe(model),
            ["utility"] = Describe(problem.Utility),
        };
        ProblemDefinitions.Investor.Write(draft, root, model);
        ProblemDefinitions.State.Write(draft, root, model);
        AddVectors(root["state"]!.AsObject(), draft);
        ProblemDefinitions.Outlook.Write(draft, root, model);
        if (problem.Limits is { } limits)
        {
            LimitDefinitions.Table.Write(limits, root, model);
        }

        if (problem.Costs is { } costs)
        {
            CostDefinitions.Table.Write(costs, root, model);
        }

        if (problem.Options != new SolverOptions())
        {
            SolverDefinitions.Table.Write(problem.Options, root, model);
        }

        return root.ToJsonString(Indented) + "\n";
    }

    public static JsonArray List(IEnumerable<double> values) => new([.. values.Select(value => (JsonNode)value)]);

    public static JsonArray Square(int count, Func<int, int, double> entry) =>
        new([.. Enumerable.Range(0, count).Select(i => List(Enumerable.Range(0, count).Select(j => entry(i, j))))]);

    private static JsonObject Describe(Utility utility) => utility.Kind == UtilityKind.Hara
        ? new() { ["type"] = "hara", ["a"] = utility.A, ["b"] = utility.B }
        : new() { ["type"] = Spelling.Of(utility.Kind) };

    private static void AddVectors(JsonObject state, ProblemDraft draft)
    {
        state.Insert(state.IndexOf("wealth"), "prices", List(draft.Prices));
        if (draft.Holdings.Length > 0)
        {
            state["holdings"] = List(draft.Holdings);
        }
    }
}
