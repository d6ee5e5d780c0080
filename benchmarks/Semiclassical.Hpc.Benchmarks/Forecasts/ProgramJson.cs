using System.Text.Json.Nodes;
using Semiclassical.Hpc.Tests;

namespace Semiclassical.Hpc.Benchmarks;

/// <summary>Programs in factor form and their solutions, for reference/ecos.R to solve again. A missing bound is ±1e300.</summary>
internal static class ProgramJson
{
    private const double NoBound = 1e300;

    /// <summary>Prints random programs, half of them degenerate, and many with limits that conflict.</summary>
    public static void PrintRandom(int count)
    {
        var programs = new JsonArray();
        for (int seed = 0; seed < count; seed++)
        {
            var draw = new RandomProgram(seed, degenerate: seed % 2 == 1, ProgramKind.Factors);
            var solver = new DualSolver<Lanes256>(draw.Arena, draw.Program);
            programs.Add(Describe(draw.Program, solver.X, solver.Solve()));
        }

        Console.WriteLine(new JsonObject { ["programs"] = programs }.ToJsonString());
    }

    public static JsonObject Describe(ConvexProgram program, Row solution, ProgramStatus status) => new()
    {
        ["status"] = status.ToString(),
        ["x"] = List(solution),
        ["own"] = List(program.Factors!.Own),
        ["loadings"] = Table(program.Factors.Loadings),
        ["share"] = program.Share,
        ["pull"] = List(program.Pull),
        ["centre"] = List(program.Centre),
        ["anchor"] = List(program.Anchor),
        ["anchorSlope"] = List(program.AnchorSlope),
        ["anchorPower"] = List(program.AnchorPower),
        ["shortSlope"] = List(program.ShortSlope),
        ["lower"] = List(program.Lower),
        ["upper"] = List(program.Upper),
        ["coefficients"] = Table(program.Coefficients),
        ["rowLower"] = List(program.RowLower),
        ["rowUpper"] = List(program.RowUpper),
        ["distanceWeights"] = List(program.DistanceWeights),
        ["mostDistance"] = Finite(program.MostDistance),
        ["mostVariance"] = Finite(program.MostVariance),
    };

    private static double Finite(double value) => Math.Clamp(value, -NoBound, NoBound);

    private static JsonArray List(Row row) => [.. row.ToArray().Select(value => (JsonNode)Finite(value))];

    private static JsonArray Table(Matrix matrix) => [.. Enumerable.Range(0, matrix.Rows).Select(row => (JsonNode)List(matrix[row]))];
}
