using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Tests;

/// <summary>The files under tests/released were written by released versions, and must never be edited.</summary>
public class ReleasedFileTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "released");

    public static TheoryData<string> Files => [.. Directory.GetFiles(Folder, "*.json", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Folder, path))];

    [Theory]
    [MemberData(nameof(Files))]
    public void A_released_file_opens_whole_and_solves(string name)
    {
        string text = File.ReadAllText(Path.Combine(Folder, name));
        var problem = Problem.Parse(text);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(text), JsonNode.Parse(problem.ToJson())));
        Assert.Equal(SolveStatus.Converged, problem.CreateSolver().Solve(problem.State).Summary.Status);
    }
}
