using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Research;

/// <summary>The version, the vector width and the providers that this process finds.</summary>
internal static class MachineReport
{
    private static readonly Provider[] Providers = [Provider.Managed, Provider.Mkl, Provider.OpenBlas];

    private static string Version => typeof(Solver).Assembly.GetName().Version!.ToString(3);

    public static JsonObject Json() => new()
    {
        ["version"] = Version,
        ["vectorBits"] = Solver.VectorBits,
        ["processors"] = Environment.ProcessorCount,
        ["providers"] = new JsonArray([.. Providers.Select(Describe)]),
    };

    public static string Text()
    {
        var report = new TextReport(labelWidth: 12);
        report.Fact("Version", Version);
        report.Fact("Vectors", $"{Solver.VectorBits} bits");
        report.Fact("Processors", $"{Environment.ProcessorCount}");
        report.Space();
        Array.ForEach(Providers, provider => report.Fact(Spelling.Of(provider), ProviderStatus.Of(provider).Detail));
        return report.ToString();
    }

    private static JsonObject Describe(Provider provider)
    {
        var status = ProviderStatus.Of(provider);
        return new() { ["name"] = Spelling.Of(provider), ["available"] = status.IsAvailable, ["detail"] = status.Detail };
    }
}
