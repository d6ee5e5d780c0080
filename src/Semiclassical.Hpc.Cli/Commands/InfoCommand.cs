using System.CommandLine;
using System.Text.Json.Nodes;

namespace Semiclassical.Hpc.Cli;

internal static class InfoCommand
{
    private static readonly Provider[] Providers = [Provider.Managed, Provider.Mkl, Provider.OpenBlas];

    private static string Version => typeof(Solver).Assembly.GetName().Version!.ToString(3);

    public static Command Create()
    {
        Option<bool> json = Report.JsonOption();
        var command = new Command("info", "Show the vector width and the providers found.") { json };
        command.SetAction(parsed => Report.Print(parsed, json, Describe, Write));
        return command;
    }

    private static JsonObject Describe() => new()
    {
        ["version"] = Version,
        ["vectorBits"] = Solver.VectorBits,
        ["processors"] = Environment.ProcessorCount,
        ["providers"] = new JsonArray([.. Providers.Select(Describe)]),
    };

    private static JsonObject Describe(Provider provider)
    {
        var status = ProviderStatus.Of(provider);
        return new() { ["name"] = Spelling.Of(provider), ["available"] = status.IsAvailable, ["detail"] = status.Detail };
    }

    private static string Write()
    {
        var report = new TextReport(labelWidth: 12);
        report.Fact("Version", Version);
        report.Fact("Vectors", $"{Solver.VectorBits} bits");
        report.Fact("Processors", $"{Environment.ProcessorCount}");
        report.Space();
        Array.ForEach(Providers, provider => report.Fact(Spelling.Of(provider), ProviderStatus.Of(provider).Detail));
        return report.ToString();
    }
}
